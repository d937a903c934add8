"""The envelopes of the mean and of the RMS. Sums count from a block's first sample, so they stay small."""

from ..base import const

if False:
    from collections.abc import Callable, Iterable, Iterator

    from ..interface import Blocks
    from ..model import Signal

_RMS = const(1)  # of the schema's Envelope


def make(signal: "Signal") -> "Callable[[bool], Blocks]":
    block, rms = signal.block, signal.envelope == _RMS

    def start(afresh: bool) -> "Blocks":
        first = total = squares = 0.0
        left, good = block, 0

        def blocks(values: "Iterable[float]") -> "Iterator[tuple[float, float]]":
            nonlocal first, total, squares, left, good
            for value in values:
                if value == value:
                    if good:
                        value -= first
                        total += value
                        if rms:
                            squares += value * value
                    else:
                        first, total, squares = value, 0, 0
                    good += 1
                left -= 1
                if left:
                    continue
                mean = total / good if good else 0
                if rms and good:  # it is the size of the mean, and a little more for the variance
                    if first + mean < 0:
                        first, mean = -first, -mean
                    size, variance = first + mean, squares / good - mean * mean
                    if variance > 0:
                        mean += variance / ((size * size + variance) ** 0.5 + size)
                yield first if good else float("nan"), mean
                left, good = block, 0

        return blocks

    return start
