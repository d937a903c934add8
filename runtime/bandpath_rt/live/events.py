"""Events from the (x, z) of a stream or a sliding window, each reported once."""

from ..base import reals
from ..checks import whole
from . import tracker

if False:
    from typing import Any

    from ..base import Event
    from ..interface import Decision, Stream
    from ..model import Signal
    from .preprocess import Preprocessor


class Judge:
    """Keeps each y until it is decided, at most `delay` later. A filter that is None is the artifact's."""

    def __init__(
        self,
        signal: "Signal",
        mu: float,
        delay: int,
        sign: int | None,
        join: int | None,
        min_above: int | None,
    ) -> None:
        self._sign = signal.sign if sign is None else whole("sign", sign, -1, 1)
        join = signal.join if join is None else whole("join", join, 0, 10**9)
        needed = signal.min_above if min_above is None else whole("min_above", min_above, 0, 10**9)
        self._events: list[Event] = []
        self._take, self._close, self.start = tracker.make(
            self._events, mu**0.5, self._sign, join, needed, 1, 1
        )
        self._ys = reals(delay)
        self.count = self.judged = 0

    def remember(self, y: float) -> None:
        self._ys[self.count % len(self._ys)] = y
        self.count += 1

    def take(self, pairs: "list[Decision]") -> "list[Event]":
        """Return the events that these decisions end."""
        sign = self._sign
        for x, z in pairs:
            self._take([z > 0 and (not sign or x * sign > 0)], [self._ys[self.judged % len(self._ys)]])
            self.judged += 1
        events = self._events[:]
        self._events.clear()
        return events

    def give_up(self, index: int) -> None:
        """The samples before this one will never be decided."""
        self._close(index)
        self.judged = index

    def finish(self, pairs: "list[Decision]") -> "list[Event]":
        """Take the last decisions of a signal."""
        events = self.take(pairs)
        self.give_up(0)
        self.count = 0
        return events + self.take([])


class StreamEvents:
    """Made by `Stream.events`."""

    def __init__(self, front: "Preprocessor", stream: "Stream", judge: Judge) -> None:
        if front.started:
            raise ValueError("ask for events before the first sample is pushed")
        self._front, self._stream, self._judge = front, stream, judge

    @property
    def start(self) -> int | None:
        """Where the running event began, or None."""
        return self._judge.start()

    def push(self, sample: "Any") -> "list[Event]":
        """Take a raw sample, and return the events that have ended: usually none."""
        value = self._front.push(sample)
        return [] if value is None else self._take(value, self._front.unclipped)

    def _take(self, value: float, unclipped: float) -> "list[Event]":
        judge = self._judge
        judge.remember(unclipped)
        try:
            pair = self._stream.push(value)
        except BaseException:  # the stream has dropped what it held
            judge.give_up(judge.count)
            raise
        return judge.take([pair]) if pair else []

    def flush(self) -> "list[Event]":
        """End the signal, and return the remaining events."""
        try:
            events = [event for y in self._front.end() for event in self._take(self._front.clipped(y), y)]
            return events + self._judge.finish(self._stream.flush())
        finally:
            self._judge.give_up(0)
            self._judge.count = 0
