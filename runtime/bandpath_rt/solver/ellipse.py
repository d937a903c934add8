"""A second way for one path to beat another, where k = 2 and x is bounded by amplitude. Not for boards.

Neighbouring entries of x move together, so the box is mostly empty: they lie in a thin ellipse.
"""

from math import sqrt
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..artifact import Row
    from ..base import Reals
    from .rows import Beats, Box, Path


class Ellipse:
    """For a window of n samples. amplitude.py fills in the energies, of y around each."""

    def __init__(self, shape: "Row", energies: "Reals", n: int, in_box: "Beats") -> None:
        self._shape = shape
        self._energies = energies
        self._n = n
        self._in_box = in_box

    def beats_at(self, i: int) -> "Beats":
        """Return the comparison of paths that are followed by the entries i and i + 1."""
        in_box = self._in_box
        if i + 1 >= self._n:
            return in_box
        s00, s01, s11, edge, margin = self._shape
        determinant = s00 * s11 - s01 * s01
        square = self._energies[i] * (1 if margin <= i < self._n - margin - 1 else edge)

        def beats(a: "Path", b: "Path", box: "Box") -> bool:
            _, cost_a, node_a, _, _, p0a, p1a, _, _ = a
            _, cost_b, node_b, _, _, p0b, p1b, _, _ = b
            p0, p1 = p0b - p0a, p1b - p1a
            lead = cost_b - cost_a - 2 * sqrt(abs(square * (p0 * (s00 * p0 + 2 * s01 * p1) + s11 * p1 * p1)))
            if lead >= 0:  # V then costs at most the larger eigenvalue of S times its difference
                (*_, v00, v01, v11), (*_, w00, w01, w11) = node_a, node_b
                v00, v01, v11 = w00 - v00, w01 - v01, w11 - v11
                mean = (s00 * v00 + s11 * v11) / 2 + s01 * v01
                if lead >= square * (mean + sqrt(abs(mean * mean - determinant * (v00 * v11 - v01 * v01)))):
                    return True
            return in_box(a, b, box)

        return beats
