"""band.py for k = 1, the default filter."""

from ..base import const

if False:
    from ..base import Reals
    from .rows import Box, Node, Path, Rows

# The places in the records of __init__.py: of a path, then of a node.
_SCORE = const(0)
_NODE = const(2)
_G0 = const(6)
_L0 = const(3)
_V00 = const(4)


def box_at(low: "Reals", high: "Reals", i: int, k: int) -> "Box":
    least = low[i]
    half = (high[i] - least) * 0.5
    return least + half, half


def pull(path: "Path", t: float, box: "Box") -> tuple[float, float]:
    l0 = path[_NODE][_L0]
    return abs(t - l0 * box[0]), abs(l0 * box[1])


def extend(
    path: "Path", t: float, cost: float, node: "Node", state: int, bits: int, box: "Box | None"
) -> "Path":
    p = t * path[_NODE][_L0] if t else 0.0
    if not box:
        return cost, cost, node, state, bits, p, p
    g = p - node[_V00] * box[0]
    return cost + box[0] * (p + g), cost, node, state, bits, p, g


def beats(a: "Path", b: "Path", box: "Box") -> bool:
    half = box[1]
    margin: float = b[_SCORE] - a[_SCORE]
    slope: float = 2 * abs(b[_G0] - a[_G0])
    bend: float = b[_NODE][_V00] - a[_NODE][_V00]
    return margin >= half * (slope + bend * half if bend > 0 else slope)


def solve(
    rows: "Rows", y: "Reals", z: bytearray, x: "Reals", work: "list[Reals]", start: int, stop: int
) -> None:
    factors = work[0]
    V = p = 0.0
    q0, q1 = rows[-1]
    steady = False  # in a long run the factors stop changing
    for i in range(start, stop):
        if i <= 1 or i in rows:
            q0, q1 = rows.get(i, rows[-1])
            steady = False
        if z[i]:
            if not steady:
                before = V
                pivot = q0 - V
                factor = q1 / pivot
                V = factor * q1
                steady = before == V
            x[i] = value = (y[i] - p) / pivot
            factors[i] = factor
            p = value * q1
        else:
            V = p = 0.0
            steady = False
    value = 0.0
    for i in range(stop - 1, start - 1, -1):
        x[i] = value = x[i] - factors[i] * value if z[i] else 0.0
