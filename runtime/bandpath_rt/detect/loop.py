"""The detector's loop in Python, which alone joins the front end, a decider and the tracker.

See interface.py. native/core/detector.c is the same in C.
"""

from ..base import ON_BOARD
from ..signal.chain import Chain
from ..tracker import Tracker

if False:
    from collections.abc import Callable, Iterable
    from typing import Any, Protocol

    from ..artifact import Model
    from ..base import Event, Reals, Samples

    class Decider(Protocol):
        """Clips y, finds the shortest path, and passes each decision to the tracker once it is final."""

        delay: int  # the most y that it holds
        tracker: Tracker

        def unproven(self) -> int: ...
        def process(self, ys: Iterable[Any]) -> None: ...
        def finish(self) -> None: ...
        def restart(self, mu: float) -> None: ...


class Loop:
    def __init__(self, model: "Model", events: "list[Event]") -> None:
        self._signal = signal = model.signal
        self._mu = model.mu or 0.0
        self._decider = _decider(model, events)
        self._tracker = self._decider.tracker
        self._chain = Chain(signal, self._mu, signal.level, signal.level_rest)
        self.delay = (self._decider.delay + self._tracker.join + 1) * signal.block
        for stage in self._chain.stages:
            self.delay += stage.lead * signal.block
        if ON_BOARD:  # too little memory shows now, and not in the first event
            room = 1300 + 18 * model.lag + 80 * (model.rules.states if model.rules else 0)
            if model.k > 1:
                room += 250 * model.paths * (model.k - 1)
            elif not 0 < signal.clip <= 8:
                room += 150 * model.nodes
            room -= 2500  # the code that sets things up is about to be freed
            [bytes(96) for _ in range(room // 128)]

    def start(self) -> int | None:
        return self._tracker.start()

    def label(self) -> int:
        return self._tracker.label

    def unproven(self) -> int:
        return self._decider.unproven()

    def weigh(self, out: "Reals") -> int:
        return self._decider.weigh(out)  # type: ignore[attr-defined, no-any-return]

    def quick(self) -> "tuple[Callable[[Any, Samples], int], Any]":
        return Loop.process, self

    def process(self, samples: "Samples", mended: bool = False) -> int:
        chain = self._chain
        if not chain.is_plain(samples, mended):
            return -1
        self._decider.process(chain.process(samples))
        return len(samples) // chain.axes

    def finish(self) -> None:
        self._decider.process(self._chain.drain())
        self._decider.finish()

    def restart(self, place: int) -> None:
        self._chain.restart()
        self._decider.restart(self._mu)
        self._tracker.restart(place)

    def tune(self, mu: float, level: float, level_rest: float) -> None:
        self._mu = mu
        self._chain.stages = []  # a board may have no room for two
        self._chain = Chain(self._signal, mu, level, level_rest)
        self._decider.restart(mu)
        self._tracker.threshold = mu**0.5
        if self._signal.classes:
            self._tracker.level = level  # type: ignore[attr-defined]


def _decider(model: "Model", events: "list[Event]") -> "Decider":
    signal = model.signal
    if signal.classes:
        from .classifier import decider_for

        return decider_for(model, signal.classes, events)
    tracker = Tracker(signal, model.rules, signal.block, events)
    if model.decider == "lagged":
        from .lagged import Lagged

        return Lagged(model, tracker)
    from .runs import RunDecider

    return RunDecider(model, tracker)
