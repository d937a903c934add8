"""The envelope of the mean absolute change."""

if False:
    from collections.abc import Callable, Iterable, Iterator

    from ..interface import Blocks
    from ..model import Signal


def make(signal: "Signal") -> "Callable[[bool], Blocks]":
    block, missing, nan = signal.block, signal.missing, float("nan")

    def start(afresh: bool) -> "Blocks":
        last, total, left, good = nan, 0.0, block, block

        def blocks(values: "Iterable[float]") -> "Iterator[tuple[float, float]]":
            nonlocal last, total, left, good
            whole = not missing and last == last  # then no NaN can come
            for value in values:
                if value > last:
                    total += value - last
                elif whole or value <= last:
                    total += last - value
                else:
                    good -= 1
                last = value
                left -= 1
                if not left:
                    yield total / good if good else nan, 0
                    total = 0
                    left = good = block

        return blocks

    return start
