"""A block-merged diagram as the runtime reads it: in terms of the next k samples.

The past meets the future only through B, the k-by-k corner of Q between them. Multiplying u and W
by B here saves the device a product with Q at every arc.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Floats, Ints
from .banded import Banded
from .constraints import Constraint
from .construct import construct
from .merging import Blocks


@dataclass(frozen=True)
class NodeTable:
    """The schema's Diagram."""

    arcs: Ints
    u: NDArray[np.float32]
    v: NDArray[np.float32]

    def __len__(self) -> int:
        return len(self.arcs)


def node_table(Q: Banded, eps: float, rules: Constraint, repeat: bool, limit: int | None = None) -> NodeTable:
    diagram = construct(Q, Blocks(eps), rules, repeat, limit)
    k, corners = Q.k, _corners(Q)
    B, following = corners[diagram.layer], corners[diagram.layer + 1]
    V = np.einsum("aib,aic->abc", B, np.einsum("aij,ajc->aic", diagram.states, B))
    u = np.column_stack([diagram.u[:, k], np.einsum("aib,ai->ab", following, diagram.u[:, 1:])])
    rows, columns = np.triu_indices(k)
    return NodeTable(np.maximum(diagram.arcs, 0), _single(u), _single(V[:, rows, columns]))


def _single(values: Floats) -> NDArray[np.float32]:
    return (values + 0.0).astype(np.float32)


def _corners(Q: Banded) -> Floats:
    """corners[i][a, b] is Q[i - k + a, i + b]."""
    k, rows = Q.k, np.pad(Q.rows, ((Q.k, 2), (0, 0)))
    corners = np.zeros((Q.n + 2, k, k))
    for a in range(k):
        corners[:, a, : a + 1] = rows[a : a + Q.n + 2, k - a :]
    return corners


def exact_arc(V: Floats, row: Floats) -> tuple[Floats, Floats]:
    """Corollary 1: return the gain and l of the arc z = 1 for states V, with no merging."""
    gain = 1 / np.sqrt(row[0] - V[:, 0, 0])
    link = np.tile(row[1:], (len(V), 1))
    link[:, :-1] -= V[:, 0, 1:]
    return gain, link * gain[:, None]


def moved(p: Floats, t: Floats, link: Floats) -> Floats:
    """Return p after an arc. link is zero for z = 0."""
    result = t[:, None] * link
    result[:, :-1] += p[:, 1:]
    return result


def moved_state(V: Floats, link: Floats) -> Floats:
    """Return V after an arc. link is zero for z = 0."""
    result = link[:, :, None] * link[:, None]
    result[:, :-1, :-1] += V[:, 1:, 1:]
    return result
