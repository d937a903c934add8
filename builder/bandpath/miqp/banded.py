"""A symmetric banded matrix, stored without its zeros."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from ..common.arrays import Floats
from ..common.files import PathLike

_MAX_ENTRIES = 50_000_000


@dataclass(frozen=True)
class Banded:
    """rows[i, j] is Q[i, i + j]. A diagonal matrix has k = 1, like any other with nothing further out."""

    rows: Floats

    @property
    def n(self) -> int:
        return len(self.rows)

    @property
    def k(self) -> int:
        return int(self.rows.shape[1]) - 1

    @property
    def stieltjes(self) -> bool:
        return bool((self.rows[:, 1:] <= 0).all())

    @property
    def columns(self) -> Floats:
        """columns[i] is Q[i-k..i, i]."""
        columns = np.zeros_like(self.rows)
        for j in range(min(self.k + 1, self.n)):
            columns[j:, self.k - j] = self.rows[: self.n - j, j]
        return columns

    def sparse(self) -> Any:
        offsets = range(min(self.k + 1, self.n))
        upper = sparse.diags([self.rows[: self.n - j, j] for j in offsets], list(offsets))
        return sparse.csr_array(upper + sparse.triu(upper, 1).T)

    def scaled(self, scale: Floats) -> "Banded":
        """Return diag(scale) Q diag(scale)."""
        padded = np.pad(scale, (0, self.k))
        later = np.lib.stride_tricks.sliding_window_view(padded, self.k + 1)
        return Banded(self.rows * scale[:, None] * later)

    def unit(self) -> tuple["Banded", Floats]:
        """Return Q scaled to a unit diagonal, and the scale."""
        scale = 1 / np.sqrt(self.rows[:, 0])
        unit = self.scaled(scale)
        unit.rows[:, 0] = 1
        return unit, scale

    def cholesky(self) -> Floats | None:
        """Return L, where L[j, i] is the factor's entry [i + j, i], or None unless Q is positive definite."""
        try:
            return np.asarray(linalg.cholesky_banded(self.rows.T, lower=True, check_finite=False))
        except linalg.LinAlgError:
            return None

    def least_eigenvalue(self) -> float:
        """Return a lower bound within 0.01%, by bisection in linear time. 0 if Q is nearly singular."""
        high = float(self.rows[:, 0].min())
        low = high * 1e-14
        if not self.exceeds(low):
            return 0.0
        while high > low * 1.0001:
            middle = float(np.sqrt(low) * np.sqrt(high))
            low, high = (middle, high) if self.exceeds(middle) else (low, middle)
        return low

    def exceeds(self, floor: float) -> bool:
        """Say whether every eigenvalue is above the floor."""
        shifted = self.rows.copy()
        shifted[:, 0] -= floor
        return Banded(shifted).cholesky() is not None

    def norm(self) -> float:
        """Return the largest absolute row sum, which bounds the eigenvalues."""
        return float((np.abs(self.rows).sum(1) + np.abs(self.columns[:, :-1]).sum(1)).max())

    def reordering(self) -> str:
        """Say how another order narrows the band, as it does a periodic Q's; or nothing if none is found."""
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        entries = self.sparse().tocoo()
        place = np.argsort(reverse_cuthill_mckee(sparse.csr_matrix(entries), True))
        narrowest = int(np.abs(place[entries.row] - place[entries.col]).max())
        if narrowest >= self.k:
            return ""
        return (
            f"reorder the variables, which narrows the band from {self.k} to {narrowest}. With order = "
            "scipy.sparse.csgraph.reverse_cuthill_mckee(scipy.sparse.csr_matrix(Q)), solve for "
            "Q[order][:, order], c[order] and d[order]. Constraints on runs then follow the new order"
        )

    def solve(self, y: Floats, z: NDArray[Any] | None = None) -> Floats:
        """Return the x that solves Qx = y where z is on, and is zero elsewhere."""
        on = np.ones(self.n) if z is None else np.asarray(z, float)
        rows = self.scaled(on).rows
        rows[:, 0] += 1 - on
        factor = linalg.cholesky_banded(rows.T, lower=True, check_finite=False)
        return np.asarray(linalg.cho_solve_banded((factor, True), (y.T * on).T, check_finite=False))


def banded(matrix: Any) -> Banded:
    """Check a dense or sparse matrix, and find its bandwidth."""
    if isinstance(matrix, Banded):
        return matrix
    if not sparse.issparse(matrix):
        matrix = np.asarray(matrix)
    if matrix.dtype.kind not in "biuf":
        raise ValueError(f"Q must hold real numbers, not {matrix.dtype}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.shape[0]:
        raise ValueError(f"Q must be a square matrix that is not empty, and its shape is {matrix.shape}")
    entries = sparse.coo_array(matrix.astype(float))
    entries.sum_duplicates()
    entries.eliminate_zeros()
    i, j, values, n = entries.row, entries.col, entries.data, matrix.shape[0]
    for at in np.flatnonzero(~np.isfinite(values))[:1]:
        raise ValueError(f"Q is not finite: Q[{i[at]}, {j[at]}] is {values[at]}")
    k = max(1, int(np.abs(i - j).max(initial=0)))
    if n * (k + 1) > _MAX_ENTRIES:
        raise ValueError(f"Q is too large: size {n} and bandwidth {k} pass {_MAX_ENTRIES:,} entries")

    upper, lower = np.zeros((2, n, k + 1))
    upper[i[i <= j], (j - i)[i <= j]] = values[i <= j]
    lower[j[i >= j], (i - j)[i >= j]] = values[i >= j]
    size = np.sqrt(np.abs(upper[:, 0]))
    allowed = 1e-10 * Banded(np.ones_like(upper)).scaled(size).rows
    for row, step in np.argwhere(np.abs(upper - lower) > allowed)[:1]:
        raise ValueError(f"Q is not symmetric: Q[{row}, {row + step}] differs from Q[{row + step}, {row}]")
    for row in np.flatnonzero(upper[:, 0] <= 0)[:1]:
        raise ValueError(f"Q is not positive definite: Q[{row}, {row}] is {upper[row, 0]}")
    result = Banded(upper / 2 + lower / 2)
    if not result.unit()[0].exceeds(1e-13):
        raise ValueError("Q is not positive definite: it has an eigenvalue that is negative or about zero")
    return result


def read_matrix(path: PathLike) -> Banded:
    """Read .npy, .npz (SciPy sparse, or one dense array) or Matrix Market."""
    with Path(path).open("rb") as file:
        magic = file.read(6)
    try:
        if magic == b"\x93NUMPY":
            matrix = np.load(path)
        elif magic.startswith(b"PK"):
            matrix = _read_npz(path)
        else:
            from scipy.io import mmread

            matrix = mmread(str(path))
    except Exception as error:  # each reader has errors of its own
        raise ValueError(f"{path} is not a matrix in .npy, .npz or Matrix Market form: {error}") from None
    return banded(matrix)


def _read_npz(path: PathLike) -> Any:
    with np.load(path) as archive:
        names = archive.files
        if "format" in names:
            return sparse.load_npz(path)
        if len(names) != 1 and "Q" not in names:
            raise ValueError(f"it holds {', '.join(names)}, and none is called Q")
        return archive["Q" if "Q" in names else names[0]]
