"""Builds a diagram layer by layer, with the merge rule and the constraint passed in.

The constraint is walked beside the nodes, not multiplied in: it decides which nodes are built.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..common.arrays import Floats, Ints
from ..common.errors import Inexact, TooLarge
from .banded import Banded
from .constraints import Constraint
from .merging import Flags, MergeRule

MAX_NODES = 300_000  # in a repeating diagram, or in any one layer
MAX_LAYERED_NODES = 5_000_000
_MAX_NUMBERS = 60_000_000  # in all states together
_MAX_PAIRS = 5_000_000  # of a node and a state of the constraint


@dataclass(frozen=True)
class Diagram:
    """Node 0 is the root. A node of layer i decides z_i; those of layer n are terminal."""

    arcs: Ints  # (nodes, 2): the heads of z = 0 and z = 1, or -1
    layer: Ints
    states: Floats  # the trailing rows and columns of W
    u: Floats  # of the arc z = 1: an entry for each row of the state, then one for this layer


def construct(
    Q: Banded, merge: MergeRule, rules: Constraint, repeat: bool = False, limit: int | None = None
) -> Diagram:
    """With `repeat`, layer k stands for every later one, and is closed under its own arcs."""
    n, k, columns, relevant = Q.n, Q.k, Q.columns, relevant_columns(Q)
    shape = merge.shape(n, k)
    most = min(MAX_NODES if repeat else MAX_LAYERED_NODES, _MAX_NUMBERS // (shape[0] * shape[1]))
    nodes = _Nodes(shape, min(most, limit or most))
    nodes.add(np.zeros((1, *shape)), 0, np.zeros(1, int), columns[0])
    frontier: Ints = np.zeros(1, int)  # each is node * states + state
    known: dict[Hashable, int] = {}
    walked: set[int] = set()

    depth = 0
    while True:
        layer = min(depth + 1, k) if repeat else depth + 1
        if not len(frontier) or layer > n:
            return nodes.diagram()
        if not repeat or depth < k:
            known = {}
        tails, heads = frontier // rules.states, rules.moves[frontier % rules.states]

        # Node by node, arc 0 and then arc 1. The first state with a key stands for all that share it.
        wanted = (2 * tails[:, None] + [0, 1])[(heads >= 0) & (nodes.arcs[tails] < 0)]
        parents, z = np.divmod(np.unique(wanted), 2)
        if len(parents):
            states, history = nodes.children(parents, z)
            start, before = nodes.count, len(known)
            keys = merge.keys(states, relevant[layer], history)
            numbers = np.array([known.setdefault(key, start + len(known) - before) for key in keys])
            if len(known) > MAX_NODES:
                raise TooLarge(f"the diagram grows past its limit of {MAX_NODES:,} nodes in a layer")
            distinct, first = np.unique(numbers, return_index=True)
            first = first[distinct >= start]
            nodes.add(states[first], layer, history[first], columns[layer] if layer < n else None)
            nodes.arcs[parents, z] = numbers

        frontier = np.unique((nodes.arcs[tails] * rules.states + heads)[heads >= 0])
        if repeat:
            frontier = np.array([pair for pair in frontier.tolist() if pair not in walked], int)
            walked.update(frontier.tolist())
        if max(len(walked), len(frontier)) > _MAX_PAIRS:
            raise TooLarge(f"the diagram with its constraint grows past {_MAX_PAIRS:,} nodes")
        depth += 1


def relevant_columns(Q: Banded) -> Flags:
    """Definition 2: for each layer 0..n, which of the k samples before it meet it or a later one in Q."""
    reach = np.pad(((Q.rows != 0) * np.arange(Q.k + 1)).max(1), (Q.k, 0))
    return np.lib.stride_tricks.sliding_window_view(reach, Q.k) >= np.arange(Q.k, 0, -1)


class _Nodes:
    """The nodes so far, in arrays that double as they fill."""

    def __init__(self, shape: tuple[int, int], limit: int) -> None:
        self.count, self._limit = 0, limit
        self.arcs, self._layer, self._history = np.zeros((0, 2), int), np.zeros(0, int), np.zeros(0, int)
        self._states, self._u = np.zeros((0, *shape)), np.zeros((0, shape[0] + 1))

    def add(self, states: Floats, layer: int, history: Ints, column: Floats | None) -> None:
        new = slice(self.count, self.count + len(states))
        if new.stop > self._limit:
            raise TooLarge(f"the diagram grows past its limit of {self._limit:,} nodes")
        if new.stop > len(self.arcs):
            room = min(2 * new.stop, self._limit)
            for name in ("arcs", "_layer", "_history", "_states", "_u"):
                setattr(self, name, _grown(getattr(self, name), room))
        self.count = new.stop
        self.arcs[new], self._layer[new], self._history[new], self._states[new] = -1, layer, history, states
        if column is not None:
            # The paper's u = (e - Wq) / sqrt(Q_ii - q'Wq). einsum, unlike BLAS, rounds alike everywhere.
            q = column[:-1]
            past = -np.einsum("arj,j->ar", states[:, :, -len(q) :], q)
            pivot = column[-1] + np.einsum("aj,j->a", past[:, -len(q) :], q)
            if not (pivot > 0).all():
                raise Inexact("Q is too close to singular for a diagram")
            self._u[new] = np.column_stack([past, np.ones(len(past))]) / np.sqrt(pivot)[:, None]

    def children(self, parents: Ints, z: Ints) -> tuple[Floats, Ints]:
        """Return W + z uu', moved on by one sample, and the new histories."""
        u = self._u[parents] * z[:, None]
        states = u[:, 1:, None] * u[:, None, -self._states.shape[2] :]
        states[:, :-1, :-1] += self._states[parents, 1:, 1:]
        return states, (self._history[parents] & (1 << 61) - 1) * 2 + z

    def diagram(self) -> Diagram:
        used = slice(self.count)
        return Diagram(self.arcs[used], self._layer[used], self._states[used], self._u[used])


def _grown(array: Any, length: int) -> Any:
    larger = np.zeros((length, *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return larger
