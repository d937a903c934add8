"""Merge rules. Each says how much of W a state keeps, and gives equal keys to states that merge.

W is the inverse of Q on the samples that are on. A state is its trailing `shape` rows and columns.
`relevant` marks the last k columns that a later layer still uses. `history` holds the latest bits of z.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Floats, Ints

Flags = NDArray[np.bool_]


class MergeRule(Protocol):
    def shape(self, n: int, k: int) -> tuple[int, int]: ...

    def keys(self, states: Floats, relevant: Flags, history: Ints) -> Sequence[Hashable]: ...


@dataclass(frozen=True)
class Blocks:
    """Merges states whose trailing k-by-k blocks round to the same multiples of eps."""

    eps: float

    def shape(self, n: int, k: int) -> tuple[int, int]:
        return k, k

    def keys(self, states: Floats, relevant: Flags, history: Ints) -> Sequence[Hashable]:
        rows, columns = np.nonzero(np.triu(np.outer(relevant, relevant)))
        cells = np.ascontiguousarray(np.rint(states[:, rows, columns] / self.eps) + 0.0)
        if not len(rows):
            return [b""] * len(states)
        return cells.view(f"V{8 * len(rows)}").ravel().tolist()  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Columns:
    """The paper's test: merges states whose relevant columns differ nowhere by more than eps."""

    eps: float

    def shape(self, n: int, k: int) -> tuple[int, int]:
        return max(n, k), k

    def keys(self, states: Floats, relevant: Flags, history: Ints) -> Sequence[Hashable]:
        from scipy.spatial import KDTree

        columns = states * relevant
        corners = columns[:, -len(relevant) :].reshape(len(states), -1)
        tree = KDTree(corners)
        leaders = np.full(len(states), -1)
        for i in range(len(states)):
            if leaders[i] < 0:
                near = np.array(tree.query_ball_point(corners[i], self.eps, p=np.inf))
                near = near[leaders[near] < 0]
                leaders[near[np.abs(columns[near] - columns[i]).max((1, 2)) <= self.eps]] = i
        return leaders.tolist()  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Recent:
    """Merges states whose last m decisions agree: the m-truncated diagram.

    The first state with a key is the one with only zeros before them, as the paper requires.
    """

    m: int

    def shape(self, n: int, k: int) -> tuple[int, int]:
        return max(self.m, k), k

    def keys(self, states: Floats, relevant: Flags, history: Ints) -> Sequence[Hashable]:
        return (history & (1 << self.m) - 1).tolist()  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Never:
    """Keeps all of W and merges nothing: the full diagram."""

    def shape(self, n: int, k: int) -> tuple[int, int]:
        return max(n, k), max(n, k)

    def keys(self, states: Floats, relevant: Flags, history: Ints) -> Sequence[Hashable]:
        return range(len(states))
