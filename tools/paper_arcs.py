"""The arc counts in the tables of Gómez, Han and Lozano (2024), and ours."""

from itertools import product

import bandpath
from bandpath.miqp.filters import moving_average

SETTINGS = list(product((2, 3), (0.25, 0.5, 1, 2, 5)))
# By minimum run. At n = 200, for each setting:
ARCS = {
    0: (10965, 16749, 30963, 51923, 88491, 56789, 107591, 233917, 478889, 963643),
    5: (3124, 5420, 8440, 13136, 23141, 11289, 15442, 30520, 53325, 118842),
    10: (3661, 3846, 4766, 6431, 11903, 5693, 6439, 10310, 20398, 43448),
}


def arc_count(k, lam, min_run):
    Q = moving_average([1] * k, lam, anchor_start=True).matrix(200)
    return bandpath.diagrams.block_merged(Q, 1e-5, min_run=min_run).arc_count
