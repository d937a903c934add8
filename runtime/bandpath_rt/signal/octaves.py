"""How much a channel changes from each sum of 1, 2, 4... samples to the next: a band's size, with no filter.

Whole samples stay whole until a block ends, and each octave runs at half the rate of the one before.
"""

from math import log

if False:
    from typing import Any

    from ..artifact import Features, Source
    from ..base import Samples


class Octave:
    def __init__(self, wanted: bool) -> None:
        self.wanted = wanted  # or it only passes sums on
        self.restart()

    def restart(self) -> None:
        self.last: float = 0
        self.count = -1  # of this block's changes; the very first value has none
        self.total: float = 0
        self.size = 0.0  # the mean change in the latest block that had any
        self.odd = False  # whether `last` waits for the other half of its pair


class Pyramid:
    """The octaves of one axis, from the quickest that is wanted to the slowest."""

    def __init__(self, axis: int, axes: int, wanted: list[int]) -> None:
        self.axis = axis
        self.axes = axes
        self.first = min(wanted)
        self.octaves = [Octave(number in wanted) for number in range(self.first, max(wanted) + 1)]

    def restart(self) -> None:
        self.left = 1 << self.first
        self.total: float = 0
        for octave in self.octaves:
            octave.restart()

    def take(self, samples: "Samples", first: int, stop: int, taken: int) -> None:
        i, axes = first + self.axis, self.axes
        values = []
        if self.first:
            total, left = self.total, self.left
            while i < stop:
                total += samples[i]
                i += axes
                left -= 1
                if not left:
                    values.append(total)
                    total = 0
                    left = 1 << self.first
            self.total, self.left = total, left
        else:
            values = [samples[j] for j in range(i, stop, axes)]
        slowest = self.octaves[-1]
        for octave in self.octaves:
            if not values:
                break
            before = octave.last
            if octave.wanted:
                last = values[0] if octave.count < 0 else before
                total = octave.total
                for value in values:
                    total += value - last if value > last else last - value
                    last = value
                octave.total = total
                octave.count += len(values)
            octave.last = values[-1]
            if octave is not slowest:
                if octave.odd:
                    values.insert(0, before)
                octave.odd = len(values) % 2 > 0
                values = [values[j - 1] + values[j] for j in range(1, len(values), 2)]


class Change:
    """A source: the logarithm of one octave's mean change a sample, summed over channels."""

    def __init__(self, source: "Source", features: "Features", takers: "list[Any]") -> None:
        """It shares the pyramids among the takers, and adds those that are not there yet."""
        self.floor = source.floor + 1e-30
        self.parts = []
        axes = len(features.gains)
        for axis in range(axes):
            if source.channels >> axis & 1:
                pyramids = [each for each in takers if isinstance(each, Pyramid) and each.axis == axis]
                if not pyramids:
                    sharing = (each for each in features.sources if each.measure == source.measure)
                    pyramids = [
                        Pyramid(axis, axes, [each.octave for each in sharing if each.channels >> axis & 1])
                    ]
                    takers += pyramids
                octave = pyramids[0].octaves[source.octave - pyramids[0].first]
                self.parts.append((octave, abs(features.gains[axis]) / (1 << source.octave)))

    def measure(self, count: int) -> tuple[float, float] | None:
        total = self.floor
        for octave, gain in self.parts:
            if octave.count > 0:
                octave.size = octave.total / octave.count
                octave.total = octave.count = 0
            total += gain * octave.size
        return (0, log(total)) if total < 1e30 else None
