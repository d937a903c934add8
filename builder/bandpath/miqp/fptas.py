"""The paper's FPTAS theorem: how much of its past a truncated diagram must remember."""

import math

import numpy as np
from scipy import linalg

from ..common.arrays import Floats
from .banded import Banded


def _constants(Q: Banded) -> tuple[float, float]:
    """Return C of the proof, and gamma^(1/k)."""
    eigenvalues = linalg.eigvals_banded(Q.rows.T[: Q.n], lower=True)
    least, largest = max(eigenvalues[0], 1e-15 * eigenvalues[-1]), Q.rows[:, 0].max()
    root = math.sqrt(eigenvalues[-1] / least)
    decay = ((root - 1) / (root + 1)) ** (1 / Q.k)
    C0 = max(1, (1 + root) ** 2 / (2 * root**2)) / least
    C1 = largest * C0 * C0 / (1 - decay) ** 2
    return C0 * largest * (2 * C0 + 2 * C1 + C0 * largest * C1) * decay / (2 * (1 - decay) ** 2), decay


def error_bound(Q: Banded, d: Floats, m: int) -> float:
    """Return the most by which any path's length in the m-truncated diagram can be off."""
    C, decay = _constants(Q)
    return float(C * np.abs(d).max() ** 2 * Q.n * decay**m)


def memory_needed(Q: Banded, d: Floats, error: float) -> int:
    """Return the theorem's m: the least at which `error_bound` is within the error."""
    C, decay = _constants(Q)
    excess = C * np.abs(d).max() ** 2 * Q.n / error
    return math.ceil(math.log(excess) / -math.log(decay)) if excess > 1 else 0
