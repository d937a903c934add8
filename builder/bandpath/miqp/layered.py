"""A diagram as the paper draws it: layer by layer, with the constraint multiplied in."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..common.arrays import Floats, Ints
from ..common.errors import TooLarge
from ..common.files import PathLike
from .banded import Banded
from .constraints import Constraint, constraint
from .construct import construct, relevant_columns
from .drawing import draw_diagram
from .merging import Blocks, MergeRule, Never, Recent

_MAX_ARCS = 20_000_000


@dataclass(frozen=True)
class Layer:
    """The arcs that decide one z. tails and heads number the nodes of this layer and of the next."""

    tails: Ints
    heads: Ints
    z: Ints


class LayeredDiagram:
    """Made by the functions of `bandpath.diagrams`. A path is named by its z so far."""

    def __init__(self, Q: Banded, merge: MergeRule, rules: Constraint) -> None:
        # A truncated state stands for the path with only zeros before it, even if that is forbidden.
        diagram = construct(Q, merge, constraint() if isinstance(merge, Recent) else rules)
        self.n = Q.n
        self.layers: list[Layer] = []
        self._Q, self._diagram, self._merge = Q, diagram, merge
        self._nodes = [np.zeros(1, int)]  # for each layer, its nodes' numbers in `diagram`
        states, arcs = np.zeros(1, int), 0
        for i in range(Q.n):
            heads = np.stack([rules.step(states, z, Q.n - 1 - i) for z in (0, 1)])
            z, tails = np.nonzero(heads >= 0)
            if not len(z):
                raise ValueError("the constraint allows no z of this length")
            # Once z has ended, the constraint's state no longer tells nodes apart.
            pairs = [diagram.arcs[self._nodes[i][tails], z], heads[z, tails] * (i < Q.n - 1)]
            span = pairs[1].max() + 1
            distinct, numbers = np.unique(pairs[0] * span + pairs[1], return_inverse=True)
            self.layers.append(Layer(tails, numbers, z))
            self._nodes.append(distinct // span)
            states, arcs = distinct % span, arcs + len(z)
            if arcs > _MAX_ARCS:
                raise TooLarge(f"the diagram with its constraint grows past {_MAX_ARCS:,} arcs")

    @property
    def node_counts(self) -> list[int]:
        """The nodes in each of the n + 1 layers."""
        return [len(nodes) for nodes in self._nodes]

    @property
    def arc_count(self) -> int:
        return sum(len(layer.z) for layer in self.layers)

    def node(self, z: Sequence[int]) -> int:
        """Return the number, in its layer, of the node that a path reaches."""
        if len(z) > self.n:
            raise ValueError(f"a path has at most {self.n} decisions, not {len(z)}")
        node = 0
        for i, (layer, bit) in enumerate(zip(self.layers, z, strict=False)):
            heads = layer.heads[(layer.tails == node) & (layer.z == bit)]
            if not len(heads):
                raise ValueError(f"this path has no arc for z[{i}] = {bit}")
            node = int(heads[0])
        return node

    def state(self, z: Sequence[int]) -> Floats:
        """Propositions 1 and 3: return the state W that a path reaches, with zeros for what is not kept."""
        i, kept = len(z), self._diagram.states[self._nodes[len(z)][self.node(z)]]
        if not isinstance(self._merge, Never):
            kept = kept * relevant_columns(self._Q)[i]
        rows, columns = min(i, kept.shape[0]), min(i, kept.shape[1])
        W = np.zeros((self.n, self.n))
        W[i - rows : i, i - columns : i] = kept[len(kept) - rows :, kept.shape[1] - columns :]
        return W

    def u(self, layer: int) -> Floats:
        """Return a row of n for each arc of a layer: its vector u, which is zero where z = 0."""
        arcs = self.layers[layer]
        kept = self._diagram.u[self._nodes[layer][arcs.tails]][:, -(layer + 1) :] * arcs.z[:, None]
        return np.pad(kept, ((0, 0), (layer + 1 - kept.shape[1], self.n - layer - 1)))

    def shortest_path(self, c: Any, d: Any) -> tuple[float, Ints]:
        """Propositions 2 and 4: visit every arc. Return the length, for d'x + c'z + x'Qx/2, and z."""
        if isinstance(self._merge, Blocks):
            raise ValueError("a block-merged diagram keeps too little of u for this: use solve_miqo")
        width = self._diagram.u.shape[1]
        c, padded = np.broadcast_to(c, self.n), np.pad(np.asarray(d, float), (width - 1, 0))
        cost, chosen = np.zeros(1), []
        for i, layer in enumerate(self.layers):
            lengths = c[i] - (self._diagram.u[self._nodes[i]] @ padded[i : i + width]) ** 2 / 2
            totals = cost[layer.tails] + layer.z * lengths[layer.tails]
            order = np.lexsort((totals, layer.heads))
            chosen.append(order[np.unique(layer.heads[order], return_index=True)[1]])
            cost = totals[chosen[-1]]
        node, z = cost.argmin(), np.zeros(self.n, int)
        for i in reversed(range(self.n)):
            arc = chosen[i][node]
            node, z[i] = self.layers[i].tails[arc], self.layers[i].z[arc]
        return float(cost.min()), z

    def draw(self, path: PathLike) -> None:
        """Save a picture of a small diagram: dashed arcs are z = 0, solid ones z = 1."""
        draw_diagram(self.node_counts, self.layers, path)
