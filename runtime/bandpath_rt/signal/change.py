"""The envelope of the mean absolute change."""

if False:
    from collections.abc import Callable, Iterable, Iterator

    from ..interface import Blocks
    from ..model import Signal


def make(signal: "Signal") -> "Callable[[bool], Blocks]":
    block, missing, nan = signal.block, signal.missing, float("nan")

    def start(afresh: bool) -> "Blocks":
        last, total, left, good, first, wary = nan, 0.0, block, block, nan, True

        def blocks(values: "Iterable[float]") -> "Iterator[tuple[float, float]]":
            nonlocal last, total, left, good, first, wary
            for value in values:
                if value > last:
                    total += value - last
                elif wary:
                    if value <= last:
                        total += last - value
                    else:
                        good, first, wary = good - 1, value, bool(missing)
                last = value
                left -= 1
                if not left:
                    if not wary:  # with no NaN to come, the falls follow from the rises
                        total, first = total + (total - (last - first)), last
                    yield total / good if good else nan, 0
                    total = 0
                    left = good = block

        return blocks

    return start
