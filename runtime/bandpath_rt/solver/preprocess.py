"""The front end a sample at a time, for streams and sliding windows."""

from ..base import MAX_SAMPLE, clip_limit
from ..signal.chain import Chain

if False:
    from typing import Any

    from ..artifact import Signal
    from ..base import Reals


class Preprocessor:
    def __init__(self, signal: "Signal", level: float, mu: float) -> None:
        if signal.classes:
            raise ValueError("an artifact with classes has no single x: use bandpath_rt.detector")
        self.signal = signal
        self.level = level
        self.mu = mu
        self.limit = clip_limit(signal.clip, mu)
        self.unclipped = 0.0  # the latest y, before the clip
        self._begin()
        self.idle = not signal.clip and self.chain.is_idle()

    def _begin(self) -> None:
        level_rest = self.signal.level_rest if self.level == self.signal.level else 0
        self.chain = Chain(self.signal, self.mu, self.level, level_rest)
        self.started = False

    def finish(self) -> list[float]:
        """End the signal. Return the y that waited for later samples, before the clip."""
        ys = list(self.chain.drain())
        self._begin()
        return ys

    def clipped(self, y: float) -> float:
        return max(-self.limit, min(y, self.limit))

    def push(self, sample: "Any") -> float | None:
        """Take a raw sample, and return the next y, or None inside a block."""
        if self.idle and type(sample) is float and -MAX_SAMPLE <= sample <= MAX_SAMPLE:
            self.started = True
            self.unclipped = sample
            return sample
        values = (sample,) if self.chain.axes == 1 else sample
        if not self._is_plain(values):
            values = _mended(self.signal, sample)
        self.started = True
        clipped = None
        for y in self.chain.process(values):
            self.unclipped = y
            clipped = self.clipped(y)
        return clipped

    def _is_plain(self, values: "Any") -> bool:
        safe = self.chain.safe
        try:
            for value in values:
                if not (type(value) in (int, float) and -safe <= value <= safe):
                    return False
            return len(values) == self.chain.axes
        except TypeError:
            return False


def _mended(signal: "Signal", sample: "Any") -> "Reals":
    """Have the closer look at one sample: a number, one for each axis, or None."""
    from ..signal.buffers import mended

    axes = len(signal.offset)
    try:
        values = [sample] * axes if sample is None or axes == 1 else list(sample)
        for value in values:
            if value is not None:
                float(value + 0)
    except (TypeError, OverflowError):
        values = []
    if len(values) != axes:
        raise ValueError(f"a sample must have {axes} number(s), one for each axis, not {sample}")
    try:
        return mended(signal, values)
    except ValueError:
        pass
    raise ValueError(f"the sample {sample} is missing or out of range; the setting `missing` can allow that")
