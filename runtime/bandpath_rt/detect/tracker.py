"""From decisions to events, for the detector, for streams and for the host's whole solves alike."""

if False:
    from collections.abc import Sequence

    from ..artifact import Automaton, Signal
    from ..base import Event


class Tracker:
    """Appends events to a list. A decision stands for `block` places.

    Runs at most `join` decisions apart are one event. It needs `min_above` decisions whose y, taken with
    the sign, is beyond the threshold. A sign can cut a run into pieces: given rules, those keep to them too.
    """

    def __init__(
        self, signal: "Signal", rules: "Automaton | None", block: int, events: "list[Event]"
    ) -> None:
        self.sign = signal.sign
        self.join = signal.join
        self.min_above = signal.min_above
        self.min_run = 1
        if rules and signal.sign:
            self.min_run = rules.min_run
            self.join = max(signal.join, rules.min_gap - 1)
        self.block = block
        self.events = events
        self.threshold = 0.0
        self.place = 0
        self.first = -1  # of the running event, whether or not it will pass
        self.last = 0  # its end so far
        self.left = 0  # how many y beyond the threshold it still needs
        self.peak = 0.0
        self.largest = 0.0  # which in a gap becomes the peak only if the event goes on

    def start(self) -> int | None:
        """Return where the running event began, once it is sure to be reported."""
        if self.first < 0 or self.left or self.last - self.first < self.min_run * self.block:
            return None
        return self.first

    def restart(self, place: int) -> None:
        """End the running event, and go on at this place."""
        event = None if self.start() is None else (self.first, self.last, self.peak)
        self.first = -1
        self.place = place
        if event:
            self.events.append(event)

    def take(self, marks: "Sequence[int]", ys: "Sequence[float]") -> None:
        """Take final decisions, oldest first: whether each is on, and its y before the clip."""
        place, block = self.place, self.block
        if self.first < 0 and not any(marks):
            self.place = place + len(marks) * block
            return
        size = abs(self.largest)
        j = 0
        for on in marks:
            y = ys[j]
            j += 1
            if on and self.first < 0:
                self.last = place
                self.left = self.min_above
                self.first = place
                self.largest = size = 0.0
            if self.first >= 0:
                if y > size or (y < 0 and -y > size):
                    self.largest = y
                    size = abs(y)
                if on:
                    self.peak = self.largest
                    self.last = place + block
                    if self.left and (y * self.sign if self.sign else abs(y)) > self.threshold:
                        self.left -= 1
                elif place - self.last >= self.join * block:
                    self.restart(place)
            place += block
        self.place = place
