"""Viterbi's algorithm over a chain of parts for each class: the diagram for lam = 0, with an automaton on it.

An event pays `entry`, and passes its class's parts in order, each for a block or more. In each block it pays
the threshold less its part's y. Background pays nothing. All are whole numbers, so every kernel agrees.
"""

from ..base import const
from .history import History

if False:
    from collections.abc import Iterable

    from ..artifact import Classes, Model
    from ..tracker import Tracker

_ONE = const(128)  # a y of 1, which is 4 in log-odds
_NONE = const(1 << 29)  # the cost of a part that no path is in
_LIMIT = const(1 << 20)


class Viterbi(History):
    """Keeps the best path into each part: its cost above the best whole path's, and its event's start."""

    def __init__(self, model: "Model", tracker: "Tracker", classes: "Classes") -> None:
        super().__init__(model, tracker)
        self.parts = classes.parts
        self.entry = classes.entry
        self.costs = [_NONE] * len(classes.constants)
        self.starts = [0] * len(classes.constants)

    def restart(self, mu: float) -> None:
        self.threshold = min(int(mu**0.5 * _ONE + 0.5), _LIMIT)
        self.resting = 0  # the cost of the best path that ends in background
        self.close()
        self.forget()

    def step(self, row: list[int]) -> None:
        costs, starts, parts, threshold = self.costs, self.starts, self.parts, self.threshold
        i = began = len(self.held)
        least = best = label = j = 0
        while j < len(costs):
            label += 1
            cost = self.entry  # of coming from the part before
            start = i
            stop = j + parts
            while j < stop:
                staying = costs[j]
                first = starts[j]
                if cost < staying:
                    starts[j] = start
                    costs[j] = cost + threshold - row[j]
                elif staying < _NONE:
                    costs[j] = staying + threshold - row[j]
                cost = staying
                start = first
                j += 1
            if costs[j - 1] < least:
                least = costs[j - 1]
                began = starts[j - 1]
                best = label
        self.resting = -least
        if least:
            self.costs = [cost - least if cost < _NONE else cost for cost in costs]
        self.add(max(row), began, best)

    def y_of(self, held: int, label: int) -> float:
        return held / _ONE

    def runs(self) -> "Iterable[tuple[int, int]]":
        parts, starts = self.parts, self.starts
        return [(j // parts + 1, starts[j]) for j in range(len(starts)) if self.costs[j] < _NONE]

    def move(self, count: int) -> None:
        self.starts = [start - count if start >= 0 else start for start in self.starts]

    def keep(self, wanted: int) -> None:
        for j in range(len(self.costs)):
            if self.costs[j] < _NONE and self.first_label(j // self.parts + 1, self.starts[j]) != wanted:
                self.costs[j] = _NONE

    def close(self) -> None:
        self.costs = [_NONE] * len(self.costs)

    def odds(self) -> list[float]:
        lowest = [min(self.costs[j : j + self.parts]) for j in range(0, len(self.costs), self.parts)]
        return [-4 * cost / _ONE for cost in [self.resting] + lowest]
