"""Events from a stream or a sliding window, each reported once."""

from ..base import reals
from ..checks import whole
from .tracker import Tracker

if False:
    from collections.abc import Iterable
    from typing import Any

    from .sliding import Sliding
    from .stream import Stream
    from .tracker import Event


class _Events:
    """Keeps the unclipped samples until they are decided, for the peaks."""

    def __init__(self, source: "Stream | Sliding", delay: int, *filters: int | None) -> None:
        self._tracker = Tracker(source._signal, source.mu, *filters)
        self._unclipped = reals(delay)
        self._count = 0

    @property
    def start(self) -> int | None:
        """Where the running event began, or None."""
        return self._tracker.start

    def _remember(self, value: float) -> None:
        self._unclipped[self._count % len(self._unclipped)] = value
        self._count += 1

    def _track(self, pairs: "Iterable[tuple[float, int]]") -> "list[Event]":
        tracker, events = self._tracker, []
        for x, z in pairs:
            event = tracker.add(x, z, self._unclipped[tracker.index % len(self._unclipped)])
            if event:
                events.append(event)
        return events

    def _finish(self, pairs: "Iterable[tuple[float, int]]") -> "list[Event]":
        events = self._track(pairs)
        last = self._tracker.close()
        self._tracker.index = self._count = 0
        return events + [last] if last else events


class StreamEvents(_Events):
    """Made by `Stream.events`."""

    def __init__(self, stream: "Stream", *filters: int | None) -> None:
        if stream._front.started:
            raise ValueError("ask for events before the first sample is pushed")
        super().__init__(stream, stream.lag + 1, *filters)
        self._stream = stream

    def push(self, sample: "Any") -> "list[Event]":
        """Take a raw sample, and return the events that have ended: usually none."""
        front = self._stream._front
        value = front.push(sample)
        if value is None:
            return []
        self._remember(front.unclipped)
        pair = self._stream._core.push(value)
        return self._track((pair,)) if pair else []

    def flush(self) -> "list[Event]":
        """End the signal, and return the remaining events."""
        return self._finish(self._stream.flush())


class SlidingEvents(_Events):
    """Made by `Sliding.events`."""

    def __init__(
        self, sliding: "Sliding", sign: int | None, join: int | None, min_above: int | None, lag: int | None
    ) -> None:
        room = sliding.window - sliding.hop
        if room < 0:
            raise ValueError("a hop longer than the window skips samples, so it gives no events")
        if sliding._front.started or sliding._held != sliding.hop:
            raise ValueError("ask for events before the first sample is pushed")
        super().__init__(sliding, sliding.window + sliding.hop, sign, join, min_above)
        self._lag = min(32, room // 2) if lag is None else whole("lag", lag, 0, room)
        self._sliding = sliding
        sliding._idle = False

    def push(self, sample: "Any") -> "list[Event]":
        """Take a raw sample, and return the events that have ended: usually none."""
        sliding = self._sliding
        held = sliding._held
        solved = sliding.push(sample)
        if solved or sliding._held != held:
            self._remember(sliding._front.unclipped)
        return self._track(self._pairs(sliding.window, self._lag)) if solved else []

    def flush(self) -> "list[Event]":
        """End the signal, and return the remaining events."""
        sliding = self._sliding
        n = min(self._count, sliding.window)
        if n:
            sliding._y[:n] = sliding._y[sliding._held - n : sliding._held]
            sliding._kernel.solve(sliding._y, n, sliding.mu, None, sliding._x, sliding._z)
        events = self._finish(self._pairs(n, 0))
        sliding._restart()
        sliding._idle = False
        return events

    def _pairs(self, n: int, lag: int) -> "Iterable[tuple[float, int]]":
        """Return what the latest window of n says of the samples not yet judged."""
        x, z = self._sliding._x, self._sliding._z
        return ((x[i], z[i]) for i in range(self._tracker.index - self._count + n, n - lag))
