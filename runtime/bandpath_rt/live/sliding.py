"""The sliding window: the latest samples, solved afresh but for what cannot have changed."""

from ..base import MAX_SAMPLE, reals
from ..checks import checked_mu, whole
from ..result import Result
from .preprocess import Preprocessor

if False:
    from collections.abc import Callable
    from typing import Any

    from ..base import Event
    from ..interface import Windows
    from ..model import Model


class Sliding:
    """Made by `Solver.sliding`. It returns the same Result each time, brought up to date."""

    def __init__(self, model: "Model", windows: "Windows", mu: float | None, level: float, hop: int) -> None:
        if not model.taps:
            raise ValueError("a sliding window needs a filter's artifact, not a matrix's")
        self.mu, self.window = checked_mu(mu), windows.size
        self.hop = whole("hop", hop, 1, 1_000_000)
        self._signal, self._windows = model.signal, windows
        self._front = Preprocessor(model.signal, level, self.mu)
        self._idle = self._front.idle
        self._remember: Callable[[float], None] | None = None  # is told each y before the clip
        self._x, self._z = reals(self.window), bytearray(self.window)
        self._y = reals(self.window + self.hop)  # the window, then the samples that have come since
        self._result = Result(memoryview(self._x), memoryview(self._z), 0.0, 0)
        self._restart()

    def _restart(self) -> None:
        self._held, self._last = self.hop, len(self._y) - 1
        self._slide = self._windows.slider(self._y, self._x, self._z, self.mu)

    def push(self, sample: "Any") -> Result | None:
        """Take a raw sample. Return a result once the window is full, and then every `hop` samples."""
        if not (self._idle and isinstance(sample, float) and abs(sample) <= MAX_SAMPLE):
            sample = self._front.push(sample)
            if sample is None:
                return None
            if self._remember:
                self._remember(self._front.unclipped)
        held = self._held
        self._y[held] = sample
        if held < self._last:
            self._held = held + 1
            return None
        self._held, result = self.window, self._result
        result.objective, result.dropped = self._slide()
        return result

    def events(
        self,
        sign: int | None = None,
        join: int | None = None,
        min_above: int | None = None,
        lag: int | None = None,
    ) -> "SlidingEvents":
        """Return an object to push samples into instead, which gives events.

        A sample is judged by the first window that reaches `lag` samples past it.
        """
        return SlidingEvents(self, sign, join, min_above, lag)


class SlidingEvents:
    """Made by `Sliding.events`."""

    def __init__(
        self, sliding: Sliding, sign: int | None, join: int | None, min_above: int | None, lag: int | None
    ) -> None:
        from .events import Judge

        room = sliding.window - sliding.hop
        if room < 0:
            raise ValueError("a hop longer than the window skips samples, so it gives no events")
        if sliding._front.started or sliding._held != sliding.hop:
            raise ValueError("ask for events before the first sample is pushed")
        self._judge = Judge(sliding._signal, sliding.mu, sliding.window + sliding.hop, sign, join, min_above)
        self._lag = min(32, room // 2) if lag is None else whole("lag", lag, 0, room)
        self._sliding = sliding
        sliding._idle, sliding._remember = False, self._judge.remember

    @property
    def start(self) -> int | None:
        """Where the running event began, or None."""
        return self._judge.start()

    def push(self, sample: "Any") -> "list[Event]":
        """Take a raw sample, and return the events that have ended: usually none."""
        sliding = self._sliding
        return self._judge.take(self._pairs(sliding.window, self._lag)) if sliding.push(sample) else []

    def flush(self) -> "list[Event]":
        """End the signal, and return the remaining events."""
        sliding, events = self._sliding, []
        sliding._idle = True  # these have been through the front end
        for y in sliding._front.end():
            self._judge.remember(y)
            events += self.push(float(sliding._front.clipped(y)))
        sliding._idle = False
        n = min(self._judge.count, sliding.window)
        if n:
            sliding._y[:n] = sliding._y[sliding._held - n : sliding._held]
            sliding._windows.solve(sliding._y, n, sliding.mu, None, sliding._x, sliding._z)
        sliding._restart()
        return events + self._judge.finish(self._pairs(n, 0))

    def _pairs(self, n: int, lag: int) -> list[tuple[float, int]]:
        """Return what the latest window of n says of the samples not yet judged."""
        x, z, judge = self._sliding._x, self._sliding._z, self._judge
        if judge.count - judge.judged > n:  # solves have failed, and samples have left the window
            judge.give_up(judge.count - n)
        return [(x[i], z[i]) for i in range(judge.judged - judge.count + n, n - lag)]
