"""Follows a drifting resting level, and stands still during events.

It does not wait for the solver's decisions, which come a lag later: so a window, a sliding window
and a stream all see the same y.
"""

from ..base import const

if False:
    from ..model import Signal

_WARM_UP = const(16)  # samples that are averaged before anything counts as an event
_HOLD = const(16)  # samples to stay frozen after an event, which bridges its pauses


class Baseline:
    """An average over `baseline` samples. After `recover` frozen samples it starts afresh."""

    def __init__(self, signal: "Signal", threshold: float, gain: float) -> None:
        self._signal, self._threshold, self._gain = signal, threshold, gain
        self.clear()

    def clear(self) -> None:
        self._high = self._low = self._recent = 0.0  # the level is high + low, before the gain
        self._seen = self._hold = self._frozen = 0

    def remove(self, coarse: float, fine: float) -> float:
        """Return the value less the baseline, times the gain."""
        if not self._seen:
            self._high, self._low = coarse, fine
        value = (coarse - self._high + (fine - self._low)) * self._gain
        if self._seen < _WARM_UP:
            self._seen += 1
            self._move(value / self._seen)
            return value - value / self._seen
        # A spike pulls no harder than twice the threshold, so that its echo does not freeze anything.
        signal, limit = self._signal, 2 * self._threshold
        step = max(-limit, min(value, limit))
        self._recent += (step - self._recent) / 4
        if (self._recent * signal.sign if signal.sign else abs(self._recent)) > 0.75 * self._threshold:
            self._hold = _HOLD
        if self._hold:
            self._hold -= 1
            self._frozen += 1
            if self._frozen == signal.recover:
                self.clear()
        else:
            self._frozen = 0
            self._seen += self._seen < signal.baseline
            # Where events have one sign, a step the other way is the baseline's to follow in full.
            self._move((value if value * signal.sign < 0 else step) / min(self._seen, signal.baseline))
        return value

    def _move(self, step: float) -> None:
        """A step too small for `high` to take stays in `low`."""
        low = self._low + step / self._gain
        high = self._high + low
        self._high, self._low = high, low - (high - self._high)
