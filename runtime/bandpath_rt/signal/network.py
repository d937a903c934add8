"""From the sources to a y for each part of each class, through an MLP that is all in whole numbers."""

from array import array

from ..base import const, reals
from . import Stage

if False:
    from collections.abc import Iterable

    from ..artifact import Classes
    from .sources import Blocks

_ONE = const(128)  # a y of 1: see detect/viterbi.py
_UNIT_SHIFT = const(4)
_LARGEST_UNIT = const(32767)


class PartScores(Stage):
    """Each average of a source becomes a byte in a delay line, and the network's inputs are taps on that.

    The delay line is a ring with a row for each block. A row ends with whether its block is known.
    """

    def __init__(self, classes: "Classes", level: float, clip: float) -> None:
        self.classes = classes
        self.lead = classes.lead
        level = max(min(level, 4096), -4096) * _ONE
        self.rest = _ONE - int(level + (0.5 if level > 0 else -0.5))  # the y of a tie with background
        self.depth = int(clip * _ONE + 0.5)
        self.averages = reals(len(classes.sources))
        self.seen = 0
        self.width = width = len(classes.sources) + 1
        self.ring = bytearray(width * (max(max(classes.delays), self.lead) + 1))
        # From the start of the newest row. A negative index wraps around.
        self.taps = array("h", [i - delay * width for i, delay in zip(classes.taps, classes.delays)])
        self.head = 0
        self.restart()

    def restart(self) -> None:
        self.waiting = self.lead  # the blocks before the first one that can be scored
        self.is_empty = True

    def process(self, values: "Blocks") -> "Iterable[list[int]]":
        ring, width = self.ring, self.width
        for pairs in values:
            before = self.head
            self.head = head = (before + width) % len(ring)
            if pairs:
                self._average(pairs)
            else:
                ring[head : head + width] = ring[before : before + width]
            ring[head + width - 1] = pairs is not None
            if pairs and self.is_empty:  # as if the first block had always been there
                self.is_empty = False
                for row in range(0, len(ring), width):
                    ring[row : row + width - 1] = ring[head : head + width - 1]
            if self.waiting:
                self.waiting -= 1
            elif ring[head + width - 1 - self.lead * width]:
                yield self._ys([ring[head + tap] for tap in self.taps])
            else:
                yield [0] * len(self.classes.constants)

    def drain(self, values: "Blocks") -> "Iterable[list[int]]":
        """Past the end, the features stay as they are."""
        return self.process(None for _ in range(self.lead))

    def _average(self, pairs: list[tuple[float, float]]) -> None:
        classes, averages, ring = self.classes, self.averages, self.ring
        sources, lows, gains = classes.sources, classes.lows, classes.gains
        if self.seen < 1_000_000:
            self.seen += 1
        early = 1 / self.seen  # an average is a plain mean until it has seen enough
        at = self.head
        j = 0
        for rate in classes.rates:
            high, value = pairs[sources[j]]
            if high:
                value += high
            if rate < 1.0:
                average = averages[j]
                averages[j] = value = average + (value - average) * (early if rate < early else rate)
            step = (value - lows[j]) * gains[j]
            ring[at + j] = 255 if step >= 255.0 else int(step) if step > 0.0 else 0
            j += 1

    def _ys(self, inputs: list[int]) -> list[int]:
        classes = self.classes
        units = _layer(inputs, classes.weights, classes.biases)
        units = [min(unit >> _UNIT_SHIFT, _LARGEST_UNIT) if unit > 0 else 0 for unit in units]
        scores = _layer(units, classes.scores, classes.constants)
        shift = classes.shift
        # Nothing counts as further below the best than the clip, be it a part or the background's 0.
        floor = max(max(scores) >> shift, 0) - self.depth
        rest = self.rest - max(floor, 0)
        return [rest + max(score >> shift, floor) for score in scores]


def _layer(inputs: list[int], weights: "array[int]", biases: "array[int]") -> list[int]:
    totals = []
    at = 0
    for total in biases:
        for value in inputs:
            if value:
                total += value * weights[at]
            at += 1
        totals.append(total)
    return totals
