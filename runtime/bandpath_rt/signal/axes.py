"""One number for each raw sample: the sample less its offset, or the magnitude of several axes."""

from math import sqrt

if False:
    from collections.abc import Callable, Iterator

    from ..base import Samples
    from ..model import Signal


def make(signal: "Signal") -> "Callable[[Samples], Iterator[float]]":
    offsets, rests = [value if value % 1 else int(value) for value in signal.offset], signal.offset_rest
    axes, shifted, root, start = len(offsets), any(offsets), sqrt, iter

    def any_number(samples: "Samples") -> "Iterator[float]":
        axis, total = 0, 0.0
        for value in samples:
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

    def three(samples: "Samples") -> "Iterator[float]":
        """The same, unrolled for an accelerometer."""
        x0, y0, z0 = offsets
        values = start(samples)
        for x in values:
            for y in values:  # on MicroPython, a quicker way to say next(values)
                for z in values:
                    if shifted:
                        x, y, z = x - x0, y - y0, z - z0
                    yield root(x * x + y * y + z * z)
                    break
                break

    return three if axes == 3 and not rests else any_number
