"""The list of stages that an artifact's Signal table describes."""

from array import array

from ..base import MAX_SAMPLE, ON_BOARD, const
from . import Stage

if False:
    from collections.abc import Iterable
    from typing import Any

    from ..artifact import Classes, Signal
    from ..base import Samples
    from . import Pairs, Values

_HOLD = const(2)  # of the schema's Missing
_RMS = const(1)  # of its Envelope
_CHANGE = const(2)


class Chain:
    """With no mu there is no baseline. `missing` is the y of a block that has no good sample."""

    def __init__(
        self, signal: "Signal", mu: float, level: float, level_rest: float, missing: float = 0.0
    ) -> None:
        self.axes = axes = len(signal.offset)
        self.safe = MAX_SAMPLE / max(abs(signal.scale), 1) - max(map(abs, signal.offset))
        if signal.features and signal.classes:
            from .sources import Sources

            self.stages = [Sources(signal, signal.features), _network(signal, signal.classes, level)]
            return
        self.stages = stages = _up_to_blocks(signal)
        if signal.slope:
            from .drift import Slope

            stages.append(Slope())
        is_size = not signal.features and (axes > 1 or signal.envelope in (_RMS, _CHANGE))
        gain = abs(signal.scale) if is_size else signal.scale
        if signal.baseline and mu:
            from .drift import Baseline

            stages.append(Baseline(signal, mu**0.5, gain))
        else:
            stages.append(Level(level, level_rest, gain, missing))
        # Calibration, which asks for NaN, needs both sides of the idle level.
        if signal.features and signal.features.rectify and missing == missing:
            from .features import Rectify

            stages.append(Rectify())

    def is_idle(self) -> bool:
        """Say whether a good sample passes through unchanged, and leaves nothing to remember."""
        return all([stage.idle for stage in self.stages])

    def is_plain(self, samples: "Samples", mended: bool) -> bool:
        """Say whether a buffer can be taken as it is, or needs buffers.py first."""
        kind = type(samples)
        is_typed = kind is array or kind is memoryview
        try:
            if not (is_typed or kind is list) or len(samples) % self.axes:
                return False
            # A board's array of whole numbers cannot hold a bad one, and is not worth a look.
            if mended or not samples or (ON_BOARD and is_typed and type(samples[0]) is int):
                return True
            total = sum(samples, 0.0)  # min and max can step over a NaN; a sum cannot
            return (
                type(total) is float
                and total == total
                and -self.safe <= min(samples) <= max(samples) <= self.safe
            )
        except (TypeError, NotImplementedError, OverflowError):
            return False

    def process(self, samples: "Samples") -> "Iterable[Any]":
        """Yield a y for each block, or with classes an array of them."""
        values: Iterable[Any] = samples
        for stage in self.stages:
            values = stage.process(values)
        return values

    def drain(self) -> "Iterable[Any]":
        """Yield the y that wait for samples which will not come. A restart must follow."""
        values: Iterable[Any] = ()
        for stage in self.stages:
            values = stage.drain(values)
        return values

    def restart(self) -> None:
        for stage in self.stages:
            stage.restart()


def _network(signal: "Signal", classes: "Classes", level: float) -> Stage:
    if classes.parts:
        from .network import PartScores

        return PartScores(classes, level, signal.clip)
    from .classes import ClassScores

    return ClassScores(classes, level)


def _up_to_blocks(signal: "Signal") -> list[Stage]:
    """Return the stages that turn raw samples into a pair for each block."""
    if signal.features:
        from .sources import Sources

        sources = Sources(signal, signal.features)  # first, as its code takes the most room to compile
        from .features import FeatureSum

        return [sources, FeatureSum(signal.features)]
    stages: list[Stage] = []
    if signal.offset != (0,):
        from .samples import Combine, Triples

        stages.append(
            Triples(signal) if len(signal.offset) == 3 and not signal.offset_rest else Combine(signal)
        )
    if signal.missing == _HOLD:
        from .samples import Hold

        stages.append(Hold())
    if signal.envelope == _CHANGE:
        from .change import MeanChange

        stages.append(MeanChange(signal))
    elif signal.envelope:
        from .mean import Mean

        stages.append(Mean(signal.block, signal.envelope == _RMS))
    else:
        stages.append(Singles())
    return stages


class Singles(Stage):
    """With no envelope, each sample is a block."""

    idle = True

    def process(self, values: "Values") -> "Pairs":
        for value in values:
            yield value, 0


class Level(Stage):
    """Takes the resting level away, and applies the scale."""

    def __init__(self, level: float, level_rest: float, gain: float, missing: float) -> None:
        self.high = level / gain
        self.low = level_rest if gain > 0 else -level_rest
        self.gain = gain
        self.missing = missing
        self.is_plain = gain == 1 and not level_rest
        self.idle = self.is_plain and not level

    def process(self, values: "Pairs") -> "Values":
        high, is_plain = self.high, self.is_plain
        for coarse, fine in values:
            if coarse != coarse:
                yield self.missing
            elif fine or not is_plain:
                yield (coarse - high + (fine - self.low)) * self.gain
            else:
                yield coarse - high
