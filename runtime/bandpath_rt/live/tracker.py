"""From decisions to events."""

if False:
    from collections.abc import Sequence

    from ..base import Event
    from ..interface import Tracker


def make(
    events: "list[Event]", threshold: float, sign: int, join: int, min_above: int, length: int, block: int
) -> "Tracker":
    """Events are appended to the list. A decision stands for a block of samples.

    Runs at most `join` decisions apart are one event. It needs `length` decisions, and `min_above`
    whose y, taken with the sign, is beyond the threshold.
    """
    index, first, end, wanting = 0, -1, 0, 0  # `first` is the running event's, whether or not it will pass
    largest = size = below = peak = 0.0
    join, length = join * block, length * block

    def start() -> int | None:
        return first if first >= 0 and not wanting and end - first >= length else None

    def close(origin: int) -> None:
        nonlocal first, index
        if start() is not None:
            events.append((first, end, peak))
        first, index = -1, origin

    def take(marks: "Sequence[int]", ys: list[float]) -> None:
        nonlocal index, first, end, wanting, largest, size, below, peak
        if first < 0 and not any(marks):
            index += len(marks) * block
            return
        j = 0
        for on in marks:
            y = ys[j]
            j += 1
            if on and first < 0:
                first, wanting, largest, size, below = index, min_above, 0.0, 0.0, 0.0
            if first >= 0:
                if not below <= y <= size:  # in a gap it becomes the peak only if the event goes on
                    largest, size, below = y, abs(y), -abs(y)
                if on:
                    end, peak = index + block, largest
                    if wanting and (y * sign if sign else abs(y)) > threshold:
                        wanting -= 1
                elif index - end >= join:
                    close(index)
            index += block

    return take, close, start
