"""The detector's decisions for any filter and constraint: a stream's, at the artifact's lag."""

from ..base import clip_limit, const
from ..solver.fixed_lag import Stream
from ..solver.judge import Judge

if False:
    from ..artifact import Model
    from ..signal import Values
    from ..tracker import Tracker

_FLOOR = const(64)  # the onset of an event of up to this many times sqrt(mu) is no surprise


class Lagged:
    """A decider: see loop.py."""

    def __init__(self, model: "Model", tracker: "Tracker") -> None:
        paths = min(model.paths + (model.rules.states if model.rules else 0), 65535)
        self.delay = model.lag
        self._clip = model.signal.clip
        self._stream = Stream(model, 0.0, model.lag, paths)
        self.tracker = tracker
        self._judge = Judge(tracker, model.lag + 1)

    def unproven(self) -> int:
        return self._stream.counts()[0]

    def process(self, ys: "Values") -> None:
        stream, judge = self._stream, self._judge
        limit = stream.limit
        for y in ys:
            judge.remember(y)
            if decision := stream.push(max(-limit, min(y, limit))):
                judge.take(decision[0], decision[1])

    def finish(self) -> None:
        for x, z in self._stream.flush():
            self._judge.take(x, z)

    def restart(self, mu: float) -> None:
        self._stream.tune(mu, _FLOOR, clip_limit(self._clip, mu))
        self._judge.restart()
