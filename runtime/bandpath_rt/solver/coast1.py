"""A quicker way through the easy layers, where k = 1 and Q has no positive entry off its diagonal."""

from ..base import const

if False:
    from ..base import Reals
    from .rows import Layers, Path

# The places in the records of __init__.py: of a path, then of a node.
_COST = const(1)
_NODE = const(2)
_BITS = const(4)
_P0 = const(5)
_V00 = const(4)


def coast1(sweep: "Layers", y: "Reals", mu: float, root: float, loud: float, start: int, stop: int) -> int:
    """Take layers for as long as they are easy, and return the first that is not. See coast2.py.

    Here any number of paths is easy, since they differ only in the length of their last run.
    All arcs 0 meet in one path. A longer run has a larger V, so two paths differ by a concave function
    of x, and their worths at the two ends of the box compare them. Until the end, they stand for score and g.
    """
    low, high, mask = sweep.low, sweep.high, sweep.mask
    keys, nodes, follow = sweep.keys, sweep.nodes, sweep.follow
    paths, room = sweep.paths, sweep.size
    count = len  # MicroPython looks a built-in name up by a linear search
    slots = count(keys)
    size = count(paths)
    least, most = low[start], high[start]
    best: Path = paths[0]
    rested = -1  # the place of the node `rest`
    visited = 0
    for path in paths:
        if path[_COST] < best[_COST]:
            best = path
    for i in range(start, stop):
        must = least > 0.0 or most < 0.0
        if size >= room or not (-loud <= least + most <= loud or (must and size == 1)):
            stop = i
            break
        sample = y[i]
        price = mu - best[_COST]
        least, most = low[i + 1], high[i + 1]
        if size == 1 and mask[i]:  # as for any k, the box may leave the only path no choice
            _, _, (off, head, gain, l0, _), _, bits, p, _ = paths[0]
            t = (sample - p) * gain
            z = 1
            if not (must or (lean := t - l0 * least) > root):
                z = 0 if -root <= lean and t - l0 * most <= root else -1
                head = off
                t = 0.0
            if z >= 0:
                node = nodes[head % slots] if keys[head % slots] == head else follow((head,), 0, None)
                paths[0] = best = 0.0, 0.0, node, 0, bits + bits + z, t * l0, 0.0
                visited += 1
                continue
        parents = paths if mask[i] else ()
        if must:
            paths = []
            below = above = cheapest = 1e37
        else:
            node = best[_NODE]
            if node[0] != rested:
                rested, rest = node[0], follow(node, 0, None)
            below = above = bend = cheapest = 0.0
            bits = best[_BITS] << 1
            paths = [best := (0.0, 0.0, rest, 0, bits, 0.0, 0.0)]
        for _, cost, (_, head, gain, l0, _), _, bits, p, _ in parents:
            t = (sample - p) * gain
            node = nodes[head % slots] if keys[head % slots] == head else follow((head,), 0, None)
            cost = cost + price - t * t
            p = t * l0
            V = node[_V00]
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
