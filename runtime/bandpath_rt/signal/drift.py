"""The stages that take a drifting level away."""

from ..base import NAN, const
from . import Stage

if False:
    from ..artifact import Signal
    from . import Pairs, Values

_WARM_UP = const(16)  # samples that are averaged before anything counts as an event
_HOLD = const(16)  # samples to stay frozen after an event, which bridges its pauses


class Slope(Stage):
    """Each block less the one before it."""

    last = NAN, 0.0

    def process(self, values: "Pairs") -> "Pairs":
        for pair in values:
            last, self.last = self.last, pair
            yield pair[0] - last[0], pair[1] - last[1]

    def restart(self) -> None:
        self.last = NAN, 0.0


class Baseline(Stage):
    """Takes away an average that stands still during events, and applies the scale.

    It does not wait for the solver's decisions, which come a lag later: so a window, a sliding window
    and a stream all see the same y. After `recover` frozen samples it starts afresh.
    """

    def __init__(self, signal: "Signal", threshold: float, gain: float) -> None:
        self.signal = signal
        self.threshold = threshold
        self.gain = gain
        self._clear()

    def _clear(self) -> None:
        self.high = self.low = 0.0  # the level is their sum, before the gain
        self.recent = 0.0
        self.seen = self.left = self.frozen = 0

    def process(self, values: "Pairs") -> "Values":
        for coarse, fine in values:
            yield self._remove(coarse, fine) if coarse == coarse else 0.0

    def _remove(self, coarse: float, fine: float) -> float:
        if not self.seen:
            self.high, self.low = coarse, fine
        value = (coarse - self.high + (fine - self.low)) * self.gain
        if self.seen < _WARM_UP:
            self.seen += 1
            self._move(value / self.seen)
            return value - value / self.seen
        # A spike pulls no harder than twice the threshold, so that its echo does not freeze anything.
        signal = self.signal
        limit = 2 * self.threshold
        step = max(-limit, min(value, limit))
        self.recent += (step - self.recent) / 4
        if (self.recent * signal.sign if signal.sign else abs(self.recent)) > 0.75 * self.threshold:
            self.left = _HOLD
        if self.left:
            self.left -= 1
            self.frozen += 1
            if self.frozen == signal.recover:
                self._clear()
        else:
            self.frozen = 0
            if self.seen < signal.baseline:
                self.seen += 1
            # Where events have one sign, a step the other way is the baseline's to follow in full.
            self._move((value if value * signal.sign < 0 else step) / min(self.seen, signal.baseline))
        return value

    def _move(self, step: float) -> None:
        """A step too small for `high` to take stays in `low`."""
        low = self.low + step / self.gain
        high = self.high + low
        self.high, self.low = high, low - (high - self.high)
