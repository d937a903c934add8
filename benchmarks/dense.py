"""Busy windows in pure Python, with a minimum run and with second differences. Part of `make bench`."""

from array import array

import numpy as np

import bandpath
import bandpath_rt
from bandpath.artifact.stored import open_artifact
from benchmarks import seconds, table
from benchmarks.baseline import FullSweep
from benchmarks.signals import signals

MU = 0.001
FILTERS = {
    "Default": {},
    "Default, minimum run of 5": {"min_run": 5},
    "Default, minimum run of 10": {"min_run": 10},
    "Moving average, k = 2, lam = 1, minimum run of 5": {"filter": "moving-average", "lam": 1, "min_run": 5},
    "Second differences, lam = 2": {"k": 2},
}
_ROUNDS = 7


def row(name, windows):
    artifact = open_artifact(bandpath.build(**FILTERS[name]))
    baseline = FullSweep(artifact.matrix(200).sparse().toarray(), artifact.model.k)
    solver = bandpath_rt.load(artifact.data, "python")
    # The two take turns, so that a busy machine slows both.
    times = [
        [(seconds(baseline.solve, y, MU), seconds(solver.solve, array("f", y), MU)) for y in windows]
        for _ in range(_ROUNDS)
    ]
    theirs, ours = np.min(times, 0).mean(0)
    return [name, 1e6 * theirs, 1e6 * ours, theirs / ours]


def report(windows):
    header = ["filter", "baseline us", "Python us", "times as fast"]
    table(
        "Dense windows, against the baseline with no constraint",
        header,
        [row(name, windows) for name in FILTERS],
    )


if __name__ == "__main__":
    report(signals()[2])
