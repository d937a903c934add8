"""The second look: an event that has ended is compared with templates of its class. See the schema."""

from ..base import const, reals
from .confidence import Confident

if False:
    from collections.abc import Iterable
    from typing import Any

    from ..artifact import Classes, Signal
    from ..base import Event, Reals

_STRETCHES = const(8)
_TEMPLATES = const(4)  # of each class


class Matching(Confident):
    """Keeps the outline of each recent block in a ring, which reaches back to the longest event's start."""

    def __init__(self, signal: "Signal", classes: "Classes", block: int, events: "list[Event]", lag: int):
        super().__init__(signal, classes, block, events)
        self.rows = max(classes.longest) + signal.join + lag + 2
        self.ring = bytearray(self.rows * classes.outline)
        self.head = 0
        self.newest = 0  # the place at which the block before the head ends

    def watched(self, rows: "Iterable[Any]", held: int) -> "Iterable[Any]":
        ring, width = self.ring, self.classes.outline
        self.newest = self.place + held * self.block
        for row in rows:
            at = self.head * width
            for j in range(width):
                ring[at + j] = row[j - width]
            self.head = (self.head + 1) % self.rows
            self.newest += self.block
            yield row

    def confidence(self, margin: float) -> float:
        classes = self.classes
        length = (self.last - self.first) // self.block
        if length > classes.longest[self.label - 1]:
            return -1
        cells = self._cells(self.head - (self.newest - self.first) // self.block, length)
        size = _centre(cells, classes.centring)
        best = -size
        at = (self.label - 1) * _TEMPLATES * len(cells)
        for _ in range(_TEMPLATES):
            product = 0.0
            for cell in cells:
                product += cell * classes.templates[at]
                at += 1
            best = max(best, product / 127)
        confidence = super().confidence((best / size + 0.4 * margin) / 1.4)
        return confidence if confidence >= classes.min_confidence + self.level else -1

    def _cells(self, first: int, length: int) -> "Reals":
        """Return each feature's mean in each stretch. A stretch is `length` eighths of a block."""
        classes, ring, width = self.classes, self.ring, self.classes.outline
        cells = reals(width * _STRETCHES)
        for j in range(len(cells)):
            feature, piece = j // _STRETCHES, j % _STRETCHES * length
            stop = piece + length
            total = 0
            while piece < stop:
                count = min(_STRETCHES - piece % _STRETCHES, stop - piece)
                total += count * ring[(first + piece // _STRETCHES) % self.rows * width + feature]
                piece += count
            line = classes.taps[feature]
            cells[j] = classes.lows[line] + total / length / (classes.gains[line] or 1)
        return cells


def _centre(cells: "Reals", shares: "Reals") -> float:
    """Centre them in place, and return their length."""
    width = len(cells) // _STRETCHES
    mean = sum(cells) / len(cells)
    by_feature = [sum(cells[j : j + _STRETCHES]) / _STRETCHES for j in range(0, len(cells), _STRETCHES)]
    squares = 1e-12
    for stretch in range(_STRETCHES):
        places = range(stretch, len(cells), _STRETCHES)
        shared = mean + shares[1] * (sum([cells[j] for j in places]) / width - mean)
        for j in places:
            cells[j] -= shared + shares[0] * (by_feature[j // _STRETCHES] - mean)
            squares += cells[j] * cells[j]
    return squares**0.5  # type: ignore[no-any-return]
