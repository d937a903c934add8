"""Viterbi's algorithm over a chain of parts for each class: the diagram for lam = 0, with an automaton on it.

An event pays `entry`, and passes its class's parts in order, each for a block or more. In each block it pays
the threshold less its part's y. Background pays nothing. All are whole numbers, so every kernel agrees.
"""

from ..base import const
from ..integers import NO_PATH, extend, integers
from .history import History

if False:
    from array import array
    from collections.abc import Iterable
    from typing import Any

    from ..artifact import Classes, Model
    from ..tracker import Tracker

_ONE = const(128)  # a y of 1, which is 4 in log-odds
_LIMIT = const(1 << 20)


class Viterbi(History):
    """Keeps the best path into each part: its cost above the best whole path's, and its event's start."""

    def __init__(self, model: "Model", tracker: "Tracker", classes: "Classes") -> None:
        super().__init__(model, tracker)
        self.parts = classes.parts
        self.entry = classes.entry
        self.is_confident = classes.min_confidence >= 0
        self.count = len(classes.constants)
        self.costs = integers(self.count + 2)  # `extend` explains the last two
        self.starts = integers(self.count + 2)

    def restart(self, mu: float) -> None:
        self.threshold = min(int(mu**0.5 * _ONE + 0.5), _LIMIT)
        self.costs[self.count] = 0
        self.close()
        self.forget()

    def process(self, ys: "Iterable[Any]") -> None:
        tracker: Any = self.tracker
        super().process(tracker.watched(ys, len(self.held)) if self.is_confident else ys)

    def step(self, row: "array[int]") -> None:
        costs, starts, count = self.costs, self.starts, self.count
        extend(costs, starts, row, count, self.parts, self.entry, self.threshold, len(self.held))
        self.add(costs[count + 1], starts[count], starts[count + 1])

    def y_of(self, held: int, label: int) -> float:
        return held / _ONE

    def runs(self) -> "Iterable[tuple[int, int]]":
        parts, costs, starts = self.parts, self.costs, self.starts
        return [(j // parts + 1, starts[j]) for j in range(self.count) if costs[j] < NO_PATH]

    def move(self, count: int) -> None:
        starts = self.starts
        for j in range(self.count):
            if starts[j] >= 0:
                starts[j] -= count

    def keep(self, wanted: int) -> None:
        for j in range(self.count):
            if self.costs[j] < NO_PATH and self.first_label(j // self.parts + 1, self.starts[j]) != wanted:
                self.costs[j] = NO_PATH

    def close(self) -> None:
        for j in range(self.count):
            self.costs[j] = NO_PATH

    def odds(self) -> list[float]:
        lowest = [min(self.costs[j : j + self.parts]) for j in range(0, self.count, self.parts)]
        return [-4 * cost / _ONE for cost in [self.costs[self.count]] + lowest]
