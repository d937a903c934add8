"""A detector with classes, which also says what is happening now."""

from ..base import reals
from ..tracker import Tracker
from .detector import Detector

if False:
    from ..artifact import Classes, Model
    from ..base import Event
    from .joined import Joined
    from .viterbi import Viterbi


class Classifier(Detector):
    @property
    def start(self) -> int | None:
        """With templates, no event is sure before it has ended."""
        return None if self._signal.classes and self._signal.classes.outline else self._loop.start()

    @property
    def current(self) -> str | None:  # type: ignore[override]
        """The class in which the best path ends now, or None for background. It may change its mind."""
        label = self._loop.weigh(reals(len(self.classes))) if self._ready else 0
        return self.classes[label - 1] if label else None

    @property
    def probabilities(self) -> list[float]:  # type: ignore[override]
        """How likely each class is now. What is left of 1 is the background's."""
        out = reals(len(self.classes))
        if self._ready:
            self._loop.weigh(out)
        return list(out)


def decider_for(model: "Model", classes: "Classes", events: "list[Event]") -> "Viterbi | Joined":
    tracker = tracker_for(model, classes, model.signal.block, events)
    if model.decider == "viterbi":
        from .viterbi import Viterbi

        return Viterbi(model, tracker, classes)
    from .joined import Joined

    return Joined(model, tracker, len(classes.names))


def tracker_for(model: "Model", classes: "Classes", block: int, events: "list[Event]") -> Tracker:
    if classes.outline:
        from .templates import Matching

        return Matching(model.signal, classes, block, events, model.lag)
    if classes.min_confidence >= 0:
        from .confidence import Confident

        return Confident(model.signal, classes, block, events)
    return Tracker(model.signal, None, block, events)
