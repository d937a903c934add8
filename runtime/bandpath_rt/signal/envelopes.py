"""The stages that give one number for each block of samples."""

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


class Mean(Stage):
    """For each block, the mean or the RMS. Sums count from a block's first sample, so they stay small."""

    def __init__(self, block: int, rms: bool) -> None:
        self.block = block
        self.rms = rms
        self.restart()

    def restart(self) -> None:
        self.left = self.block
        self.good = 0
        self.first = self.total = self.squares = 0.0

    def process(self, values: "Values") -> "Pairs":
        first, total, squares = self.first, self.total, self.squares
        left, good, rms = self.left, self.good, self.rms
        for value in values:
            if value == value:
                if good:
                    value -= first
                    total += value
                    if rms:
                        squares += value * value
                else:
                    first = value
                    total = squares = 0
                good += 1
            left -= 1
            if left:
                continue
            mean = total / good if good else 0
            if rms and good:  # it is the size of the mean, and a little more for the variance
                if first + mean < 0:
                    first, mean = -first, -mean
                size = first + mean
                variance = squares / good - mean * mean
                if variance > 0:
                    mean += variance / ((size * size + variance) ** 0.5 + size)
            yield first if good else NAN, mean
            left = self.block
            good = 0
        self.first, self.total, self.squares = first, total, squares
        self.left, self.good = left, good
