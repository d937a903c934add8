"""The constants of the bounds on an optimal x. docs/method.md derives them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..common.arrays import Floats
from .banded import Banded
from .constraints import Constraint
from .filters import Filter

_WIDEN = 1.02  # for rounding, and for window lengths between those that are tried
_LARGEST = 1e15
# The weights may cost this share of the least eigenvalue. More makes theta fall, and kappa rise.
_SPEND = 0.3
_THIN = 0.5  # below this theta, the ellipse is too round to repay its arithmetic


@dataclass(frozen=True)
class Boxes:
    """The schema's Boxes."""

    stieltjes: bool
    theta: float
    kappa: float
    tube: float
    slack: float
    leak: float
    decay: float
    ellipse: tuple[float, ...] = ()


def filter_boxes(filter: Filter, rules: Constraint) -> Boxes:
    """Return constants that hold for every window length, and for streams."""
    k = filter.k
    matrices = [filter.matrix(n) for n in (*range(1, 4 * k + 2), 8 * k + 1, 24 * k, 600)]
    longest = matrices[-1]
    if all(Q.stieltjes for Q in matrices):
        return _rounded(matrices, rules, 0, 0, *_stieltjes_leak(longest))
    theta, kappa = _amplitude(matrices)
    # Past the end, x acts like a y of at most these sums on the last k samples.
    pull = np.cumsum(np.abs(longest.rows[k, :0:-1]))[::-1]
    leak = math.sqrt(kappa * (pull**2 / theta ** np.arange(k)).sum())
    boxes = _rounded(matrices, rules, theta, kappa, leak, math.sqrt(theta))
    return replace(boxes, ellipse=_ellipse(matrices, theta)) if k == 2 and theta > _THIN else boxes


def matrix_boxes(Q: Banded, rules: Constraint) -> Boxes:
    theta, kappa = (0.0, 0.0) if Q.stieltjes else _amplitude([Q])
    return _rounded([Q], rules, theta, kappa, 0, 0)


def _rounded(
    matrices: list[Banded], rules: Constraint, theta: float, kappa: float, leak: float, decay: float
) -> Boxes:
    """Add the tube and the slack, and round up to three digits so that builds agree."""
    stieltjes = not kappa
    if rules.switch is None:
        tube = 0.0
    elif stieltjes:
        tube = max(Q.solve(np.sqrt(Q.rows[:, 0])).max() for Q in matrices)
    else:
        spread = (1 + theta) / (1 - theta) if theta < 1 else matrices[-1].n
        tube = math.sqrt(kappa * spread * max(Q.rows[:, 0].max() for Q in matrices))
    tube *= math.sqrt(rules.switch or 0)
    condition = matrices[-1].norm() / max(matrices[-1].least_eigenvalue(), 1e-14)
    slack = min(_up(5e-7 * condition), 1)
    return Boxes(stieltjes, theta, _up(kappa), _up(tube), slack, _up(leak), min(_up(decay, 1), 1))


def _up(value: float, widen: float = _WIDEN) -> float:
    if not value:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value * widen)) - 2)
    return min(math.ceil(value * widen / step) * step, _LARGEST)


def _stieltjes_leak(Q: Banded) -> tuple[float, float]:
    """Return (leak, decay): the slowest mode of the repeating row, and its size in the true response."""
    k, row = Q.k, Q.rows[Q.k]
    if not row[1:].any():
        return 0, 0
    roots = np.abs(np.roots(np.concatenate([row[:0:-1], row])))
    decay = max(_up(roots[roots < 1].max(), 1.001), 0.01)
    leak = 0.0
    for n in (*range(k + 1, 4 * k + 2), 8 * k + 1, 24 * k):
        rows = Q.rows[:n].copy()
        beyond = np.add.outer(np.arange(n), np.arange(k + 1)) >= n
        pull = -(rows * beyond).sum(1)
        rows[beyond] = 0
        response = Banded(rows).solve(pull)[::-1][:64]
        leak = max(leak, (response / decay ** np.arange(len(response))).max())
    return leak, decay


def _amplitude(matrices: list[Banded]) -> tuple[float, float]:
    """Return (theta, kappa), with theta as small as keeps A well clear of singular."""
    floor = (1 - _SPEND) * min(Q.least_eigenvalue() for Q in matrices)
    # Steps of 1/1024 are exact in single precision.
    low, high = 0, 1024
    while high - low > 1:
        middle = (low + high) // 2
        if all(_weighted(Q, middle / 1024).exceeds(floor) for Q in reversed(matrices)):
            high = middle
        else:
            low = middle
    theta = high / 1024
    weighted = [_weighted(Q, theta) for Q in matrices]
    # Twice, because the weights fall to one side only: the two sides are bounded in turn.
    return theta, 2 * max(inverse_diagonal(A).max() / max(A.least_eigenvalue(), 1e-14) for A in weighted)


def _ellipse(matrices: list[Banded], theta: float) -> tuple[float, ...]:
    """The amplitude bound holds for any mix of two neighbours, with A's inverse on them for its diagonal."""
    root = np.array([1, math.sqrt(theta)])
    sides = np.outer(root, root) + 1 / np.outer(root, root)
    shapes = []
    for Q in matrices[1:]:
        A = _weighted(Q, theta)
        inverse = np.linalg.inv(A.sparse().toarray()) / max(A.least_eigenvalue(), 1e-14)
        shapes.append(np.array([inverse[i : i + 2, i : i + 2] * sides for i in range(Q.n - 1)]))
    inner = shapes[-1][len(shapes[-1]) // 2]
    sizes = [np.linalg.eigvals(np.linalg.solve(inner, each)).real.max(1) for each in shapes]
    ends = [np.minimum(np.arange(len(each)), np.arange(len(each))[::-1])[each > 1.2] for each in sizes]
    margin = max(each.max(initial=-1) for each in ends) + 1
    s00, s01, _, s11 = (1.2 * _WIDEN * inner).ravel()
    ellipse = (
        *(float(f"{value:.6g}") for value in (s00, s01, s11)),
        _up(max(map(max, sizes)) / 1.2),
        float(margin),
    )
    return ellipse if max(ellipse) < _LARGEST and s01**2 < 0.9995 * s00 * s11 else ()


def _weighted(Q: Banded, theta: float) -> Banded:
    """Return A, the symmetric part of diag(w) Q / diag(w), with w_j = theta^(j/2)."""
    return Banded(Q.rows * np.cosh(np.arange(Q.k + 1) * math.log(theta) / 2))


def inverse_diagonal(A: Banded) -> Floats:
    """Return the diagonal of the inverse in linear time, by Takahashi's recurrence."""
    factor = A.cholesky()
    assert factor is not None
    block, diagonal = np.zeros((A.k + 1, A.k + 1)), np.zeros(A.n)
    for i in range(A.n - 1, -1, -1):
        link = factor[1:, i] / factor[0, i]
        block[1:, 1:] = block[:-1, :-1].copy()
        block[0, 1:] = block[1:, 0] = -block[1:, 1:] @ link
        diagonal[i] = block[0, 0] = factor[0, i] ** -2 - link @ block[0, 1:]
    return diagonal
