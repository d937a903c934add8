"""The sliding window: the latest samples, solved afresh but for what cannot have changed."""

from ..base import MAX_SAMPLE, ON_BOARD, Loading, reals
from .preprocess import Preprocessor
from .result import Result, decisions, shown

if not ON_BOARD:
    from ..checks import refuse_dropped

if False:
    from collections.abc import Iterable
    from typing import Any

    from ..artifact import Model
    from ..interface import Decision, Windows
    from .events import Events


class Sliding:
    """Made by `Solver.sliding`. It returns the same Result each time, brought up to date."""

    def __init__(self, model: "Model", windows: "Windows", mu: float | None, level: float, hop: int) -> None:
        from ..checks import checked_mu, whole

        if not model.taps:
            raise ValueError("a sliding window needs a filter's artifact, not a matrix's")
        self.mu = checked_mu(mu)
        self.window = windows.size
        self.hop = whole("hop", hop, 1, 1_000_000)
        self._windows = windows
        self._model = model
        self._front = Preprocessor(model.signal, level, self.mu)
        self._idle = self._front.idle
        self._x = reals(self.window)
        self._z = decisions(self.window)
        self._y = reals(self.window + self.hop)  # the window, then the samples that have come since
        self._last = len(self._y) - 1
        self._result = Result(shown(self._x), shown(self._z), 0.0, 0)
        self._restart()

    def _restart(self) -> None:
        self._held = self.hop
        self._slide = self._windows.slider(self._y, self._x, self._z, self.mu)

    def push(self, sample: "Any") -> Result | None:
        """Take a raw sample. Return a result once the window is full, and then every `hop` samples."""
        if not (self._idle and isinstance(sample, float) and abs(sample) <= MAX_SAMPLE):
            sample = self._front.push(sample)
            if sample is None:
                return None
        held = self._held
        self._y[held] = sample
        if held < self._last:
            self._held = held + 1
            return None
        self._held = self.window
        result = self._result
        result.objective, result.dropped = self._slide()
        if not ON_BOARD and result.dropped:
            refuse_dropped(self._model, result.dropped)
        return result

    def events(
        self,
        sign: int | None = None,
        join: int | None = None,
        min_above: int | None = None,
        lag: int | None = None,
    ) -> "Events":
        """Return an object to push samples into instead, which gives events.

        A sample is judged by the first window that reaches `lag` samples past it.
        """
        room = self.window - self.hop
        if room < 0:
            raise ValueError("a hop longer than the window skips samples, so it gives no events")
        if self._held != self.hop:
            self._front.started = True  # an idle one is passed by
        with Loading():
            from ..checks import whole
            from .events import Events

            lag = min(self._model.lag, room // 2) if lag is None else whole("lag", lag, 0, room)
            return Events(self._front, SlidingDecisions(self, lag), self.window, sign, join, min_above)


class SlidingDecisions:
    """The decisions of a sliding window, for events.py."""

    def __init__(self, sliding: Sliding, lag: int) -> None:
        self._sliding = sliding
        self._lag = lag
        self._waiting = 0  # the samples that are not yet judged
        self._count = 0  # those in the window, which is not full at first

    def push(self, y: float) -> "Iterable[Decision]":
        sliding = self._sliding
        self._waiting += 1
        if self._count < sliding.window:
            self._count += 1
        sliding._y[sliding._held] = y
        if sliding._held < sliding._last:
            sliding._held += 1
            return ()
        sliding._held = sliding.window
        dropped = sliding._slide()[1]
        if not ON_BOARD:
            refuse_dropped(sliding._model, dropped)
        return self._judged(self._lag)

    def flush(self) -> "Iterable[Decision]":
        sliding, n = self._sliding, self._count
        if n:
            sliding._y[:n] = sliding._y[sliding._held - n : sliding._held]
            sliding._windows.solve(sliding._y, n, sliding.mu, None, sliding._x, sliding._z)
        return self._judged(0)

    def restart(self) -> None:
        self._waiting = self._count = 0
        self._sliding._restart()

    def _judged(self, lag: int) -> "Iterable[Decision]":
        """Yield what the latest window says of the samples that wait, but for the last `lag`."""
        while self._waiting > lag:
            i = self._count - self._waiting
            self._waiting -= 1
            yield self._sliding._x[i], self._sliding._z[i]
