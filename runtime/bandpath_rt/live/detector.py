"""The public Detector: raw samples in, events out."""

from ..base import borrow

if False:
    from typing import Any

    from ..base import Event
    from ..interface import Loop
    from ..model import Model
    from .calibrate import Calibration


class Detector:
    """Made by `bandpath_rt.detector`. Places and the delay count raw samples. Use it from one thread."""

    def __init__(self, model: "Model", kernel: str, loop: "Loop", events: "list[Event]") -> None:
        self.kernel, self.axes = kernel, len(model.signal.offset)
        self._model, self._events = model, events
        self._process, self._skip, self._status = loop

    def process(self, buffer: "Any") -> "list[Event]":
        """Take whole samples, with the axes interleaved. Return the (start, end, peak) that have ended."""
        if self._model.mu is None:
            borrow("checks", "checked_mu", None)
        if not self._process(buffer, False):
            from ..signal.buffers import mended

            self._process(mended(self._model.signal, buffer), True)
        return self.skip(0) if self._events else []

    def skip(self, count: int) -> "list[Event]":
        """Be told of lost samples. The signal ends before them, and goes on after them."""
        if type(count) is not int or not 0 <= count < 1 << 29:
            count = borrow("checks", "whole", "count", count, 0, 1 << 48)
        if count:
            self._skip(count)
        events = self._events[:]
        self._events.clear()
        return events

    def flush(self) -> "list[Event]":
        """End the signal, and return the remaining events. The next buffer starts a new one at 0."""
        self._skip(-1)
        return self.skip(0)

    def calibrate(self, buffer: "Any", sigmas: float = 2) -> "Calibration":
        """Set the level and mu from samples taken at rest. They do not count as part of the signal."""
        rest: Calibration = borrow("live.calibrate", "apply", self._model, buffer, sigmas)
        self._skip(0)
        seen = self._status()[-1]
        del self._process, self._skip, self._status  # a board may have no room for two
        self._process, self._skip, self._status = borrow(
            "opening", "reopen", self._model, self.kernel, self._events
        )
        self._skip(seen)
        return rest

    def __getattr__(self, name: str) -> "Any":
        """Five properties would cost a board more RAM."""
        names = "start", "unproven", "delay", "mu", "level"
        if name not in names:
            raise AttributeError(name)
        return (self._status()[:3] + (self._model.mu, self._model.signal.level))[names.index(name)]
