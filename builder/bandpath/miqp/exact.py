"""The pruned sweep with no diagram: each path carries its own V, in double precision.

It shares no code with the runtime and does not screen, so that it can check both.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Floats, Ints
from ..common.errors import TooLarge
from .banded import Banded
from .boxes import inverse_diagonal, matrix_boxes
from .constraints import Constraint
from .table import exact_arc, moved, moved_state

_MAX_NUMBERS = 4_000_000  # in the states of one layer
_ALL_PAIRS = 40
_CROWD = 150  # paths in a layer, from which a first guess repays its time


class _Crowded(Exception):
    """The box is too loose."""


@dataclass(frozen=True)
class _Paths:
    cost: Floats
    p: Floats
    V: Floats
    state: Ints
    origin: Ints  # 2 * (the parent's place) + z

    def __getitem__(self, chosen: Ints | NDArray[np.bool_]) -> "_Paths":
        return _Paths(
            self.cost[chosen], self.p[chosen], self.V[chosen], self.state[chosen], self.origin[chosen]
        )


def best_support(Q: Banded, y: Floats, mu: Floats, rules: Constraint) -> Ints:
    """Return the z that minimises x'Qx - 2y'x + mu'z."""
    low, high = _box(Q, y, mu, rules)
    with suppress(_Crowded):
        return _sweep(Q, y, mu, rules, low, high, crowd=_CROWD)
    # With x' = Q^-1 y, the objective is (x - x')'Q(x - x') + mu'z, plus a constant. An optimum is no worse
    # than any guess, which confines it to an ellipsoid. A box that is far too small gives a quick guess.
    centre, spread = Q.solve(y), np.sqrt(inverse_diagonal(Q))
    narrow = 0.3 * np.sqrt(np.abs(mu).mean()) * spread
    guess = _sweep(Q, y, mu, rules, centre - narrow, centre + narrow, holds_x=False)
    miss = Q.solve(y, guess) - centre
    excess = miss @ (Q.sparse() @ miss) + mu @ guess - np.minimum(mu, 0).sum()
    reach = 1.02 * np.sqrt(max(excess, 0)) * spread + 1e-6 * (high - low)  # with room for rounding
    return _sweep(Q, y, mu, rules, np.maximum(low, centre - reach), np.minimum(high, centre + reach))


def _sweep(
    Q: Banded,
    y: Floats,
    mu: Floats,
    rules: Constraint,
    low: Floats,
    high: Floats,
    crowd: float = np.inf,
    holds_x: bool = True,
) -> Ints:
    """Return the best z if x lies between low and high; and otherwise still one that the rules allow."""
    n, k = Q.n, Q.k
    middle, half = np.pad((high + low) / 2, (0, k)), np.pad((high - low) / 2, (0, k))
    start = np.zeros(1, int)
    paths = _Paths(np.zeros(1), np.zeros((1, k)), np.zeros((1, k, k)), start, start)
    origins = []
    for i in range(n):
        states = np.stack([rules.step(paths.state, z, n - 1 - i) for z in (0, 1)])
        if holds_x and not low[i] <= 0 <= high[i]:
            states[0, states[1] >= 0] = -1
        z, parent = np.nonzero(states >= 0)
        if not len(z):
            raise ValueError("the constraint allows no z of this length")
        if len(z) * (k * k + 8) > _MAX_NUMBERS:
            advice = f": {Q.reordering()}" if Q.reordering() else ""
            raise TooLarge(
                f"over {len(z):,} paths can still win, as Q is too wide or ill-conditioned{advice}"
            )
        p, V = paths.p[parent], paths.V[parent]
        gain, link = exact_arc(V, Q.rows[i])
        t, link = z * gain * (y[i] - p[:, 0]), z[:, None] * link
        cost = paths.cost[parent] - paths.cost.min() + (z * mu[i] - t * t)
        paths = _Paths(cost, moved(p, t, link), moved_state(V, link), states[z, parent], 2 * parent + z)
        paths = _pruned(paths, middle[i + 1 : i + 1 + k], half[i + 1 : i + 1 + k], rules)
        origins.append(paths.origin)
        if len(paths.cost) > crowd:
            raise _Crowded

    place, support = paths.cost.argmin(), np.zeros(n, int)
    for i in reversed(range(n)):
        place, support[i] = divmod(origins[i][place], 2)
    return support


def _box(Q: Banded, y: Floats, mu: Floats, rules: Constraint) -> tuple[Floats, Floats]:
    """Return bounds that hold every optimal x."""
    from scipy.signal import lfilter

    boxes = matrix_boxes(Q, rules)
    if boxes.stieltjes:
        low, high = Q.solve(np.minimum(y, 0)), Q.solve(np.maximum(y, 0))
    else:
        energy = sum(lfilter([1], [1, -boxes.theta], y[::way] ** 2)[::way] for way in (1, -1)) - y**2
        high = np.sqrt(boxes.kappa * np.maximum(energy, 0))
        low = -high
    if boxes.tube:
        centre, reach = Q.solve(y), boxes.tube * np.sqrt(max(mu.max(), 0)) + boxes.slack * (high - low)
        low, high = np.maximum(low, centre - reach), np.minimum(high, centre + reach)
    return low, high


def _pruned(paths: _Paths, middle: Floats, half: Floats, rules: Constraint) -> _Paths:
    """Drop each path that is worth no less than a rival anywhere in the box."""
    if rules.states > 1 or rules.max_nonzeros is not None:
        paths = paths[np.argsort(paths.state, kind="stable")]
    weights = np.outer(half, half)
    while (count := len(paths.cost)) > 1:
        g = paths.p - paths.V @ middle
        score = paths.cost + (paths.p + g) @ middle
        a, b = _rivals(score, paths.state)
        (used_a, at_a), (used_b, at_b) = (
            divmod(paths.state[a], rules.states),
            divmod(paths.state[b], rules.states),
        )
        bend = paths.V[b] - paths.V[a]
        # A negative diagonal entry of the difference only helps a.
        bend = np.abs(bend) + np.minimum(bend, 0) * np.eye(len(half))
        margin = 2 * np.abs(g[b] - g[a]) @ half + (bend * weights).sum((1, 2))
        kept = np.ones(count, bool)
        kept[b[(score[b] - score[a] >= margin) & rules.covers[at_a, at_b] & (used_a <= used_b)]] = False
        paths = paths[kept]
        if count <= _ALL_PAIRS or len(paths.cost) > 0.9 * count:
            break
    return paths


def _rivals(score: Floats, state: Ints) -> tuple[Ints, Ints]:
    """Return pairs (a, b) where a ranks before b: all of them if few, or neighbours and leaders."""
    count, order = len(score), np.argsort(score, kind="stable")
    if count <= _ALL_PAIRS:
        first, second = np.nonzero(np.arange(count)[:, None] < np.arange(count))
        return order[first], order[second]
    rank, places = np.argsort(order), np.arange(count)
    _, leader, group = np.unique(state[order], return_index=True, return_inverse=True)
    neighbours = [(places + step) % count for step in (1, 2, 3, 5, 8)]
    a, b = (
        np.concatenate([np.full(count, order[0]), order[leader[group[rank]]], *neighbours]),
        np.tile(places, 7),
    )
    a, b = np.where(rank[a] < rank[b], [a, b], [b, a])
    return a[a != b], b[a != b]
