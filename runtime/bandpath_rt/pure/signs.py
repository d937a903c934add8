"""Switches off the samples of a run whose x has the wrong sign, where k = 1.

Eliminating forward leaves each x as a + b * (the next x), with b fading. A sample waits until the
next x can no longer change its sign, and at most for the lag.
"""

if False:
    from collections.abc import Callable, Sequence

    from ..interface import Sink
    from ..model import Row


def make(
    lag: int, mu: float, limit: float, rows: "Row", sign: int, sink: "Sink", doubts: list[int]
) -> "tuple[Sink, Callable[[bool], None]]":
    first, diagonal, link, tie = rows
    waiting: list[list[float]] = []  # [a, b, y] of each
    pivot, p = first, 0.0
    floor = largest = 2 * mu**0.5

    def take(marks: "Sequence[int]", ys: list[float]) -> None:
        nonlocal pivot, p, largest
        for on, y in zip(marks, ys):
            if on:
                value, factor = (max(-limit, min(y, limit)) - p) / pivot, -link / pivot
                pivot, p, largest = diagonal + link * factor, link * value, max(largest, abs(y))
                waiting.append([0, 1, y])
                for sample in waiting:
                    sample[0] += sample[1] * value
                    sample[1] *= factor
                box = min(32 * largest, limit)
            else:
                pivot, p, largest, box = diagonal, 0, floor, 0
                waiting.append([0, 0, y])
            while waiting:
                a, b, y = waiting[0]
                if box and abs(a) < b * box:
                    if len(waiting) <= lag:
                        break
                    doubts[0] += 1
                del waiting[0]
                sink([a * sign > 0], [y])

    def end(decide: bool) -> None:
        nonlocal pivot, p, largest
        slack = tie - (diagonal - pivot)  # the next x is free to follow the last
        for a, b, y in waiting if decide else ():
            sink([(a - b * p / slack if slack > 0 else a) * sign > 0], [y])
        pivot, p, largest = first, 0, floor
        waiting.clear()

    return take, end
