"""A box for x where no clip gives one: the sweep stays a few samples behind the newest.

x is a weighted mean of y whose weights fade with distance. So it stays within the largest y nearby,
and half as much again, unless a sample that is not yet seen is 32 times larger still.
"""

if False:
    from collections.abc import Callable, Iterable, Iterator


def make(
    lag: int, mu: float, limit: float, boxes: list[float], doubts: list[int]
) -> "Callable[[Iterable[float] | None], Iterator[float]]":
    """The largest y is kept for two spans, each of which covers the lag on both sides of a sample."""
    waiting: list[float] = []
    floor = older = largest = assumed = 2 * mu**0.5
    left = 0

    def delayed(ys: "Iterable[float] | None") -> "Iterator[float]":
        """Yield each y a lag late, with boxes[0] set for the one after it. With no ys, the signal ends."""
        nonlocal older, largest, assumed, left
        for y in ys or ():
            if not left:
                before, older = older, max(largest, older / 32)
                # The boxes of the span just past rest on the coming samples too.
                assumed, largest, left = 32 * min(before, older), floor, 2 * lag + 1
                boxes[0] = min(1.5 * older, limit)
            left -= 1
            size = min(abs(y), limit)
            if size > largest:
                largest, boxes[0] = size, min(1.5 * max(size, older), limit)
            if size > assumed:
                doubts[0] += 1
            waiting.append(y)
            if len(waiting) > lag:
                yield waiting.pop(0)
        if ys is None:
            older, largest, left = floor, floor, 0
            while waiting:
                yield waiting.pop(0)

    return delayed
