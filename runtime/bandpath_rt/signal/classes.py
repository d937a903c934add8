"""From the sources to a y for each class, through a small network whose first layer is in whole numbers."""

from ..base import reals
from . import Stage

if False:
    from collections.abc import Iterable

    from ..artifact import Classes
    from ..base import Reals
    from .sources import Blocks


class ClassScores(Stage):
    """Each feature becomes a byte. y is 1, plus a class's lead over the best other one or the background."""

    def __init__(self, classes: "Classes", level: float) -> None:
        self.classes = classes
        self.level = level
        self.lead = max(classes.aheads)
        self.averages = reals(len(classes.aheads))
        self.seen = 0
        # The bytes of the blocks that wait for later ones, oldest first, and then those that are free.
        self.rows = [bytearray(len(classes.aheads)) for _ in range(self.lead + 1)]
        self.restart()

    def restart(self) -> None:
        self.known: list[bool] = []  # of each block that waits

    def process(self, values: "Blocks") -> "Iterable[Reals]":
        for pairs in values:
            if pairs:
                self._average([high + low for high, low in pairs])
            self._spread(len(self.known))
            self.known.append(pairs is not None)
            if len(self.known) > self.lead:
                row = self.rows.pop(0)
                self.rows.append(row)
                yield self._ys(row) if self.known.pop(0) else reals(len(self.classes.names))

    def drain(self, values: "Blocks") -> "Iterable[Reals]":
        """Past the end, the features stay as they are."""
        return self.process(None for _ in range(self.lead))

    def _average(self, values: list[float]) -> None:
        averages, sources = self.averages, self.classes.sources
        if self.seen < 1_000_000:
            self.seen += 1
        early = 1 / self.seen  # an average is a plain mean until it has seen enough
        j = 0
        for rate in self.classes.rates:
            if rate < early:
                rate = early
            if rate < 1.0:
                average = averages[j]
                averages[j] = average + (values[sources[j]] - average) * rate
            else:
                averages[j] = values[sources[j]]
            j += 1

    def _spread(self, newest: int) -> None:
        """Give each feature to the block that waits for it."""
        lows, gains = self.classes.lows, self.classes.gains
        averages, rows = self.averages, self.rows
        j = 0
        for ahead in self.classes.aheads:
            if ahead <= newest:
                step = (averages[j] - lows[j]) * gains[j]
                rows[newest - ahead][j] = 255 if step >= 255.0 else int(step) if step > 0.0 else 0
            j += 1

    def _ys(self, row: bytearray) -> "Reals":
        weights, outputs = self.classes.weights, self.classes.outputs
        count = len(self.classes.names)
        scores = list(outputs[:count])
        at = 0
        place = count
        for total in self.classes.biases:
            for step in row:
                total += step * weights[at]
                at += 1
            if total > 0:
                for j in range(count):
                    scores[j] += total * outputs[place + j]
            place += count
        best = second = 0.0  # the background scores 0
        for score in scores:
            if score > best:
                best, second = score, best
            elif score > second:
                second = score
        ys = reals(count)
        for j in range(count):
            ys[j] = 1 - self.level + (scores[j] - (second if scores[j] == best else best))
        return ys
