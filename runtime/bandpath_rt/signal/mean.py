"""The envelopes "mean" and "rms"."""

from ..base import NAN
from . import Stage

if False:
    from . import Pairs, Values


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
