"""The detector's shortest path where k = 1, and the only constraint is a minimum run.

The diagram is then a chain, with a node for each length of the current run. So the paths differ only in
where that run began: they are kept oldest first, and the youngest, with a run of 0, is the one that is off.
The sweep goes forward only, and a decision is passed on as soon as all paths agree on it.
"""

from ..base import ArtifactError, clip_limit, const

if False:
    from typing import Any, TypeAlias

    from ..artifact import Model
    from ..signal import Values
    from ..tracker import Tracker

    # A list, since a board reaches its items faster than an object's.
    Path: TypeAlias = list[Any]

# A path's start counts from the oldest undecided sample.
_COST = const(0)
_P = const(1)
_NODE = const(2)
_START = const(3)
# Its p has the sign turned, and its cost is multiplied by the unit. See diagram.py for that, and for a node,
# whose head is None where it must be computed.
_V = const(1)


class Runs:
    """A decider: see loop.py."""

    def __init__(self, model: "Model", tracker: "Tracker") -> None:
        from ..solver.nodes import band_of, chain_of, fading

        self.rows = band_of(model)
        self.unit = abs(self.rows[2]) or 1
        signal = model.signal
        self.clip = signal.clip
        self.lag = self.delay = model.lag
        self.min_run = model.rules.states - 1 if model.rules else 0
        self.rested = chain_of(model)
        self.doubts = 0
        self.box = 0.0  # x lies within +-box
        self.paths: list[Path] = []
        # For each undecided sample. They start at full length: later a board's heap may have no such gap.
        self.held = [0.0] * (model.lag + 1)  # its y
        self.ended = [0] * (model.lag + 1)  # the run that the path which is off there has just ended
        self.offs = [0] * (model.lag + 1)  # how many paths are off there
        self.marks = bytearray(model.lag + 1)  # whether none is

        self.take = tracker.take
        self.reach = self.signs = None
        if not 0 < signal.clip <= 8:  # a wider clip is a poor box
            from .reach import Reach

            self.reach = Reach(fading(model, 0.2 / 32) + 1)
            self.delay += self.reach.lag
        if signal.sign:
            from .signs import Signs

            self.signs = Signs(fading(model, 1e-5), self.rows, tracker)
            self.delay += self.signs.lag
            self.take = self.signs.take

    def unproven(self) -> int:
        return (
            self.doubts
            + (self.reach.unproven if self.reach else 0)
            + (self.signs.unproven if self.signs else 0)
        )

    def restart(self, mu: float) -> None:
        self.mu = mu
        self.limit = clip_limit(self.clip, mu)
        self.range = -self.limit, self.limit  # of y
        self._set_box(self.limit)
        self.price = mu * self.unit
        # Past these, single precision would lose the differences between costs.
        self.span = -32 * self.price, 32 * self.price
        self.paths = [[0.0, 0, [self.unit / self.rows[0], 0.0, None], 0]]
        del self.held[:], self.ended[:]
        for i in range(self.lag + 1):
            self.offs[i] = 0
        for part in (self.reach, self.signs):
            if part:
                part.restart(mu, self.limit)

    def _set_box(self, box: float) -> None:
        self.box = box
        self.width = 2 * box * self.unit if self.rows[2] else 0.0
        self.square = box * box
        # Merging errs by eps * x^2, which is too much beside a spike: then nodes are computed.
        self.calm = box <= 15 * self.mu**0.5

    def process(self, ys: "Values", are_last: bool = False) -> None:
        paths, held, ended = self.paths, self.held, self.ended
        reach, shortest, lag = self.reach, self.min_run, self.lag
        floor, limit = self.range
        bottom, span = self.span
        price, rested = self.price, self.rested
        calm, width = self.calm, self.width
        _, diagonal, link, _ = self.rows
        coupled = link != 0
        count, size = len, abs  # a local name is the quickest for a board to find
        for y in reach.process(ys) if reach and not are_last else ys:
            if reach and reach.box is not self.box:
                self._set_box(reach.box)
                calm, width = self.calm, self.width
            i = count(held)
            held.append(y)
            y = limit if y > limit else floor if y < floor else y
            ripe = i - shortest  # a run that began there, or before, may end
            least = None
            for path in paths:
                cost, p, (weight, _, head), start = path
                if (start == i or start <= ripe) and (least is None or cost <= least):
                    least = cost
                    began = start
                rest = y + p if start != i and coupled else y
                path[_P] = p = rest * weight
                path[_COST] = cost - rest * p
                if not (head and calm):
                    V = link * link * weight
                    head = [self.unit / (diagonal - V / self.unit), V, None]
                path[_NODE] = head
            # The path that is off is spared mu, in place of all others paying it.
            least -= price  # type: ignore[operator]
            ended.append(i - began)
            paths.append([least, 0, rested, i + 1])
            if not bottom <= least <= span:
                if least - least:
                    raise ArtifactError("the artifact is invalid: its numbers do not fit together")
                for path in paths:
                    path[_COST] -= least

            # Of two neighbours, drop one that is no better anywhere in the box, if the other is as free
            # to end. At rest, runs that are still too short are not worth a look.
            ripe += 1
            youngest = ripe if began == i or not shortest else i
            j = count(paths) - 1
            while j and paths[j][_START] > youngest:
                j -= 1
            while j:
                older, younger = paths[j - 1], paths[j]
                lead = older[_COST] - younger[_COST]
                sway = size(older[_P] - younger[_P]) * width
                if younger[_START] <= ripe and lead >= sway:
                    if lead >= sway + (older[_NODE][_V] - younger[_NODE][_V]) * self.square:
                        del paths[j - 1]
                elif lead <= -sway:
                    del paths[j]
                j -= 1
            if i >= lag:
                self._settle()
                if len(held) > lag:
                    self._force()
        self._settle()

    def _settle(self) -> None:
        """Pass on the decisions that all paths share."""
        paths, ended, offs, marks = self.paths, self.ended, self.offs, self.marks
        agreed = i = len(ended)
        everyone = len(paths)
        for _, _, _, start in paths:
            if start > 0:
                offs[start - 1] += 1
        while i:
            i -= 1
            marks[i] = not (votes := offs[i])
            if votes:
                offs[i] = 0
                if votes < everyone:
                    agreed = i
                if (before := i - ended[i]) > 0:
                    offs[before - 1] += votes
        if agreed:
            self.take(marks[:agreed], self.held)
            del self.held[:agreed], ended[:agreed]
            oldest = -self.min_run
            for path in paths:
                if (start := path[_START]) >= oldest:
                    path[_START] = start - agreed

    def _force(self) -> None:
        """The lag is used up: decide the oldest sample as the best path does."""
        wanted = self._first_is_off(self._best())
        self.paths[:] = [path for path in self.paths if self._first_is_off(path) == wanted]
        self.doubts += 1
        self._settle()

    def _first_is_off(self, path: "Path") -> bool:
        i: int = path[_START] - 1
        while i > 0:
            i -= 1 + self.ended[i]
        return i == 0

    def _best(self) -> "Path":
        """Return the cheapest path that may end here, and of equals the youngest."""
        best: Path = []
        for path in self.paths:
            is_short = 0 < len(self.held) - path[_START] < self.min_run
            if not is_short and (not best or path[_COST] <= best[_COST]):
                best = path
        return best

    def finish(self) -> None:
        if self.reach:
            self.process(self.reach.held, True)
        # The last sample is pulled by no next one, which is as if that one were free to follow it.
        for path in self.paths:
            if (slack := self.rows[3] - path[_NODE][_V] / self.unit) > 0:
                path[_COST] -= self.unit * path[_P] * path[_P] / slack
        self.paths = [self._best()]
        self._settle()
        if self.signs:
            self.signs.finish()
