"""What the deciders with classes share: the undecided blocks, and when each becomes final.

A *boundary* counts the undecided blocks before it, and knows the last stretch of the best path to it.
A *label* is 0 for background, or a class counted from 1. A *run* is an event that has not ended.
"""

if False:
    from collections.abc import Iterable
    from typing import Any

    from ..artifact import Model
    from ..tracker import Tracker


class History:
    """A decider, as loop.py has it, once a subclass keeps the runs."""

    if False:

        def step(self, row: Any) -> None:
            """Extend each run by a block, and `add` that."""

        def y_of(self, held: Any, label: int) -> float: ...
        def runs(self) -> Iterable[tuple[int, int]]:
            """Return each one's label and start."""

        def move(self, count: int) -> None:
            """Count the runs' starts from so many blocks later."""

        def keep(self, wanted: int) -> None:
            """Drop the runs whose `first_label` is another."""

        def close(self) -> None:
            """Drop them all."""

        def odds(self) -> list[float]:
            """Return the log-odds of the best path that ends in each label, but for a constant."""

    def __init__(self, model: "Model", tracker: "Tracker") -> None:
        self.tracker = tracker
        self.delay = model.lag
        self.doubts = 0
        # For each undecided block: its y, and the length and label of the best stretch that ends with it.
        self.held: list[Any] = []
        self.lengths: list[int] = []
        self.labels: list[int] = []

    def unproven(self) -> int:
        return self.doubts

    def forget(self) -> None:
        del self.held[:], self.lengths[:], self.labels[:]

    def add(self, held: "Any", began: int, label: int) -> None:
        self.held.append(held)
        self.lengths.append(len(self.held) - began)
        self.labels.append(label)

    def process(self, ys: "Iterable[Any]") -> None:
        held, delay = self.held, self.delay
        row = None
        for row in ys:
            self.step(row)
            if len(held) <= delay:
                continue
            self._settle()
            if len(held) > delay:  # the lag is used up: decide the oldest as the best path does
                self.keep(self.first_label(0, len(self.held)))
                self.doubts += 1
                self._settle()
        if row:
            self._settle()

    def weigh(self, out: "Any") -> int:
        """Write each class's probability, and return the label in which the best path ends now."""
        odds = self.odds()
        best = max(odds)
        shares = [2.718281828 ** (each - best) if best - each < 50 else 0.0 for each in odds]
        for j in range(len(out)):
            out[j] = shares[j + 1] / sum(shares)
        return odds.index(best)

    def finish(self) -> None:
        self.close()
        self._settle()

    def first_label(self, label: int, start: int) -> int:
        """Return the oldest block's, on a path whose last stretch has this label and start."""
        while start > 0:
            label = self.labels[start - 1]
            start -= self.lengths[start - 1]
        return label

    def _best_marks(self, seen: bytearray) -> bytearray:
        """Return the best path's label for each undecided block, and mark its boundaries as seen."""
        boundary = len(self.held)
        marks = bytearray(boundary)
        while boundary > 0:
            seen[boundary] = 1
            start = boundary - self.lengths[boundary - 1]
            if label := self.labels[boundary - 1]:
                for i in range(start if start > 0 else 0, boundary):
                    marks[i] = label
            boundary = start
        return marks

    def _settle(self) -> None:
        """Pass on the decisions that all paths share."""
        agreed = len(self.held)
        seen = bytearray(agreed + 1)
        marks = self._best_marks(seen)
        for label, start in self.runs():
            stop = agreed
            while True:  # back through its stretches, until it meets a path that was compared
                i = start if start > 0 else 0
                while i < stop and i < agreed:
                    if marks[i] != label:
                        agreed = i
                    i += 1
                if start <= 0 or seen[start]:
                    break
                seen[start] = 1
                label, start, stop = self.labels[start - 1], start - self.lengths[start - 1], start
        if agreed:
            ys = [self.y_of(self.held[i], marks[i]) if marks[i] else 0 for i in range(agreed)]
            self.tracker.take(marks[:agreed], ys)
            del self.held[:agreed], self.lengths[:agreed], self.labels[:agreed]
            self.move(agreed)
