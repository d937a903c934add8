"""Brings a recording to another sampling rate."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...common.errors import warn
from .recording import Recording

_OTHER_RATE = 0.05
_FURTHEST = 50  # times


def usual_rate(recordings: Sequence[Recording]) -> float | None:
    rates = sorted(each.rate for each in recordings if each.rate)
    return rates[len(rates) // 2] if rates else None


def resampled(recording: Recording, rate: float | None) -> Recording:
    """Return it as it is, unless its own rate is known and differs."""
    from scipy.signal import resample_poly

    if not rate or not recording.rate or abs(recording.rate / rate - 1) <= _OTHER_RATE:
        return recording
    if not 1 / _FURTHEST < rate / recording.rate < _FURTHEST:
        raise ValueError(
            f"{recording.name} has {recording.rate:.5g} samples a second, and {rate:.5g} are wanted"
        )
    warn(f"{recording.name}: it was resampled from {recording.rate:.5g} samples a second to {rate:.5g}")
    ratio = Fraction(rate / recording.rate).limit_denominator(500)
    middle = np.nanmean(recording.values, 0)  # the filter's gain at 0 Hz is not quite even
    values = middle + resample_poly(recording.values - middle, *ratio.as_integer_ratio(), padtype="edge")
    rows = nearest_rows(len(recording.values), len(values))
    times = recording.times and recording.times.of_rows(rows)
    lines = None if recording.lines is None else recording.lines[rows]
    return replace(recording, values=values, rate=rate, lines=lines, times=times)


def nearest_rows(count: int, wanted: int) -> NDArray[np.int64]:
    """Return, for each of so many wanted rows, the one of `count` that lies at the same time."""
    return np.arange(wanted) * count // wanted
