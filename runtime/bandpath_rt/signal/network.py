"""From the sources to a y for each part of each class, through an MLP that is all in whole numbers."""

from math import floor

from ..base import ON_BOARD, const
from ..integers import activate, gather, integers, layer, to_ys
from . import Stage

if False:
    from array import array
    from collections.abc import Iterable
    from typing import Any

    from ..artifact import Classes
    from ..base import Reals
    from ..integers import ptr8
    from .sources import Blocks

_ONE = const(128)  # a y of 1: see detect/viterbi.py


class PartScores(Stage):
    """Each average of a source becomes a byte in a delay line, and the network's inputs are taps on that.

    The delay line is a ring with a row for each block. A row ends with whether its block is known.
    For each block it yields the same array: a y for each part, and then the bytes of the outline.
    """

    def __init__(self, classes: "Classes", level: float, clip: float) -> None:
        self.classes = classes
        if not hasattr(classes, "layers"):
            _add_layers(classes)
        self.lead = classes.lead
        level = max(min(level, 4096), -4096) * _ONE
        self.rest = _ONE - int(level + (0.5 if level > 0 else -0.5))  # the y of a tie with background
        self.depth = int(clip * _ONE + 0.5)
        # A board makes a new object for each float that it reads from an array, and none for a list's.
        self.averages = [0.0] * len(classes.sources)
        shared = {rate: max(rate, 1e-6) for rate in classes.rates if rate < 1}
        self.rates = [shared.get(rate) for rate in classes.rates]
        self.seen = 0
        self.settled = min(int(1 / max(min(classes.rates), 1e-6)) + 2, 1_000_000)
        self.width = width = len(classes.sources) + 1
        self.ring = bytearray(width * (max(max(classes.delays), self.lead) + 1))
        self.taps = integers(len(classes.taps))  # from the start of the newest row
        for j in range(len(self.taps)):
            self.taps[j] = (classes.taps[j] - classes.delays[j] * width) % len(self.ring)
        self.inputs = integers(len(self.taps))
        self.units = integers(len(classes.biases))
        self.row = integers(len(classes.constants) + classes.outline)
        self.sizes = len(self.taps), len(self.units), len(classes.constants), len(self.ring)
        self.head = 0
        self.restart()

    def restart(self) -> None:
        self.waiting = self.lead  # the blocks before the first one that can be scored
        self.is_empty = True

    def process(self, values: "Blocks") -> "Iterable[array[int]]":
        classes, ring, width, sources = self.classes, self.ring, self.width, self.classes.sources
        for pairs in values:
            before = self.head
            self.head = head = (before + width) % len(ring)
            if pairs:
                _average(
                    ring, head, sources, pairs, self._rates(), self.averages, classes.lows, classes.gains
                )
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

    def _rates(self) -> "list[float | None]":
        """An average is a plain mean until it has seen enough."""
        if self.seen >= self.settled:
            return self.rates
        self.seen += 1
        return [rate and max(rate, 1 / self.seen) for rate in self.rates]

    def _score(self, is_known: int) -> None:
        classes, inputs, units, row = self.classes, self.inputs, self.units, self.row
        taps, hidden, outputs, size = self.sizes
        gather(self.ring, self.taps, inputs, taps, self.head, size)
        if is_known:
            layer(classes.layers, inputs, 0, taps, classes.biases, units, hidden)
            activate(units, hidden)
            layer(classes.layers, units, taps * hidden, hidden, classes.constants, row, outputs)
            to_ys(row, outputs, classes.shift, self.depth, self.rest)
        else:
            row[:outputs] = integers(outputs)
        if classes.outline:
            row[outputs:] = inputs[: classes.outline]


def _add_layers(classes: "Classes") -> None:
    """Viper reads only unsigned bytes."""
    layers = bytearray(len(classes.weights) + len(classes.scores))
    i = 0
    for weights in (classes.weights, classes.scores):
        for weight in weights:
            layers[i] = weight + 128
            i += 1
    classes.layers = layers
    if ON_BOARD:
        del classes.weights, classes.scores


def _average(
    ring: "ptr8",
    at: int,
    sources: "ptr8",
    pairs: "Any",
    rates: "Any",
    averages: "Any",
    lows: "Reals",
    gains: "Reals",
) -> None:
    """Write a byte for each average, from `at` on. This is viper too, as integers.py has it."""
    j = 0
    for rate in rates:
        high, value = pairs[sources[j]]
        if high:
            value += high
        mean = value
        if rate:
            mean = averages[j] + (value - averages[j]) * rate
        step = (mean - lows[j]) * gains[j]
        if not 0.0 < step < 255.0:
            mean, step = _bounded(averages[j], value, rate, lows[j], gains[j])
        if rate:
            averages[j] = mean
        ring[at + j] = int(floor(step))  # noqa: RUF046 (to viper, `int` is a cast, and takes no float)
        j += 1


def _bounded(mean: float, value: float, rate: float | None, low: float, gain: float) -> tuple[float, float]:
    """Return an average and its step, within 0 to 255. One wild sample must not hold it there for minutes."""
    if rate:
        reach = 384 + 64 / rate  # in steps from the middle
        away = (value - low) * gain - 128
        if abs(away) > reach:
            value = low + (128 + (reach if away > 0 else -reach)) / gain
        value = mean + (value - mean) * rate
    step = (value - low) * gain
    return value, 255 if step >= 255.0 else step if step > 0.0 else 0
