"""A quicker way through the easy layers, where k is 1 or 2 and Q has no positive entry off its diagonal."""

from ..base import ON_BOARD, const

if False:
    from ..base import Reals
    from .rows import Layers

_GAIN = const(2)  # its place in a node, before the entries of l
_OPEN = const(2)  # a z that the box does not settle


def coast(sweep: "Layers", y: "Reals", mu: float, root: float, loud: float, start: int, stop: int) -> int:
    """Move the only path on for as long as the box leaves it no choice, and return the layer that it reaches.

    With such a Q, t - l.x is least at the box's low corner.
    """
    low, high, mask = sweep.low, sweep.high, sweep.mask
    floor = -root
    at = -1  # the node whose numbers are at hand
    k = len(sweep.work)
    _, _, node, _, bits, p0, p1 = sweep.paths[0][:7]
    gain, l0, l1 = node[_GAIN : _GAIN + 3]
    if k == 1:  # which is k = 2 with no pull on the second sample
        p1 = l1 = 0.0
    for i in range(start, stop):
        t = (y[i] - p0) * gain
        z = mask[i]
        if z and low[i] <= 0.0 <= high[i]:
            least = t - l0 * low[i + 1] - l1 * low[i + 2]
            if not -loud <= low[i] + high[i] <= loud:
                z = _OPEN
            elif least <= root:
                most = t - l0 * high[i + 1] - l1 * high[i + 2]
                z = 1 if most < floor else 0 if floor <= least and most <= root else _OPEN
            if z == _OPEN:
                stop = i
                break
        if z:
            p0, p1 = p1 + t * l0, t * l1
        else:
            p0, p1 = p1, 0.0
        bits += bits + z
        if node[z] != at:
            at = node[z]
            node = sweep.follow(node, z, None)
            gain, l0, l1 = node[_GAIN : _GAIN + 3]
            if k == 1:
                l1 = 0.0
    sweep.paths = [(0.0, 0.0, node, 0, bits) + (p0, p1)[:k] * 2]
    if not ON_BOARD:
        sweep.visited += stop - start
    return stop
