"""Events from the (x, z) of a stream or a sliding window, each reported once."""

from ..tracker import Tracker
from .judge import Judge

if False:
    from collections.abc import Iterable
    from typing import Any, Protocol

    from ..base import Event
    from ..interface import Decision
    from .preprocess import Preprocessor

    class Decisions(Protocol):
        """Gives a decision for each y, in order. A restart forgets what is held, and follows a flush."""

        def push(self, y: float) -> Iterable[Decision]: ...
        def flush(self) -> Iterable[Decision]: ...
        def restart(self) -> None: ...


class Events:
    """Made by `Stream.events` and `Sliding.events`. A filter that is None is the artifact's.

    After an exception, what was held is lost, and it goes on from the start of the next block.
    """

    def __init__(
        self,
        front: "Preprocessor",
        decisions: "Decisions",
        delay: int,
        sign: int | None,
        join: int | None,
        min_above: int | None,
    ) -> None:
        from ..checks import whole

        if front.started:
            raise ValueError("ask for events before the first sample is pushed")
        # With no rules: a piece that the sign cuts from a run is an event here, however short it is.
        self._tracker = tracker = Tracker(front.signal, None, 1, [])
        tracker.threshold = front.mu**0.5
        if sign is not None:
            tracker.sign = whole("sign", sign, -1, 1)
        if join is not None:
            tracker.join = whole("join", join, 0, 10**9)
        if min_above is not None:
            tracker.min_above = whole("min_above", min_above, 0, 10**9)
        self._front = front
        self._decisions = decisions
        self._judge = Judge(tracker, delay)
        self._seen = self._lost = 0  # their sum counts the raw samples
        self._ready = True

    @property
    def start(self) -> int | None:
        """Where the running event began, or None."""
        return self._tracker.start()

    def push(self, sample: "Any") -> "list[Event]":
        """Take a raw sample, and return the events that have ended: usually none."""
        seen = self._seen
        try:
            if self._ready or self._restart():
                y = self._front.push(sample)
                if y is not None:
                    self._take(y, self._front.unclipped)
            self._seen = seen + 1
        except BaseException as error:
            if type(error) is not ValueError:  # which refuses a sample before it is taken
                self._ready = False
                self._seen = seen
                self._lost += 1
            raise
        return self._ended() if self._tracker.events else []

    def flush(self) -> "list[Event]":
        """End the signal, and return the remaining events."""
        was_ready = self._ready
        self._ready = False
        self._seen = self._lost = 0
        ys = self._front.finish()
        if was_ready:
            for y in ys:
                self._take(self._front.clipped(y), y)
            for x, z in self._decisions.flush():
                self._judge.take(x, z)
        self._restart()
        return self._ended()

    def _take(self, y: float, unclipped: float) -> None:
        self._judge.remember(unclipped)
        for x, z in self._decisions.push(y):
            self._judge.take(x, z)

    def _restart(self) -> bool:
        """Go on, if a block starts here."""
        place, inside = divmod(self._seen + self._lost, self._front.signal.block)
        if not inside:
            self._front.chain.restart()
            self._decisions.restart()
            self._judge.restart()
            self._tracker.restart(place)
            self._ready = True
        return self._ready

    def _ended(self) -> "list[Event]":
        events = self._tracker.events[:]
        self._tracker.events.clear()
        return events
