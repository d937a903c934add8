"""Where a path's next node comes from: the artifact's table, or arithmetic on a row of Q."""

from math import sqrt
from struct import calcsize, unpack_from

from ..base import ON_BOARD

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import TypeAlias

    from ..model import Model, Row
    from .band import Node

    Follow: TypeAlias = Callable[[Node, int], Node]


def table_reader(model: "Model") -> "Follow":
    """Return follow(node, z), the head of a node's arc. Recent nodes are kept decoded."""
    data, k, arcs, u, v = model.data, model.k, model.arcs, model.u, model.v
    arc_format, u_format, v_format = "<2" + model.arc_type, f"<{k + 1}f", f"<{k * (k + 1) // 2}f"
    arc_size, u_size, v_size = calcsize(arc_format), calcsize(u_format), calcsize(v_format)

    def decode(index: int) -> "Node":
        return (
            unpack_from(arc_format, data, arcs + index * arc_size)
            + unpack_from(u_format, data, u + index * u_size)
            + unpack_from(v_format, data, v + index * v_size)
        )

    slots = 8 if ON_BOARD else min(model.nodes, 8192)
    held = [0] * slots
    # A board fills each slot now, so that its heap does not grow later.
    cache = [decode(0) for _ in held] if ON_BOARD else [decode(0)] * slots

    def follow(node: "Node", z: int) -> "Node":
        index: int = node[z]
        slot = index % slots
        if held[slot] != index:
            held[slot], cache[slot] = index, decode(index)
        return cache[slot]

    return follow


def computed(V: "Sequence[float]", row: "Row") -> "Node":
    """Return the node with state V in the layer of this row."""
    k = len(row) - 1
    gain = 1 / sqrt(row[0] - V[0])
    node = [0, 0, gain]
    for j in range(1, k + 1):
        node.append((row[j] - V[j] if j < k else row[j]) * gain)
    node.extend(V)
    return tuple(node)


def computed_reader(row: "Row") -> "Follow":
    """Return follow(node, z) for arcs into the layer of this row."""
    k = len(row) - 1

    def follow(node: "Node", z: int) -> "Node":
        V = []
        at = 3 + 2 * k  # past the first row of the tail's V
        for i in range(k):
            for j in range(i, k):
                value = node[3 + i] * node[3 + j] if z else 0.0
                if j < k - 1:
                    value += node[at]
                    at += 1
                V.append(value)
        return computed(V, row)

    return follow
