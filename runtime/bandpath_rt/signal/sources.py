"""The first stage of a front end with features: it measures each source, block by block."""

from ..base import const
from . import Stage

if False:
    from collections.abc import Iterable
    from typing import Protocol, TypeAlias

    from ..artifact import Features, Signal
    from ..base import Samples

    # For each block: a pair for each source, or None where they are not known.
    Blocks: TypeAlias = Iterable[list[tuple[float, float]] | None]

    class Taker(Protocol):
        def take(self, samples: Samples, first: int, stop: int, taken: int) -> None:
            """Add the samples that lie from first to stop to a block that has `taken` so far."""

        def restart(self) -> None: ...

    class Measurer(Protocol):
        def measure(self, count: int) -> tuple[float, float] | None:
            """End a block of so many samples, and return its number, or None if a filter has overflowed."""


_ZERO = const(1)  # of the schema's Missing
_CHANGE = const(8)  # of its Measure
_MOST = const(64)  # samples at a time, which bounds the lists that are made of them


class Sources(Stage):
    def __init__(self, signal: "Signal", features: "Features") -> None:
        self.signal = signal
        self.features = features
        self.takers: list[Taker] = []
        self.meters: list[Measurer] = []
        for source in features.sources:
            if source.measure == _CHANGE:
                from .octaves import Change

                self.meters.append(Change(source, features, self.takers))
            else:
                from .meter import Meter

                meter = Meter(source, signal.offset, features.gains)
                self.meters.append(meter)
                self.takers.append(meter)
        self.restart()

    def restart(self) -> None:
        for taker in self.takers:
            taker.restart()
        self.warm_up = self.features.warm_up
        self.left = self.signal.block
        self.taken = 0  # the samples that the takers have had of this block
        self.good = False  # whether any of them was not missing
        self.last: list[float] = []  # the latest good sample

    def process(self, values: "Samples") -> "Blocks":
        signal, takers = self.signal, self.takers
        left, taken = self.left, self.taken
        axes = len(signal.offset)
        waiting = len(values) // axes
        first = 0
        while waiting:
            count = left if left < waiting else waiting
            if count > _MOST:
                count = _MOST
            stop = first + count * axes
            if signal.missing:
                taken = self._take_or_repeat(values[first:stop], taken)
            else:
                for taker in takers:
                    taker.take(values, first, stop, taken)
                taken += count
            first = stop
            waiting -= count
            left -= count
            if not left:
                yield self._measured(taken) if taken else None
                left = signal.block
                taken = 0
        self.left, self.taken = left, taken

    def _take_or_repeat(self, samples: "Samples", taken: int) -> int:
        """Take samples, with the last good one in place of each that is missing."""
        axes = len(self.signal.offset)
        total = sum(samples)
        step = len(samples) if total == total else axes
        for first in range(0, len(samples), step):
            part = samples[first : first + step]
            if step == axes:
                total = sum(part)
            if total == total:
                self.last = list(part[step - axes :])
                self.good = True
            else:
                part = self.last
            if part:
                for taker in self.takers:
                    taker.take(part, 0, step, taken)
                taken += step // axes
        return taken

    def _measured(self, taken: int) -> list[tuple[float, float]] | None:
        is_known = True
        pairs = []
        for meter in self.meters:
            if pair := meter.measure(taken):
                pairs.append(pair)
            else:
                is_known = False
        if self.signal.missing == _ZERO:
            is_known = is_known and self.good
            self.good = False
        if self.warm_up:
            self.warm_up -= 1
            return None
        return pairs if is_known else None
