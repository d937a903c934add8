"""A classifier's loops in whole numbers. They run as they stand, or a bundle compiles them as viper.

Viper is MicroPython's compiler for machine words. It goes by the annotations, keeps the first three
arguments in registers, and checks no bounds: so no index here is negative, and the loader has checked each.
"""

from array import array

from .base import const

if False:
    from typing import TypeAlias

    ptr8: TypeAlias = bytearray | array[int]
    ptr32: TypeAlias = array[int]

_NO_PATH = const(1 << 29)
NO_PATH = _NO_PATH  # the cost of a part that no path is in
_UNIT_SHIFT = const(4)
_LARGEST_UNIT = const(32767)


def integers(count: int) -> "ptr32":
    return array("i", bytes(4 * count))


def gather(ring: "ptr8", taps: "ptr32", inputs: "ptr32", count: int, head: int, size: int) -> None:
    """Read each tap, which lies so far round the ring from its head."""
    while count:
        count -= 1
        at = head + taps[count]
        inputs[count] = ring[at - size if at >= size else at]


def layer(
    weights: "ptr8", inputs: "ptr32", at: int, count: int, biases: "ptr32", totals: "ptr32", rows: int
) -> None:
    """Write each row's bias plus its weighted sum. The weights begin at `at`, and each is 128 too high."""
    excess = 0
    j = count
    while j:
        j -= 1
        excess += inputs[j] << 7
    row = 0
    while row < rows:
        total = biases[row] - excess
        j = count & 3
        while j:
            j -= 1
            total += weights[at + j] * inputs[j]
        j = count & 3
        at += j
        while j < count:
            total += (
                weights[at] * inputs[j]
                + weights[at + 1] * inputs[j + 1]
                + weights[at + 2] * inputs[j + 2]
                + weights[at + 3] * inputs[j + 3]
            )
            at += 4
            j += 4
        totals[row] = total
        row += 1


def activate(units: "ptr32", count: int) -> None:
    while count:
        count -= 1
        unit = units[count] >> _UNIT_SHIFT
        units[count] = 0 if unit < 0 else _LARGEST_UNIT if unit > _LARGEST_UNIT else unit


def to_ys(scores: "ptr32", count: int, shift: int, depth: int, rest: int) -> None:
    """Nothing counts as further below the best than `depth`, be it a part or the background's 0."""
    best = j = 0
    while j < count:
        if scores[j] > best:
            best = scores[j]
        j += 1
    floor = (best >> shift) - depth
    if floor > 0:
        rest -= floor
    while j:
        j -= 1
        score = scores[j] >> shift
        scores[j] = rest + (score if score > floor else floor)


def extend(
    costs: "ptr32", starts: "ptr32", ys: "ptr32", count: int, parts: int, entry: int, threshold: int, now: int
) -> None:
    """Viterbi's step. Costs then count from that of the best whole path.

    Entry `count` is for that path: the cost of the best that ends in background, and where its last stretch
    starts. The next entry has the highest y, and that stretch's label.
    """
    least = label = j = 0
    highest = ys[0]
    starts[count] = now
    starts[count + 1] = 0
    while j < count:
        label += 1
        cost = entry  # of coming from the part before
        start = now
        stop = j + parts
        while j < stop:
            staying = costs[j]
            first = starts[j]
            if cost < staying:
                starts[j] = start
                costs[j] = cost + threshold - ys[j]
            elif staying < _NO_PATH:
                costs[j] = staying + threshold - ys[j]
            if ys[j] > highest:
                highest = ys[j]
            cost = staying
            start = first
            j += 1
        if costs[j - 1] < least:
            least = costs[j - 1]
            starts[count] = starts[j - 1]
            starts[count + 1] = label
    costs[count] = 0 - least
    costs[count + 1] = highest
    while least and j:
        j -= 1
        if costs[j] < _NO_PATH:
            costs[j] -= least
