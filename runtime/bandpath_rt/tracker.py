"""From decisions to events, for the detector, for streams and for the host's whole solves alike."""

if False:
    from collections.abc import Sequence

    from .artifact import Automaton, Signal
    from .base import Event


class Tracker:
    """Appends events to a list. A decision stands for `block` places.

    Runs at most `join` decisions apart are one event. It needs `min_above` decisions whose y, taken with
    the sign, is beyond the threshold. A sign can cut a run into pieces: given rules, those keep to them too.
    A trigger's event ends as soon as it is sure. A run that begins in the hold-off after an event is
    passed over.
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
        self.signal = signal
        self.block = block
        self.events = events
        self.threshold = 0.0
        self.place = 0
        self.label = 1  # the running event's class, counted from 1
        self.free = 0  # where the hold-off ends
        self.passed_over = 0  # the label of a run that gives no event, or 0
        self.first = -1  # of the running event, whether or not it will pass
        self.last = 0  # its end so far
        self.left = 0  # how many y beyond the threshold it still needs
        self.tentative = 0  # how many of its decisions may still be withdrawn
        self.peak = 0.0
        self.largest = 0.0  # which in a gap becomes the peak only if the event goes on

    def start(self) -> int | None:
        """Return where the running event began, once it is sure to be reported."""
        is_short = self.last - self.first < self.min_run * self.block
        return None if self.first < 0 or self.left or self.tentative or is_short else self.first

    def withdraw(self) -> None:
        """The tentative decisions were not on after all."""
        if self.tentative:
            self.tentative = 0
            self.first = -1

    def restart(self, place: int) -> None:
        """End the running event, and go on at this place."""
        event: Event = ()
        if self.start() is not None:
            event = self.first, self.last, self.peak
            if self.signal.classes:
                event += (self.signal.classes.names[self.label - 1],)
            self.free = self.last + self.signal.hold_off * self.block
        if not place:
            self.free = 0
        self.first = -1
        self.passed_over = 0
        self.place = place
        if event:
            self.events.append(event)

    def take(self, marks: "Sequence[int]", ys: "Sequence[float]") -> None:
        """Take final decisions, oldest first: each one's class, or 0 for none, and its unclipped y."""
        place, block = self.place, self.block
        if self.first < 0 and not any(marks):
            self.place = place + len(marks) * block
            self.passed_over = 0
            return
        size = abs(self.largest)
        fires = self.signal.trigger
        j = 0
        for on in marks:
            y = ys[j]
            j += 1
            if not on:
                self.passed_over = 0
            elif (self.first < 0 or on != self.label) and on != self.passed_over:
                self._begin(on, place)
                size = 0.0
            if self.first >= 0:
                if y > size or (y < 0 and -y > size):
                    self.largest = y
                    size = abs(y)
                if on:
                    self.peak = self.largest
                    self.last = place + block
                    if self.left and (y * self.sign if self.sign else abs(y)) > self.threshold:
                        self.left -= 1
                    if fires and self.start() is not None:
                        self.restart(self.last)
                        self.passed_over = on
                elif place - self.last >= self.join * block:
                    self.restart(place)
            place += block
        self.place = place

    def _begin(self, label: int, place: int) -> None:
        self.restart(place)
        if place < self.free:
            self.passed_over = label
        else:
            self.label = label
            self.left = self.min_above
            self.largest = 0.0
            self.first = self.last = place
