"""Follows a drifting resting level, and stands still during events.

It does not wait for the solver's decisions, which come a lag later: so a window, a sliding window
and a stream all see the same y.
"""

_WARM_UP = 16  # samples that are averaged before anything counts as an event
_HOLD = 16  # samples to stay frozen after an event, which bridges its pauses


class Baseline:
    """An average over `length` samples. After `recover` frozen samples it starts afresh."""

    def __init__(self, length: int, recover: int, sign: int, threshold: float) -> None:
        self._length, self._recover, self._sign, self._threshold = length, recover, sign, threshold
        self._restart()

    def _restart(self) -> None:
        self._level = self._recent = 0.0
        self._seen = self._hold = self._frozen = 0

    def remove(self, value: float) -> float:
        """Return the value less the baseline."""
        if self._seen < _WARM_UP:
            self._seen += 1
            self._level += (value - self._level) / self._seen
            return value - self._level
        value -= self._level
        # A spike pulls no harder than twice the threshold, so that its echo does not freeze anything.
        limit = 2 * self._threshold
        self._recent += (max(-limit, min(value, limit)) - self._recent) / 4
        if (self._recent * self._sign if self._sign else abs(self._recent)) > 0.75 * self._threshold:
            self._hold = _HOLD
        if self._hold:
            self._hold -= 1
            self._frozen += 1
            if self._frozen == self._recover:
                self._restart()
        else:
            self._frozen = 0
            self._seen += self._seen < self._length
            # Where events have one sign, a step the other way is the baseline's to follow in full.
            step = value if value * self._sign < 0 else max(-limit, min(value, limit))
            self._level += step / min(self._seen, self._length)
        return value
