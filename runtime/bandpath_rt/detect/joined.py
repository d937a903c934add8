"""The shortest path through the diagram of runs.py, joined once for each class.

A run of any class may start wherever a run may end. A *boundary* counts the undecided blocks before it, and
knows the last stretch of the best path that ends there. A *label* is 0 for rest, or a class counted from 1.
"""

from ..base import ArtifactError, clip_limit, const

if False:
    from collections.abc import Iterable
    from typing import Any

    from ..artifact import Model
    from ..base import Reals
    from .tracker import Tracker

# A path is a run that has not ended. Its places, and those of a node, are as in runs.py.
_COST = const(0)
_P = const(1)
_NODE = const(2)
_START = const(3)
_V = const(1)


class Joined:
    """A decider: see loop.py. x is zero outside the signal, so every run is alike."""

    def __init__(self, model: "Model", tracker: "Tracker", count: int) -> None:
        from .diagram import band_of, chain_of

        self.link = abs(band_of(model)[2])
        self.rested = chain_of(model)
        self.tracker = tracker
        self.clip = model.signal.clip
        self.delay = model.lag
        self.min_run = model.rules.states - 1 if model.rules else 1
        self.doubts = 0
        self.paths: list[list[list[Any]]] = [[] for _ in range(count)]  # of each class, oldest first
        # For each undecided block: its y, and the length and label of the best stretch that ends with it.
        self.held: list[Reals] = []
        self.lengths: list[int] = []
        self.labels: list[int] = []

    def unproven(self) -> int:
        return self.doubts

    def restart(self, mu: float) -> None:
        self.limit = clip_limit(self.clip, mu)
        self.price = mu * (self.link or 1)
        self.cost = 0.0  # of the best path to the newest boundary,
        self.last = 0  # and its last label
        for paths in self.paths:
            paths.clear()
        del self.held[:], self.lengths[:], self.labels[:]

    def process(self, ys: "Iterable[Reals]") -> None:
        for row in ys:
            self._step(row)
            if len(self.held) > self.delay:
                self._settle()
                if len(self.held) > self.delay:
                    self._force()
        self._settle()

    def finish(self) -> None:
        for paths in self.paths:
            paths.clear()
        self._settle()

    def _step(self, row: "Reals") -> None:
        i = len(self.held)
        ripe = i + 1 - self.min_run  # a run that began there, or before, may end after this block
        least = self.cost - self.price  # rest is spared mu, in place of all runs paying it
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
                if start <= ripe and cost < least:
                    least = cost
                    began = start
                    best = label
            self._prune(paths, ripe)
        self.held.append(row)
        self.lengths.append(i + 1 - began)
        self.labels.append(best)
        self.last = best
        if not -32 * self.price <= least <= 0.0:  # single precision would lose the differences
            if least - least:
                raise ArtifactError("the artifact is invalid: its numbers do not fit together")
            for paths in self.paths:
                for path in paths:
                    path[_COST] -= least
            least = 0.0
        self.cost = least

    def _prune(self, paths: "list[list[Any]]", ripe: int) -> None:
        """An older run pulls the next x harder, and may end sooner. That x lies between 0 and the limit."""
        j = len(paths) - 1
        while j > 0:
            older, younger = paths[j - 1], paths[j]
            if older[_COST] <= younger[_COST]:
                del paths[j]
            elif younger[_START] <= ripe:
                slope = 2 * self.link * (older[_P] - younger[_P])
                bend = (older[_NODE][_V] - younger[_NODE][_V]) * self.limit
                if older[_COST] - younger[_COST] >= (slope + bend) * self.limit:
                    del paths[j - 1]
            j -= 1

    def _best_marks(self, seen: bytearray) -> bytearray:
        """Return the best path's label for each undecided block, and mark its boundaries as seen."""
        boundary = len(self.held)
        marks = bytearray(boundary)
        while boundary > 0:
            seen[boundary] = 1
            start = boundary - self.lengths[boundary - 1]
            for i in range(start if start > 0 else 0, boundary):
                marks[i] = self.labels[boundary - 1]
            boundary = start
        return marks

    def _settle(self) -> None:
        """Pass on the decisions that all paths share."""
        agreed = len(self.held)
        seen = bytearray(agreed + 1)
        marks = self._best_marks(seen)
        own = 0
        for paths in self.paths:
            own += 1
            for path in paths:
                label, start, stop = own, path[_START], agreed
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
            self.tracker.take(
                marks[:agreed], [self.held[i][marks[i] - 1] if marks[i] else 0 for i in range(agreed)]
            )
            del self.held[:agreed], self.lengths[:agreed], self.labels[:agreed]
            for paths in self.paths:
                for path in paths:
                    if path[_START] >= -self.min_run:
                        path[_START] -= agreed

    def _force(self) -> None:
        """The lag is used up: decide the oldest block as the best path does."""
        wanted = self._first_label(0, len(self.held))
        label = 0
        for paths in self.paths:
            label += 1
            paths[:] = [path for path in paths if self._first_label(label, path[_START]) == wanted]
        self.doubts += 1
        self._settle()

    def _first_label(self, label: int, start: int) -> int:
        """Return the oldest block's, on a path whose last stretch has this label and start."""
        while start > 0:
            label = self.labels[start - 1]
            start -= self.lengths[start - 1]
        return label
