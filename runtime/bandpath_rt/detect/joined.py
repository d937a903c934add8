"""The shortest path through the diagram of runs.py, joined once for each class.

A run of any class may start wherever a run may end.
"""

from ..base import ArtifactError, clip_limit, const
from .history import History

if False:
    from collections.abc import Iterable
    from typing import Any

    from ..artifact import Model
    from ..base import Reals
    from ..tracker import Tracker

# A path is a run that has not ended. Its places, and those of a node, are as in runs.py.
_COST = const(0)
_P = const(1)
_NODE = const(2)
_START = const(3)
_V = const(1)


class Joined(History):
    """x is zero outside the signal, so every run is alike."""

    def __init__(self, model: "Model", tracker: "Tracker", count: int) -> None:
        super().__init__(model, tracker)
        self.link = abs(model.rows[2])
        self.rested = model.root
        self.clip = model.signal.clip
        self.min_run = model.rules.states - 1 if model.rules else 1
        self.paths: list[list[list[Any]]] = [[] for _ in range(count)]  # of each class, oldest first

    def restart(self, mu: float) -> None:
        self.limit = clip_limit(self.clip, mu)
        self.price = mu * (self.link or 1)
        self.cost = 0.0  # of the best path to the newest boundary,
        self.last = 0  # and its last label
        self.resting = 0.0  # the cost of the best path that ends in background
        self.close()
        self.forget()

    def step(self, row: "Reals") -> None:
        i = len(self.held)
        latest = i + 1 - self.min_run  # a run that began there, or before, may end after this block
        self.resting = least = (
            self.cost - self.price
        )  # background is spared mu, in place of all runs paying it
        began = i
        best = label = 0
        for paths in self.paths:
            y = row[label]
            y = self.limit if y > self.limit else y if y > 0.0 else 0
            label += 1
            if label != self.last:  # no y is negative, so one run is never worse than its two halves
                paths.append([self.cost, 0, self.rested, i])
            for path in paths:
                cost, p, (weight, _, path[_NODE]), start = path
                if rest := y + p if p and self.link else y:
                    path[_P] = p = rest * weight
                    path[_COST] = cost = cost - rest * p
                else:
                    path[_P] = 0
                if start <= latest and cost < least:
                    least = cost
                    began = start
                    best = label
            self._prune(paths, latest)
        self.add(row, began, best)
        self.last = best
        if not -32 * self.price <= least <= 0.0:  # single precision would lose the differences
            if least - least:
                raise ArtifactError("the artifact is invalid: its numbers do not fit together")
            for paths in self.paths:
                for path in paths:
                    path[_COST] -= least
            self.resting -= least
            least = 0.0
        self.cost = least

    def _prune(self, paths: "list[list[Any]]", latest: int) -> None:
        """An older run pulls the next x harder, and may end sooner. That x lies between 0 and the limit."""
        j = len(paths) - 1
        while j > 0:
            older, younger = paths[j - 1], paths[j]
            if older[_COST] <= younger[_COST]:
                del paths[j]
            elif younger[_START] <= latest:
                slope = 2 * self.link * (older[_P] - younger[_P])
                bend = (older[_NODE][_V] - younger[_NODE][_V]) * self.limit
                if older[_COST] - younger[_COST] >= (slope + bend) * self.limit:
                    del paths[j - 1]
            j -= 1

    def y_of(self, held: "Reals", label: int) -> float:
        return held[label - 1]

    def runs(self) -> "Iterable[tuple[int, int]]":
        for j in range(len(self.paths)):
            for path in self.paths[j]:
                yield j + 1, path[_START]

    def move(self, count: int) -> None:
        for paths in self.paths:
            for path in paths:
                if path[_START] >= -self.min_run:
                    path[_START] -= count

    def keep(self, wanted: int) -> None:
        label = 0
        for paths in self.paths:
            label += 1
            paths[:] = [path for path in paths if self.first_label(label, path[_START]) == wanted]

    def close(self) -> None:
        for paths in self.paths:
            paths.clear()

    def odds(self) -> list[float]:
        """A block at even odds costs about mu, and 1 more in log-odds saves about half of that."""
        lowest = [min([path[_COST] for path in paths] or [1e30]) for paths in self.paths]
        return [(self.resting - cost) * 2 / (self.price or 1) for cost in [self.resting] + lowest]
