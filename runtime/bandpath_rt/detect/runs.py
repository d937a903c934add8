"""The detector's decisions where k = 1 and the only constraint is a minimum run: solver/runs.py, without end.

A decision is passed on as soon as all paths agree on it. The oldest sample can wait only for the lag. If it
is still in dispute then, one of two things happens, and no path is lost in either.

- If the dispute is over a run that goes on, and no event waits to be reported, the tracker takes the sample
  as on, tentatively. So a weak run becomes an event however long it takes to pay for its edges.
- Otherwise the best path decides, and that counts as unproven.
"""

from ..base import clip_limit, const
from ..solver.runs import Runs

if False:
    from collections.abc import Iterator

    from ..artifact import Model
    from ..signal import Values
    from ..solver.runs import Step
    from ..tracker import Tracker

_COST = const(0)  # in a path
_START = const(3)
_LOUD = const(15)  # times sqrt(mu): beyond that, nodes are computed


class RunDecider(Runs):
    """A decider: see loop.py."""

    def __init__(self, model: "Model", tracker: "Tracker") -> None:
        Runs.__init__(self, model)
        signal = model.signal
        self.clip = signal.clip
        self.lag = self.delay = model.lag
        self.doubts = 0
        # For each undecided sample. They start at full length: later a board's heap may have no such gap.
        self.held = [0.0] * (model.lag + 1)  # its y
        self.ended = [0] * (model.lag + 1)
        self.offs = [0] * (model.lag + 1)  # how many paths are off there
        self.marks = bytearray(model.lag + 1)  # whether none is

        self.tracker = tracker
        tracker.min_run = self.min_run or 1  # unproven decisions may come from different paths
        self.take = tracker.take
        self.reach = self.signs = None
        if not 0 < signal.clip <= 8:  # a wider clip is a poor box
            from .reach import Reach

            self.reach = Reach(model)
            self.delay += self.reach.lag
        if signal.sign:
            from .signs import Signs

            self.signs = Signs(model, tracker)
            self.delay += self.signs.lag
            self.take = self.signs.take

    def unproven(self) -> int:
        reach, signs = self.reach, self.signs
        return self.doubts + (reach.unproven if reach else 0) + (signs.unproven if signs else 0)

    def restart(self, mu: float) -> None:
        limit = clip_limit(self.clip, mu)
        self.numbers = -limit, limit, mu * self.unit, _LOUD * mu**0.5
        self.begin(mu, True)
        self.tracker.withdraw()
        del self.held[:]
        self.offs[:] = [0] * (self.lag + 1)
        for part in (self.reach, self.signs):
            if part:
                part.restart(mu, limit)

    def process(self, ys: "Values") -> None:
        self.advance(self._steps(self.reach.process(ys) if self.reach else ys))
        self._settle()

    def _steps(self, ys: "Values") -> "Iterator[Step]":
        """x is a weighted mean of y, so it lies within the clip, or else within the box of reach.py."""
        held, paths, reach, lag = self.held, self.paths, self.reach, self.lag
        floor, limit, price, loud = self.numbers
        box = limit
        is_tabled = box <= loud
        most = lag + 2
        count = len  # a local name is the quickest for a board to find
        for y in ys:
            if reach:
                box = reach.box
                is_tabled = box <= loud
            held.append(y)
            yield limit if y > limit else floor if y < floor else y, price, 0, box, is_tabled
            if count(paths) > most:  # C has room for no more. Only a lag that is far too short leads here
                del paths[0 if paths[0][_COST] > paths[1][_COST] else 1]
                self.doubts += 1
            if count(held) > lag:
                self._settle()

    def _settle(self) -> None:
        """Pass on the decisions that all paths share, and the oldest in any case if the lag is used up."""
        paths, ended, offs, marks, tracker = self.paths, self.ended, self.offs, self.marks, self.tracker
        agreed = i = len(ended)
        everyone = len(paths)
        for _, _, _, start in paths:
            if start > 0:
                offs[start - 1] += 1
        votes = 0
        while i:
            i -= 1
            later = votes
            marks[i] = not (votes := offs[i])
            if votes:
                offs[i] = 0
                if votes < everyone:
                    agreed = i
                if (before := i - ended[i]) > 0:
                    offs[before - 1] += votes
        tentative = 0
        if not agreed:
            if len(ended) <= self.lag:
                return
            agreed = 1
            # All paths that are off at a sample share what lies before it, so then none changes at the next.
            if votes == later and not ended[1] and (tracker.tentative or tracker.first < 0):
                tentative = tracker.tentative + 1
                marks[0] = 1
            else:
                self.doubts += tracker.tentative + 1
                i = self.best()[_START] - 1
                while i > 0:
                    i -= 1 + ended[i]
                marks[0] = i < 0
        self._pass_on(marks[:agreed], tentative)

    def _pass_on(self, marks: bytearray, tentative: int) -> None:
        """The first decision also holds for the tentative ones before it."""
        count, held, tracker = len(marks), self.held, self.tracker
        if tracker.tentative and not marks[0]:
            self.take(marks[:1], held)
            tracker.withdraw()
            self.take(marks[1:], held[1:])
        else:
            tracker.tentative = tentative
            self.take(marks, held)
        del held[:count], self.ended[:count]
        oldest = -self.min_run
        for path in self.paths:
            if (start := path[_START]) >= oldest:
                path[_START] = start - count

    def finish(self) -> None:
        if self.reach:
            self.advance(self._steps(self.reach.held))
        self.end()
        self.paths = [self.best()]
        self._settle()
        if self.signs:
            self.signs.finish()
