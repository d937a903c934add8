"""The stages that give one number for each raw sample."""

from math import sqrt

from ..base import NAN
from . import Stage

if False:
    from ..artifact import Signal
    from . import Values


class Combine(Stage):
    """A sample less its offset, or the magnitude of several axes less theirs."""

    def __init__(self, signal: "Signal") -> None:
        self.offset = [value if value % 1 else int(value) for value in signal.offset]
        self.offset_rest = signal.offset_rest

    def process(self, values: "Values") -> "Values":
        offsets, rests = self.offset, self.offset_rest
        axes = len(offsets)
        root = sqrt
        axis = 0
        total = 0.0
        for value in values:
            value -= offsets[axis]
            if rests:
                value -= rests[axis]
            if axes == 1:
                yield value
            else:
                total = total + value * value if axis else value * value
                axis += 1
                if axis == axes:
                    axis = 0
                    yield root(total)


class Triples(Combine):
    """The same, unrolled for an accelerometer."""

    def process(self, values: "Values") -> "Values":
        x0, y0, z0 = self.offset
        shifted = bool(x0 or y0 or z0)
        root = sqrt
        values = iter(values)
        for x in values:
            for y in values:  # on MicroPython, a quicker way to say next(values)
                for z in values:
                    if shifted:
                        x, y, z = x - x0, y - y0, z - z0
                    yield root(x * x + y * y + z * z)
                    break
                break


class Hold(Stage):
    """Repeats the last good sample in place of a missing one."""

    last = NAN

    def process(self, values: "Values") -> "Values":
        last = self.last
        for value in values:
            if value == value:
                last = value
            yield last
        self.last = last

    def restart(self) -> None:
        self.last = NAN
