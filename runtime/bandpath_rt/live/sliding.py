"""The sliding window: the latest samples, solved afresh but for what cannot have changed."""

from ..base import MAX_SAMPLE, reals
from ..checks import checked_mu, whole
from ..solver import Result
from .preprocess import Preprocessor

if False:
    from typing import Any

    from ..solver import Solver
    from .events import SlidingEvents


class Sliding:
    """Made by `Solver.sliding`. It returns the same Result each time, brought up to date."""

    def __init__(self, solver: "Solver", mu: float | None, hop: int) -> None:
        if not solver._model.taps:
            raise ValueError("a sliding window needs a filter's artifact, not a matrix's")
        self.mu, self.window = checked_mu(solver, mu), solver.window
        self.hop = whole("hop", hop, 1, 1_000_000)
        self._signal, self._level, self._kernel = solver._model.signal, solver.level, solver._kernel
        self._x, self._z = reals(self.window), bytearray(self.window)
        self._y = reals(self.window + self.hop)  # the window, then the samples that have come since
        self._result = Result(memoryview(self._x), memoryview(self._z), 0.0, 0)
        self._restart()

    def _restart(self) -> None:
        self._front = Preprocessor(self._signal, self._level, self.mu)
        self._idle = self._front.idle
        self._held, self._last = self.hop, len(self._y) - 1
        if self._kernel.name == "python":
            from ..pure.slide import slider
        else:
            slider = type(self._kernel).slider
        self._slide = slider(self._kernel, self._y, self._x, self._z, self.mu)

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
        from .events import SlidingEvents

        return SlidingEvents(self, sign, join, min_above, lag)
