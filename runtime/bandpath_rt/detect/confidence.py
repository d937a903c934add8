"""A tracker that gives each event of a classifier a confidence, in place of its peak."""

from ..tracker import Tracker

if False:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from ..artifact import Classes, Signal
    from ..base import Event


class Confident(Tracker):
    """The confidence is the event's margin: how far its blocks were ahead of background, on average."""

    def __init__(self, signal: "Signal", classes: "Classes", block: int, events: "list[Event]") -> None:
        super().__init__(signal, None, block, events)
        self.classes = classes
        self.level = signal.level
        self.mean = 0.0  # of the running event's y
        self.active = 0  # its blocks, but for its gaps

    def watched(self, rows: "Iterable[Any]", held: int) -> "Iterable[Any]":
        """The network's rows pass through here, on their way to a decider that holds so many."""
        return rows

    def take(self, marks: "Sequence[int]", ys: "Sequence[float]") -> None:
        if self.first < 0 and not any(marks):
            super().take(marks, ys)
            return
        for j in range(len(marks)):
            place = self.place
            super().take(marks[j : j + 1], ys[j : j + 1])
            if marks[j] and self.first >= 0:
                self.active = 1 if self.first == place else self.active + 1
                self.mean += (ys[j] - self.mean) / self.active

    def restart(self, place: int) -> None:
        if self.start() is not None:
            self.peak = self.confidence((self.mean + self.level - 1) / self.signal.clip)
            if self.peak < 0:
                self.first = -1
        super().restart(place)

    def confidence(self, margin: float) -> float:
        """Return the running event's, or -1 if it is no event after all."""
        return max(min(margin, 1.0), 0.0)
