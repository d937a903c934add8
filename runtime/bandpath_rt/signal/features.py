"""The weighted sum of features, in the place of an envelope.

A feature is a source, smoothed and read ahead.
"""

from ..base import borrow, const

if False:
    from collections.abc import Callable, Iterator
    from typing import Any

    from ..base import Samples
    from ..interface import Blocks
    from ..model import Features, Signal

_HOLD = const(2)  # of the schema's Missing


def make(signal: "Signal", features: "Features", lead: int) -> "Callable[[bool], Blocks]":
    gains, described, terms, warm_up, _ = features
    axes, block, missing, nan = len(gains), signal.block, signal.missing, float("nan")
    open_source = borrow("signal.source", "make", tuple(v if v % 1 else int(v) for v in signal.offset), gains)
    averages, seen = [0.0] * len(terms), 0

    def start(afresh: bool) -> "Blocks":
        nonlocal seen
        seen *= not afresh
        sources = [open_source(source) for source in described]
        sums: list[float] = []  # of the blocks that wait for later ones
        left, taken, good, warming = block, 0, False, warm_up
        last: Any = None  # the latest good sample

        def add(known: bool) -> "Iterator[tuple[float, float]]":
            sums.append(0 if known else nan)
            j, waiting = 0, len(sums)
            for _, _, low, high, ahead, weight in terms:
                value = averages[j]
                j += 1
                if ahead < waiting:
                    sums[-1 - ahead] += weight * (low if value < low else high if value > high else value)
            if waiting > lead:
                yield sums.pop(0), 0

        def blocks(samples: "Samples | None") -> "Iterator[tuple[float, float]]":
            """With no samples the signal ends, and the features stay as they are."""
            nonlocal left, taken, good, warming, last, seen
            at, size = 0, len(samples or ())
            for _ in range(lead) if samples is None else ():
                yield from add(False)
            while samples and at < size:
                count = 1 if missing else min(left, (size - at) // axes)
                part, first = samples, at
                at += count * axes
                if missing:  # a missing sample repeats the last good one
                    row = samples[first:at]
                    if sum(row) == sum(row):
                        last, good = list(row), True
                    part, first = last, 0
                if part:
                    taken += count
                    for take, _ in sources:
                        take(part, first, first + count * axes)
                left -= count
                if left:
                    continue
                values = [close(taken) for _, close in sources] if taken else [nan]
                total = sum(values)
                known = total == total and not warming and (good or not missing or missing == _HOLD)
                if known:
                    seen += seen < 1_000_000
                    j, early = 0, 1 / seen  # an average is a plain mean until it has seen enough
                    for source, rate, _, _, _, _ in terms:
                        if rate == 1 or seen == 1:
                            averages[j] = values[source]
                        else:
                            averages[j] += (values[source] - averages[j]) * (rate if rate > early else early)
                        j += 1
                warming -= warming > 0 and taken > 0
                left, taken, good = block, 0, False
                yield from add(known)

        return blocks

    return start
