"""band.py for k = 1, the default filter."""

from ..base import const

if False:
    from ..base import Reals
    from ..matrix import Rows
    from .records import Box, Layers, Node, Path

# The places of records.py, as constants that MicroPython compiles in: of a path, then of a node.
_SCORE = const(0)
_COST = const(1)
_NODE = const(2)
_BITS = const(4)
_P0 = const(5)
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
    lead: float = b[_SCORE] - a[_SCORE]
    slope: float = 2 * abs(b[_G0] - a[_G0])
    bend: float = b[_NODE][_V00] - a[_NODE][_V00]
    return lead >= half * (slope + bend * half if bend > 0 else slope)


def coast(sweep: "Layers", y: "Reals", mu: float, root: float, loud: float, start: int, stop: int) -> int:
    """Take layers for as long as they are easy, and return the first that is not. See band2.py.

    Here any number of paths is easy, since they differ only in the length of their last run.
    All arcs 0 meet in one path. A longer run has a larger V, so two paths differ by a concave function
    of x, and their worths at the two ends of the box compare them. Until the end, they stand for score and g.
    """
    paths, low, high, mask, follow = sweep.paths, sweep.low, sweep.high, sweep.mask, sweep.follow
    keys, nodes, count = sweep.keys, sweep.nodes, len
    slots, room, least, most = count(keys), sweep.size, low[start], high[start]
    best: Path = paths[0]
    rested, visited, size = -1, 0, count(paths)
    for path in paths:
        if path[_COST] < best[_COST]:
            best = path
    for i in range(start, stop):
        must = least > 0.0 or most < 0.0
        if size >= room or not (-loud <= least + most <= loud or (must and size == 1)):
            stop = i
            break
        sample, price, least, most = y[i], mu - best[_COST], low[i + 1], high[i + 1]
        if size == 1 and mask[i]:  # as for any k, the box may leave the only path no choice
            _, _, (off, head, gain, l0, _), _, bits, p, _ = paths[0]
            t, z = (sample - p) * gain, 1
            if not (must or (lean := t - l0 * least) > root):
                head, z, t = off, 0 if -root <= lean and t - l0 * most <= root else -1, 0.0
            if z >= 0:
                node = nodes[head % slots] if keys[head % slots] == head else follow((head,), 0, None)
                paths[0] = best = 0.0, 0.0, node, 0, bits + bits + z, t * l0, 0.0
                visited += 1
                continue
        parents, cheapest = paths if mask[i] else (), 0.0
        if must:
            paths, cheapest = [], 1e37
            below = above = cheapest
        else:
            node = best[_NODE]
            if node[0] != rested:
                rested, rest = node[0], follow(node, 0, None)
            below = above = bend = 0.0
            bits = best[_BITS] << 1
            paths = [best := (0.0, 0.0, rest, 0, bits, 0.0, 0.0)]
        for _, cost, (_, head, gain, l0, _), _, bits, p, _ in parents:
            t = (sample - p) * gain
            node = nodes[head % slots] if keys[head % slots] == head else follow((head,), 0, None)
            cost, p, V = cost + price - t * t, t * l0, node[_V00]
            t = p + p
            at_least, at_most = cost + least * (t - V * least), cost + most * (t - V * most)
            if at_least < below or at_most < above:
                while at_least < below and at_most < above and paths:
                    bulge = (V - bend) * (most - least) ** 2 / 4
                    if at_least + bulge > below or at_most + bulge > above:
                        break
                    paths.pop()
                    if paths:
                        below, _, (_, _, _, _, bend), _, _, _, above = paths[-1]
                below, above, bend = at_least, at_most, V
                paths.append(path := (below, cost, node, 0, bits + bits + 1, p, above))
                if cost < cheapest:
                    best, cheapest = path, cost
        size = count(paths)
        visited += size
    middle = (least + most) / 2
    for j, path in enumerate(paths):
        paths[j] = (path[_COST] + middle * (2 * path[_P0] - path[_NODE][_V00] * middle),) + path[_COST:]
    sweep.paths = paths
    sweep.visited += visited
    return stop


def solve(
    rows: "Rows", y: "Reals", z: bytearray, x: "Reals", work: "list[Reals]", start: int, stop: int
) -> None:
    factors = work[0]
    V = p = 0.0
    (q0, q1), steady = rows[-1], False  # in a long run the factors stop changing
    for i in range(start, stop):
        if i <= 1 or i in rows:
            (q0, q1), steady = rows.get(i, rows[-1]), False
        if z[i]:
            if not steady:
                pivot, before = q0 - V, V
                factor = q1 / pivot
                V = factor * q1
                steady = before == V
            x[i] = value = (y[i] - p) / pivot
            factors[i], p = factor, value * q1
        else:
            V, p, steady = 0.0, 0.0, False
    value = 0.0
    for i in range(stop - 1, start - 1, -1):
        x[i] = value = x[i] - factors[i] * value if z[i] else 0.0
