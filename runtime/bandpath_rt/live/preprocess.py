"""Turns raw samples into y, as the artifact says. Host commands run this same code."""

from math import sqrt

from ..base import MAX_SAMPLE

if False:
    from typing import Any

_ERROR, _HOLD = 0, 2  # the schema's Missing
_RMS, _CHANGE = 1, 2  # the schema's Envelope


class Preprocessor:
    """Offset and scale, magnitude, envelope, slope, level, baseline and clip, in that order."""

    def __init__(self, signal: "tuple[Any, ...]", level: float, mu: float) -> None:
        self._missing, self._offsets, self._scale, self._envelope, self._block, self._slope = signal[:6]
        baseline, recover, clip, sign = signal[7:11]
        self._level = level
        self._limit: float = min(clip * sqrt(mu) or MAX_SAMPLE, MAX_SAMPLE)
        self._baseline = None
        if baseline and mu:
            from .baseline import Baseline

            self._baseline = Baseline(baseline, recover, sign, sqrt(mu))
        # Whether a good sample passes through unchanged, and leaves nothing to remember.
        self.idle = (
            self._offsets == (0,)
            and self._scale == 1
            and self._missing != _HOLD
            and not (self._envelope or self._slope or level or clip or baseline)
        )
        self.started = False
        self.unclipped = 0.0  # the latest y, before the clip
        self.known = False  # whether it came from any good sample
        self._last: float | None = None  # the latest good sample
        self._previous: float | None = None  # the latest input of the slope
        self._total, self._good, self._count = 0.0, 0, 0

    def push(self, sample: "Any") -> float | None:
        """Take a raw sample, and return the next y, or None inside a block."""
        value = self._combine(sample)
        if value is None:
            if self._missing == _ERROR:
                raise ValueError(f"the sample {sample} is missing or out of range; see --missing")
            if self._missing == _HOLD:
                value = self._last
        last, self._last, self.started = self._last, value, True
        if self._envelope:
            self._count += 1
            if value is not None and (last is not None or self._envelope != _CHANGE):
                self._good += 1
                if self._envelope == _CHANGE:
                    self._total += abs(value - last)  # type: ignore[operator]
                else:
                    self._total += value * value if self._envelope == _RMS else value
            if self._count < self._block:
                return None
            value = self._total / self._good if self._good else None
            if value and self._envelope == _RMS:
                value = sqrt(value)
            self._total, self._good, self._count = 0.0, 0, 0
        if self._slope:
            previous, self._previous = self._previous, value
            value = None if value is None or previous is None else value - previous
        self.known = value is not None
        if value is None:  # nothing is known, so the signal rests
            self.unclipped = 0.0
            return 0.0
        value -= self._level
        if self._baseline:
            value = self._baseline.remove(value)
        self.unclipped = value
        return max(-self._limit, min(value, self._limit))

    def _combine(self, sample: "Any") -> float | None:
        """Return the one number that a sample stands for, or None if it is missing."""
        if sample is None:
            return None
        offsets = self._offsets
        try:
            if len(offsets) == 1:
                value = float(sample - offsets[0]) * self._scale
            elif len(sample) != len(offsets):
                raise TypeError
            else:
                value = 0.0
                for axis, offset in zip(sample, offsets):
                    if axis is None:
                        return None
                    part = float(axis - offset) * self._scale
                    value += part * part
                value = sqrt(value)
        except TypeError:
            pass
        else:
            return value if abs(value) <= MAX_SAMPLE else None
        raise ValueError(f"a sample must have {len(offsets)} number(s), one for each axis, not {sample}")
