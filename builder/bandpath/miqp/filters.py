"""The paper's smoothness terms x'Rx, as sums of squares of taps times x."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb, sqrt

import numpy as np

from ..common.arrays import Floats
from .banded import Banded


@dataclass(frozen=True)
class Filter:
    """Sample i adds (taps[min(i, k)] . x[i-k..i])^2."""

    taps: Floats

    @property
    def k(self) -> int:
        return len(self.taps) - 1

    def matrix(self, n: int) -> Banded:
        """Return Q = I + R for a window of n samples."""
        k = self.k
        taps = self.taps[np.minimum(np.arange(n), k)]
        rows = np.zeros((n + k, k + 1))
        for a in range(k + 1):
            rows[a : a + n, : k + 1 - a] += taps[:, a : a + 1] * taps[:, a:]
        rows[:, 0] += 1
        return Banded(rows[k:])


def difference(k: int, lam: float, anchor_start: bool = False) -> Filter:
    """lam times the squared k-th differences. k = 0 is ridge."""
    width = max(k, 1) + 1
    taps = np.zeros((width, width))
    taps[k:, width - 1 - k :] = [(-1) ** (k - j) * comb(k, j) for j in range(k + 1)]
    return _weighted(taps, lam, anchor_start)


def moving_average(weights: Sequence[float], lam: float, anchor_start: bool = False) -> Filter:
    """lam times the squared distance from the weighted mean of the samples before."""
    k = len(weights)
    taps = np.zeros((k + 1, k + 1))
    for i in range(1, k + 1):
        used = np.array(weights[:i]) / max(weights[:i])
        taps[i, k - i :] = [*(-used[::-1] / used.sum()), 1]
    return _weighted(taps, lam, anchor_start)


def _weighted(taps: Floats, lam: float, anchor_start: bool) -> Filter:
    if anchor_start:
        taps[0, -1] = np.hypot(taps[0, -1], 1)
    return Filter(sqrt(lam) * taps + 0.0)
