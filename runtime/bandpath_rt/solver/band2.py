"""band.py for k = 2."""

from ..base import const

if False:
    from ..base import Reals
    from .rows import Box, Node, Path, Rows

# The places in the records of __init__.py: of a path, then of a node.
_SCORE = const(0)
_NODE = const(2)
_P1 = const(6)
_G0 = const(7)
_G1 = const(8)
_L0 = const(3)
_L1 = const(4)
_V00 = const(5)
_V01 = const(6)
_V11 = const(7)


def box_at(low: "Reals", high: "Reals", i: int, k: int) -> "Box":
    least0, least1 = low[i], low[i + 1]
    h0, h1 = (high[i] - least0) * 0.5, (high[i + 1] - least1) * 0.5
    return least0 + h0, least1 + h1, h0, h1


def pull(path: "Path", t: float, box: "Box") -> tuple[float, float]:
    m0, m1, h0, h1 = box
    l0, l1 = path[_NODE][_L0], path[_NODE][_L1]
    return abs(t - l0 * m0 - l1 * m1), abs(l0 * h0) + abs(l1 * h1)


def extend(
    path: "Path", t: float, cost: float, node: "Node", state: int, bits: int, box: "Box | None"
) -> "Path":
    if t:
        p0, p1 = path[_P1] + t * path[_NODE][_L0], t * path[_NODE][_L1]
    else:
        p0, p1 = path[_P1], 0.0
    if not box:
        return cost, cost, node, state, bits, p0, p1, p0, p1
    m0, m1 = box[0], box[1]
    g0 = p0 - node[_V00] * m0 - node[_V01] * m1
    g1 = p1 - node[_V01] * m0 - node[_V11] * m1
    return cost + m0 * (p0 + g0) + m1 * (p1 + g1), cost, node, state, bits, p0, p1, g0, g1


def beats(a: "Path", b: "Path", box: "Box") -> bool:
    h0, h1 = box[2], box[3]
    margin: float = b[_SCORE] - a[_SCORE] - 2 * (h0 * abs(b[_G0] - a[_G0]) + h1 * abs(b[_G1] - a[_G1]))
    if margin < 0:
        return False
    node_a, node_b = a[_NODE], b[_NODE]
    if node_b[_V00] > node_a[_V00]:
        margin -= (node_b[_V00] - node_a[_V00]) * h0 * h0
    if node_b[_V11] > node_a[_V11]:
        margin -= (node_b[_V11] - node_a[_V11]) * h1 * h1
    cross: float = abs(node_b[_V01] - node_a[_V01])
    return margin >= 2 * h0 * h1 * cross


def solve(
    rows: "Rows", y: "Reals", z: bytearray, x: "Reals", work: "list[Reals]", start: int, stop: int
) -> None:
    first, second = work
    V00 = V01 = V11 = p0 = p1 = 0.0
    q0, q1, q2 = rows[-1]
    steady = False  # in a long run the factors stop changing
    for i in range(start, stop):
        if i <= 2 or i in rows:
            q0, q1, q2 = rows.get(i, rows[-1])
            steady = False
        if z[i]:
            if not steady:
                pivot, r1 = q0 - V00, q1 - V01
                f0, f1 = r1 / pivot, q2 / pivot
                before = V11
                V00, V01, V11 = V11 + f0 * r1, f0 * q2, f1 * q2
                steady = q0 - V00 == pivot and q1 - V01 == r1 and before == V11
            x[i] = value = (y[i] - p0) / pivot
            first[i], second[i] = f0, f1
            p0, p1 = p1 + value * r1, value * q2
        else:
            V00, p0 = V11, p1
            steady = False
            V01 = V11 = p1 = 0.0
    x1 = x2 = 0.0
    for i in range(stop - 1, start - 1, -1):
        x1, x2 = x[i] - first[i] * x1 - second[i] * x2 if z[i] else 0.0, x1
        x[i] = x1
