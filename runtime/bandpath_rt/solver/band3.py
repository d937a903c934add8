"""band.py for k = 3."""

from ..base import const

if False:
    from ..base import Reals
    from .rows import Box, Node, Path, Rows

# The places in the records of __init__.py: of a path, then of a node.
_SCORE = const(0)
_NODE = const(2)
_P1 = const(6)
_P2 = const(7)
_G0 = const(8)
_G1 = const(9)
_G2 = const(10)
_L0 = const(3)
_L1 = const(4)
_L2 = const(5)
_V00 = const(6)
_V01 = const(7)
_V02 = const(8)
_V11 = const(9)
_V12 = const(10)
_V22 = const(11)


def box_at(low: "Reals", high: "Reals", i: int, k: int) -> "Box":
    a, b, c = low[i], low[i + 1], low[i + 2]
    h0, h1, h2 = (high[i] - a) * 0.5, (high[i + 1] - b) * 0.5, (high[i + 2] - c) * 0.5
    return a + h0, b + h1, c + h2, h0, h1, h2


def pull(path: "Path", t: float, box: "Box") -> tuple[float, float]:
    m0, m1, m2, h0, h1, h2 = box
    l0, l1, l2 = path[_NODE][_L0], path[_NODE][_L1], path[_NODE][_L2]
    return abs(t - l0 * m0 - l1 * m1 - l2 * m2), abs(l0 * h0) + abs(l1 * h1) + abs(l2 * h2)


def extend(
    path: "Path", t: float, cost: float, node: "Node", state: int, bits: int, box: "Box | None"
) -> "Path":
    if t:
        tail = path[_NODE]
        p0, p1, p2 = path[_P1] + t * tail[_L0], path[_P2] + t * tail[_L1], t * tail[_L2]
    else:
        p0, p1, p2 = path[_P1], path[_P2], 0.0
    if not box:
        return cost, cost, node, state, bits, p0, p1, p2, p0, p1, p2
    m0, m1, m2 = box[0], box[1], box[2]
    g0 = p0 - node[_V00] * m0 - node[_V01] * m1 - node[_V02] * m2
    g1 = p1 - node[_V01] * m0 - node[_V11] * m1 - node[_V12] * m2
    g2 = p2 - node[_V02] * m0 - node[_V12] * m1 - node[_V22] * m2
    score = cost + m0 * (p0 + g0) + m1 * (p1 + g1) + m2 * (p2 + g2)
    return score, cost, node, state, bits, p0, p1, p2, g0, g1, g2


def beats(a: "Path", b: "Path", box: "Box") -> bool:
    h0, h1, h2 = box[3], box[4], box[5]
    margin: float = (
        b[_SCORE]
        - a[_SCORE]
        - 2 * (h0 * abs(b[_G0] - a[_G0]) + h1 * abs(b[_G1] - a[_G1]) + h2 * abs(b[_G2] - a[_G2]))
    )
    if margin < 0:
        return False
    Va, Vb = a[_NODE], b[_NODE]
    if Vb[_V00] > Va[_V00]:
        margin -= (Vb[_V00] - Va[_V00]) * h0 * h0
    if Vb[_V11] > Va[_V11]:
        margin -= (Vb[_V11] - Va[_V11]) * h1 * h1
    if Vb[_V22] > Va[_V22]:
        margin -= (Vb[_V22] - Va[_V22]) * h2 * h2
    cross: float = h0 * (h1 * abs(Vb[_V01] - Va[_V01]) + h2 * abs(Vb[_V02] - Va[_V02])) + h1 * h2 * abs(
        Vb[_V12] - Va[_V12]
    )
    return margin >= 2 * cross


def solve(
    rows: "Rows", y: "Reals", z: bytearray, x: "Reals", work: "list[Reals]", start: int, stop: int
) -> None:
    first, second, third = work
    V00 = V01 = V02 = V11 = V12 = V22 = p0 = p1 = p2 = 0.0
    q0, q1, q2, q3 = rows[-1]
    steady = False  # in a long run the factors stop changing
    for i in range(start, stop):
        if i <= 3 or i in rows:
            q0, q1, q2, q3 = rows.get(i, rows[-1])
            steady = False
        if z[i]:
            if not steady:
                pivot, r1, r2 = q0 - V00, q1 - V01, q2 - V02
                f0, f1, f2 = r1 / pivot, r2 / pivot, q3 / pivot
                before = V01, V02, V11, V12, V22
                V00, V01, V02 = V11 + f0 * r1, V12 + f0 * r2, f0 * q3
                V11, V12, V22 = V22 + f1 * r2, f1 * q3, f2 * q3
                steady = q0 - V00 == pivot and before == (V01, V02, V11, V12, V22)
            x[i] = value = (y[i] - p0) / pivot
            first[i], second[i], third[i] = f0, f1, f2
            p0, p1, p2 = p1 + value * r1, p2 + value * r2, value * q3
        else:
            V00, V01, V11 = V11, V12, V22
            p0, p1 = p1, p2
            steady = False
            V02 = V12 = V22 = p2 = 0.0
    x1 = x2 = x3 = 0.0
    for i in range(stop - 1, start - 1, -1):
        x1, x2, x3 = x[i] - first[i] * x1 - second[i] * x2 - third[i] * x3 if z[i] else 0.0, x1, x2
        x[i] = x1
