"""band.py for k = 3."""

if False:
    from ..base import Reals
    from ..model import Rows
    from .band import Box, Node, Path


def box_at(low: "Reals", high: "Reals", i: int, k: int) -> "Box":
    a, b, c = low[i], low[i + 1], low[i + 2]
    h0, h1, h2 = (high[i] - a) * 0.5, (high[i + 1] - b) * 0.5, (high[i + 2] - c) * 0.5
    return a + h0, b + h1, c + h2, h0, h1, h2


def pull(path: "Path", t: float, box: "Box") -> tuple[float, float]:
    m0, m1, m2, h0, h1, h2 = box
    l0, l1, l2 = path[2][3:6]
    return abs(t - l0 * m0 - l1 * m1 - l2 * m2), abs(l0 * h0) + abs(l1 * h1) + abs(l2 * h2)


def extend(
    path: "Path", t: float, cost: float, node: "Node", state: int, bits: int, box: "Box | None"
) -> "Path":
    if t:
        tail = path[2]
        p0, p1, p2 = path[6] + t * tail[3], path[7] + t * tail[4], t * tail[5]
    else:
        p0, p1, p2 = path[6], path[7], 0.0
    if not box:
        return cost, cost, node, state, bits, p0, p1, p2, p0, p1, p2
    m0, m1, m2 = box[0], box[1], box[2]
    g0 = p0 - node[6] * m0 - node[7] * m1 - node[8] * m2
    g1 = p1 - node[7] * m0 - node[9] * m1 - node[10] * m2
    g2 = p2 - node[8] * m0 - node[10] * m1 - node[11] * m2
    score = cost + m0 * (p0 + g0) + m1 * (p1 + g1) + m2 * (p2 + g2)
    return score, cost, node, state, bits, p0, p1, p2, g0, g1, g2


def beats(a: "Path", b: "Path", box: "Box") -> bool:
    h0, h1, h2 = box[3], box[4], box[5]
    lead: float = b[0] - a[0] - 2 * (h0 * abs(b[8] - a[8]) + h1 * abs(b[9] - a[9]) + h2 * abs(b[10] - a[10]))
    if lead < 0:
        return False
    Va, Vb = a[2], b[2]
    if Vb[6] > Va[6]:
        lead -= (Vb[6] - Va[6]) * h0 * h0
    if Vb[9] > Va[9]:
        lead -= (Vb[9] - Va[9]) * h1 * h1
    if Vb[11] > Va[11]:
        lead -= (Vb[11] - Va[11]) * h2 * h2
    cross: float = h0 * (h1 * abs(Vb[7] - Va[7]) + h2 * abs(Vb[8] - Va[8])) + h1 * h2 * abs(Vb[10] - Va[10])
    return lead >= 2 * cross


def solve(
    rows: "Rows", y: "Reals", z: bytearray, x: "Reals", work: "list[Reals]", start: int, stop: int
) -> None:
    first, second, third = work
    V00 = V01 = V02 = V11 = V12 = V22 = p0 = p1 = p2 = 0.0
    repeating = rows[-1]
    for i in range(start, stop):
        if z[i]:
            q0, q1, q2, q3 = rows.get(i, repeating)
            pivot, q1, q2 = q0 - V00, q1 - V01, q2 - V02
            x[i] = value = (y[i] - p0) / pivot
            first[i] = f0 = q1 / pivot
            second[i] = f1 = q2 / pivot
            third[i] = f2 = q3 / pivot
            V00, V01, V02 = V11 + f0 * q1, V12 + f0 * q2, f0 * q3
            V11, V12, V22 = V22 + f1 * q2, f1 * q3, f2 * q3
            p0, p1, p2 = p1 + value * q1, p2 + value * q2, value * q3
        else:
            V00, V01, V11, p0, p1 = V11, V12, V22, p1, p2
            V02 = V12 = V22 = p2 = 0.0
    x1 = x2 = x3 = 0.0
    for i in range(stop - 1, start - 1, -1):
        x1, x2, x3 = x[i] - first[i] * x1 - second[i] * x2 - third[i] * x3 if z[i] else 0.0, x1, x2
        x[i] = x1
