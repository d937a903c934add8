"""From decisions, one sample at a time, to events."""

from math import sqrt

from ..checks import whole

if False:
    from typing import Any, TypeAlias

    Event: TypeAlias = tuple[int, int, float]


class Tracker:
    """Finds (start, end, peak). A filter that is None is taken from the artifact."""

    def __init__(
        self,
        signal: "tuple[Any, ...]",
        mu: float,
        sign: int | None = None,
        join: int | None = None,
        min_above: int | None = None,
    ) -> None:
        self._sign = signal[10] if sign is None else whole("sign", sign, -1, 1)
        self._join = signal[11] if join is None else whole("join", join, 0, 10**9)
        self._needed = signal[12] if min_above is None else whole("min_above", min_above, 0, 10**9)
        self._threshold = sqrt(mu)
        self.index = 0  # of the next sample
        self.first = self.end = -1  # of the running event, whether or not it will pass the filters
        self._peak = self._gap_peak = 0.0
        self._above = 0

    @property
    def start(self) -> int | None:
        """Where the running event began, from the moment that it is sure to be reported."""
        return self.first if self.first >= 0 and self._above >= self._needed else None

    def add(self, x: float, z: int, y: float) -> "Event | None":
        """Take the next sample, y unclipped. Return the event that it shows to be over, if any."""
        i = self.index
        self.index += 1
        if z and (not self._sign or x * self._sign > 0):
            if self.first < 0:
                self.first, self._peak, self._gap_peak, self._above = i, 0.0, 0.0, 0
            self._peak = _larger(_larger(self._peak, self._gap_peak), y)
            self.end = i + 1
            if self._above < self._needed and (y * self._sign or abs(y)) > self._threshold:
                self._above += 1
        elif self.first >= 0:
            if i - self.end >= self._join:
                return self.close()
            self._gap_peak = _larger(self._gap_peak, y)
        return None

    def close(self) -> "Event | None":
        """End the running event, and return it if it passes the filters."""
        start, self.first = self.start, -1
        return None if start is None else (start, self.end, self._peak)


def _larger(a: float, b: float) -> float:
    return b if abs(b) > abs(a) else a
