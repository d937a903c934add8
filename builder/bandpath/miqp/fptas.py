"""The paper's FPTAS, Theorem 1: how much of its past a truncated diagram must remember."""

import math
from typing import Any

import numpy as np
from scipy import linalg

from ..common.arrays import Floats, Ints
from ..common.errors import TooLarge
from .banded import Banded
from .constraints import Constraint
from .layered import LayeredDiagram
from .merging import Recent

_MAX_TRUNCATED_NODES = 1_000_000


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
    """Corollary 3: return the most by which any path's length in the m-truncated diagram can be off."""
    C, decay = _constants(Q)
    return float(C * np.abs(d).max() ** 2 * Q.n * decay**m)


def memory_needed(Q: Banded, d: Floats, error: float) -> int:
    """Return the theorem's m: the least at which `error_bound` is within the error."""
    C, decay = _constants(Q)
    excess = C * np.abs(d).max() ** 2 * Q.n / error
    return math.ceil(math.log(excess) / -math.log(decay)) if excess > 1 else 0


def best_support(Q: Banded, y: Floats, mu: Floats, rules: Constraint, m: int, tolerance: Any) -> Ints:
    """Return the z of the shortest path in the m-truncated diagram."""
    kept = min(m, Q.n - 1)
    if kept > 20 or 2**kept * (Q.n - kept + 2) > _MAX_TRUNCATED_NODES:
        asked = f"m = {m}" if tolerance is None else f"a tolerance of {tolerance:g} needs m = {m}, which"
        raise TooLarge(
            f"{asked} is too large to build: 2^{kept} nodes a layer pass the limit of "
            f"{_MAX_TRUNCATED_NODES:,} in all. Give a smaller m, or use method='exact'"
        )
    return LayeredDiagram(Q, Recent(kept), rules).shortest_path(mu / 2, -y)[1]
