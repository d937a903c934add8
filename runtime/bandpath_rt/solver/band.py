"""The arithmetic for any bandwidth. band1, band2 and band3 are the same, unrolled."""

from ..base import const

if False:
    from ..base import Reals
    from .rows import Box, Node, Path, Rows

# The places in the records of __init__.py.
_SCORE = const(0)
_NODE = const(2)
_P = const(5)
_L = const(3)


def box_at(low: "Reals", high: "Reals", i: int, k: int) -> "Box":
    """Return the box of the k entries of x from i on."""
    ahead = range(i, i + k)
    return tuple([(high[j] + low[j]) / 2 for j in ahead] + [(high[j] - low[j]) / 2 for j in ahead])


def pull(path: "Path", t: float, box: "Box") -> tuple[float, float]:
    """Arc 1 gains (t - l.x)^2. Return |t - l.x| at the box's middle, and how far the box moves it."""
    node, k = path[_NODE], len(box) // 2
    spread = 0.0
    for j in range(k):
        t -= node[_L + j] * box[j]
        spread += abs(node[_L + j]) * box[k + j]
    return abs(t), spread


def extend(
    path: "Path", t: float, cost: float, node: "Node", state: int, bits: int, box: "Box | None"
) -> "Path":
    """Return the path after an arc; t is 0 for arc 0. With no box, it is not scored."""
    k = (len(path) - _P) // 2
    p = list(path[_P + 1 : _P + k])
    p.append(0.0)
    if t:
        tail = path[_NODE]
        for j in range(k):
            p[j] += t * tail[_L + j]
    g = p[:]
    score = cost
    if box:
        at = _L + k
        for i in range(k):
            middle = box[i]
            slope = g[i] - node[at] * middle
            at += 1
            for j in range(i + 1, k):
                slope -= node[at] * box[j]
                g[j] -= node[at] * middle
                at += 1
            g[i] = slope
            score += middle * (p[i] + slope)
    return tuple([score, cost, node, state, bits] + p + g)


def beats(a: "Path", b: "Path", box: "Box") -> bool:
    """Say whether a is worth no more than b anywhere in the box."""
    k = len(box) // 2
    margin: float = b[_SCORE] - a[_SCORE]
    for i in range(k, 2 * k):
        margin -= 2 * box[i] * abs(b[_P + i] - a[_P + i])
    if margin < 0:
        return False
    node_a, node_b = a[_NODE], b[_NODE]
    at = _L + k
    for i in range(k, 2 * k):
        bend = max(node_b[at] - node_a[at], 0) * box[i]
        at += 1
        for j in range(i + 1, 2 * k):
            bend += 2 * box[j] * abs(node_b[at] - node_a[at])
            at += 1
        margin -= bend * box[i]
    return margin >= 0


def solve(
    rows: "Rows", y: "Reals", z: bytearray, x: "Reals", work: "list[Reals]", start: int, stop: int
) -> None:
    """Solve Qx = y on the samples of a stretch where z is on, by LDL'. x may be y itself."""
    k = len(rows[-1]) - 1
    V = [[0.0] * (k + 1) for _ in range(k + 1)]  # V[a][b] is taken from Q[i + a, i + a + b]
    p = [0.0] * (k + 1)
    repeating = rows[-1]
    for i in range(start, stop):
        taken, rest = V.pop(0), y[i] - p.pop(0)
        V.append([0.0] * (k + 1))
        p.append(0.0)
        if z[i]:
            row = rows.get(i, repeating)
            pivot = row[0] - taken[0]
            x[i] = rest / pivot
            for a in range(k):
                factor = work[a][i] = (row[a + 1] - taken[a + 1]) / pivot
                p[a] += factor * rest
                later = V[a]
                for b in range(a + 1, k + 1):
                    later[b - a - 1] += factor * (row[b] - taken[b])
    for i in range(stop - 1, start - 1, -1):
        value = 0.0
        if z[i]:
            value = x[i]
            for a in range(min(k, stop - 1 - i)):
                value -= work[a][i] * x[i + 1 + a]
        x[i] = value
