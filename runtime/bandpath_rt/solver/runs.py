"""The shortest path where k = 1 and the only constraint is a minimum run, for windows and the detector alike.

The diagram is then a chain, with a node for each length of the current run. So paths differ only in where
that run began. They are kept oldest first, and the youngest, whose run is empty, is the one that is off.

Followed by x, a path is worth cost - 2 unit p x - V x^2. Costs and V are multiplied by the unit, which is the
size of Q beside its diagonal, since that saves a product in each step.
"""

from ..base import ArtifactError, const

if False:
    from collections.abc import Iterable
    from typing import Any, TypeAlias

    from ..artifact import Model

    Path: TypeAlias = list[Any]  # a board reaches a list's items faster than an object's
    # A sample of y; its mu, times the unit; the middle and the half-width of a box that holds the next x; and
    # whether nodes are read from the table. Merging errs by eps * x^2, so beside a spike they are computed.
    Step: TypeAlias = tuple[float, float, float, float, bool]

_COST = const(0)
_P = const(1)
_NODE = const(2)  # see artifact/nodes.py
_START = const(3)  # of the run, as a place in `ended`
_V = const(1)  # in a node


class Runs:
    def __init__(self, model: "Model") -> None:
        self.rows = model.rows
        self.unit = abs(self.rows[2]) or 1.0
        self.min_run = model.rules.states - 1 if model.rules else 0
        self.root = model.root
        self.paths: list[Path] = []
        # For each sample: the length of the run that the path which is off there has just ended.
        self.ended: list[int] = []

    def begin(self, mu: float, is_first: bool) -> None:
        """Start with only zeros behind, or at the first sample of all, whose row of Q is its own."""
        # Past these costs, single precision would lose their differences.
        self.span = -32 * mu * self.unit, 32 * mu * self.unit
        node = [self.unit / self.rows[0], 0.0, None] if is_first else self.root
        self.paths = [[0.0, 0.0, node, 0]]
        del self.ended[:]

    def advance(self, steps: "Iterable[Step]") -> None:
        """Take a layer for each step. Between two steps, the caller may forget the oldest samples."""
        paths, ended, min_run = self.paths, self.ended, self.min_run
        root, unit = self.root, self.unit
        bottom, top = self.span
        _, diagonal, link, _ = self.rows
        pull = 2 * unit if link else 0.0
        is_coupled = link != 0
        last_half = reach = 0.0
        count, size = len, abs  # a local name is the quickest for a board to find
        for y, price, middle, half, is_tabled in steps:
            i = count(ended)
            latest = i - min_run  # the latest start of a run that may end here
            least = 1e37
            for path in paths:
                cost, p, (weight, _, head), start = path
                if cost <= least and (start <= latest or start == i):
                    least = cost
                    began = start
                rest = y + p if start != i and is_coupled else y
                path[_P] = p = rest * weight
                path[_COST] = cost - rest * p
                if not (head and is_tabled):
                    V = link * link * weight
                    head = [unit / (diagonal - V / unit), V, None]
                path[_NODE] = head
            # The path that is off is spared mu, in place of all others paying it.
            least -= price
            if not bottom <= least <= top:
                if not size(least) < 1e36:
                    raise ArtifactError("the artifact is invalid: its numbers do not fit together")
                for path in paths:
                    path[_COST] -= least
                least = 0.0
            ended.append(i - began)
            paths.append([least, 0.0, root, i + 1])

            # Of two neighbours, drop one that is no better anywhere in the box, if the other is as free to
            # end. While the signal is idle, runs that are too short to end are not worth a look.
            latest += 1
            j = count(paths) - 1
            if min_run:
                youngest = latest if began == i else i
                while j and paths[j][_START] > youngest:
                    j -= 1
            younger = paths[j]
            if half is not last_half:  # which the detector's clip never changes
                last_half, reach = half, pull * half
            while j:
                j -= 1
                older = paths[j]
                excess = older[_COST] - younger[_COST]  # of the older one's worth, at the middle of the box
                slope = older[_P] - younger[_P]
                if middle:
                    slope *= pull
                    bend = (older[_NODE][_V] - younger[_NODE][_V]) * middle
                    slope += bend
                    excess -= slope * middle
                    spread = size(slope + bend) * half
                else:
                    spread = size(slope) * reach
                if younger[_START] <= latest and excess >= spread:
                    if excess >= spread + (older[_NODE][_V] - younger[_NODE][_V]) * half * half:
                        del paths[j]
                        continue
                elif excess <= -spread:
                    del paths[j + 1]
                younger = older

    def best(self) -> "Path":
        """Return the cheapest path that may end here, and of equals the youngest."""
        best: Path = []
        for path in self.paths:
            is_short = 0 < len(self.ended) - path[_START] < self.min_run
            if not is_short and (not best or path[_COST] <= best[_COST]):
                best = path
        return best

    def end(self) -> None:
        """No sample pulls on the last of all, which is as if the next one were free to follow it."""
        for path in self.paths:
            if (slack := self.rows[3] - path[_NODE][_V] / self.unit) > 0:
                path[_COST] -= self.unit * path[_P] * path[_P] / slack
