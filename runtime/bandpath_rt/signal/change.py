"""The envelope "change"."""

from ..base import NAN
from . import Stage

if False:
    from ..artifact import Signal
    from . import Pairs, Values


class MeanChange(Stage):
    """For each block, the mean absolute change from one sample to the next."""

    def __init__(self, signal: "Signal") -> None:
        self.block = signal.block
        self.missing = signal.missing
        self.restart()

    def restart(self) -> None:
        self.sums = NAN, 0.0  # the last sample, and the block's total so far
        self.counts = self.block, self.block  # the samples that it lacks, and the changes that are known
        self.first = NAN
        self.wary = True  # whether a NaN may come. If none can, the falls follow from the rises

    def process(self, values: "Values") -> "Pairs":
        last, total = self.sums
        left, good = self.counts
        block, wary = self.block, self.wary
        for value in values:
            if value > last:
                total += value - last
            elif wary:
                if value <= last:
                    total += last - value
                else:
                    good -= 1
                    self.first = value
                    self.wary = wary = self.missing > 0
            last = value
            left -= 1
            if not left:
                if not wary:
                    total += total - (last - self.first)
                    self.first = last
                yield total / good if good else NAN, 0
                total = 0
                left = good = block
        self.sums = last, total
        self.counts = left, good
