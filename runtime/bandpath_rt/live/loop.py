"""The detector's loop in Python, which alone joins a front end, a decider and the tracker.

native/core/detector.c is the same in C.
"""

from array import array

from ..base import MAX_SAMPLE, ON_BOARD, borrow

if False:
    from ..base import Event, Samples
    from ..interface import Decider, Front, Loop, Tracker
    from ..model import Model


def make(model: "Model", events: "list[Event]", decider: str) -> "Loop":
    """The decider is given by the name of its module."""
    signal, mu, doubts = model.signal, model.mu or 0.0, [0]
    # A sign can cut a run into pieces, which must keep to the constraint too.
    length, gap = borrow("live.lengths", "least", model) if signal.sign and model.rules else (1, 1)
    join, block = max(signal.join, gap - 1), signal.block
    tracker: Tracker = borrow(
        "live.tracker", "make", events, mu**0.5, signal.sign, join, signal.min_above, length, block
    )
    take, close, start = tracker
    deciding: Decider = borrow(decider, "make", model, mu, take, doubts)
    decide, end_decisions, lag = deciding
    front: Front = borrow("signal.chain", "make", signal, mu, signal.level, signal.level_rest)
    ys, end_ys, lead = front
    delay, axes, seen = (lead + lag + join + 1) * block, len(signal.offset), 0
    safe = MAX_SAMPLE / max(abs(signal.scale), 1) - max(map(abs, signal.offset))
    kind_of, whole, size = type, int, len  # MicroPython looks a built-in name up by a linear search

    def process(samples: "Samples", mended: bool) -> bool:
        nonlocal seen
        kind = kind_of(samples)
        try:
            typed, count = kind is array or kind is memoryview, size(samples)
            if not (typed or kind is list) or count % axes:
                return False
            # A board's array of whole numbers cannot hold a bad one, and is not worth a look.
            if count and not (mended or (ON_BOARD and typed and kind_of(samples[0]) is whole)):
                total = sum(samples, 0.0)
                if not (
                    type(total) is float and total == total and -safe <= min(samples) <= max(samples) <= safe
                ):
                    return False
        except (TypeError, NotImplementedError, OverflowError):
            return False
        seen += count // axes
        try:
            decide(ys(samples))
        except BaseException:  # what was held is lost, and later events are still in their places
            end_ys(False)
            end_decisions(False)
            close(seen)
            raise
        return True

    def skip(count: int) -> None:
        nonlocal seen
        seen = 0 if count < 0 else seen + count
        try:
            decide(end_ys(count < 0))
            end_decisions(True)
        finally:
            end_decisions(False)
            close(seen)

    return process, skip, lambda: (start(), doubts[0], delay, seen)
