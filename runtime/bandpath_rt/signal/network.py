"""From the sources to a y for each part of each class, through an MLP that is all in whole numbers."""

from ..base import const, reals
from ..integers import activate, gather, integers, layer, to_ys
from . import Stage

if False:
    from array import array
    from collections.abc import Iterable

    from ..artifact import Classes
    from .sources import Blocks

_ONE = const(128)  # a y of 1: see detect/viterbi.py


class PartScores(Stage):
    """Each average of a source becomes a byte in a delay line, and the network's inputs are taps on that.

    The delay line is a ring with a row for each block. A row ends with whether its block is known.
    For each block it yields the same array: a y for each part, and then the bytes of the outline.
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
        self.taps = integers(len(classes.taps))  # from the start of the newest row
        for j in range(len(self.taps)):
            self.taps[j] = (classes.taps[j] - classes.delays[j] * width) % len(self.ring)
        self.inputs = integers(len(self.taps))
        self.units = integers(len(classes.biases))
        self.row = integers(len(classes.constants) + classes.outline)
        self.head = 0
        self.restart()

    def restart(self) -> None:
        self.waiting = self.lead  # the blocks before the first one that can be scored
        self.is_empty = True

    def process(self, values: "Blocks") -> "Iterable[array[int]]":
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
            else:
                self._score(ring[head + width - 1 - self.lead * width])
                yield self.row

    def drain(self, values: "Blocks") -> "Iterable[array[int]]":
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
                if rate < early:
                    rate = early
                average = averages[j]
                averages[j] = mean = average + (value - average) * rate
                step = (mean - lows[j]) * gains[j]
                if not 0.0 < step < 255.0:
                    step = self._bounded(j, average, value, rate)
            else:
                step = (value - lows[j]) * gains[j]
            ring[at + j] = 255 if step >= 255.0 else int(step) if step > 0.0 else 0
            j += 1

    def _bounded(self, j: int, average: float, value: float, rate: float) -> float:
        """Average again, lest one wild sample hold a slow average at its limit for minutes."""
        low, gain = self.classes.lows[j], self.classes.gains[j]
        reach = 384 + 64 / rate  # in steps from the middle
        away = (value - low) * gain - 128
        if abs(away) > reach:
            value = low + (128 + (reach if away > 0 else -reach)) / gain
        self.averages[j] = mean = average + (value - average) * rate
        return (mean - low) * gain

    def _score(self, is_known: int) -> None:
        classes, inputs, units, row = self.classes, self.inputs, self.units, self.row
        taps, hidden, outputs = len(inputs), len(units), len(classes.constants)
        gather(self.ring, self.taps, inputs, taps, self.head, len(self.ring))
        if is_known:
            layer(classes.layers, inputs, 0, taps, classes.biases, units, hidden)
            activate(units, hidden)
            layer(classes.layers, units, taps * hidden, hidden, classes.constants, row, outputs)
            to_ys(row, outputs, classes.shift, self.depth, self.rest)
        else:
            row[:outputs] = integers(outputs)
        if classes.outline:
            row[outputs:] = inputs[: classes.outline]
