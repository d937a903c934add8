"""The front end a sample at a time, for streams and sliding windows."""

from ..base import MAX_SAMPLE, borrow, const
from ..signal.buffers import mended

if False:
    from typing import Any

    from ..model import Signal

_HOLD = const(2)  # of the schema's Missing


class Preprocessor:
    def __init__(self, signal: "Signal", level: float, mu: float) -> None:
        self._signal, self._axes = signal, len(signal.offset)
        rest = signal.level_rest if level == signal.level else 0
        self._ys, self._end, _ = borrow("signal.chain", "make", signal, mu, level, rest)
        self._limit = min(signal.clip * mu**0.5 or MAX_SAMPLE, MAX_SAMPLE)
        self._safe = MAX_SAMPLE / max(abs(signal.scale), 1) - max(map(abs, signal.offset))
        # Whether a good sample passes through unchanged, and leaves nothing to remember.
        self.idle = (
            signal.offset == (0,)
            and signal.scale == 1
            and signal.missing != _HOLD
            and not (
                signal.envelope or signal.slope or level or signal.clip or signal.baseline or signal.features
            )
        )
        self.started = False
        self.unclipped = 0.0  # the latest y, before the clip

    def end(self) -> list[float]:
        """End the signal. Return the y that waited for later samples, before the clip."""
        self.started = False
        return list(self._end(True))

    def clipped(self, y: float) -> float:
        return max(-self._limit, min(y, self._limit))

    def push(self, sample: "Any") -> float | None:
        """Take a raw sample, and return the next y, or None inside a block."""
        if self.idle and type(sample) is float and -MAX_SAMPLE <= sample <= MAX_SAMPLE:
            self.started, self.unclipped = True, sample
            return sample
        values = (sample,) if self._axes == 1 else sample
        if not self._plain(values):
            values = self._mended(sample)
        self.started, clipped = True, None
        for self.unclipped in self._ys(values):  # noqa: B020
            clipped = self.clipped(self.unclipped)
        return clipped

    def _plain(self, values: "Any") -> bool:
        try:
            for value in values:
                if not (type(value) in (int, float) and -self._safe <= value <= self._safe):
                    return False
            return len(values) == self._axes
        except TypeError:
            return False

    def _mended(self, sample: "Any") -> "Any":
        axes = self._axes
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
            return mended(self._signal, values)
        except ValueError:
            pass
        raise ValueError(f"the sample {sample} is missing or out of range; see --missing")
