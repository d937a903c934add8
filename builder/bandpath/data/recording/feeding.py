"""Makes a recording what a device would feed its detector: at one rate, and with short gaps bridged."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...common.errors import warn
from ...common.units import longest_bridge
from .recording import Recording

_OTHER_RATE = 0.05
_FURTHEST = 50  # times
_SLOWEST = 3600 * 12  # seconds a sample. Daily figures have no gap at a weekend.
Rows = NDArray[np.int64]


def usual_rate(recordings: Sequence[Recording]) -> float | None:
    rates = sorted(each.rate for each in recordings if each.rate)
    return rates[len(rates) // 2] if rates else None


def as_fed(recording: Recording, rate: float | None) -> tuple[Recording, Rows]:
    """Also return, for each new row, the row of the file that it stands for."""
    even, rows = _bridged(recording)
    fed = resampled(even, rate)
    return fed, rows[_nearest_rows(len(rows), len(fed.values))]


def lost_before(recording: Recording) -> dict[int, int]:
    """Return the rows that follow a gap, each with the samples that it lacks."""
    times = recording.times
    if not (times and len(times.spacing.gaps)) or (times.unit and times.spacing.step >= _SLOWEST):
        return {}
    lost = np.round(np.diff(times.moments)[times.spacing.gaps] / times.spacing.step) - 1
    return {
        int(row) + 1: int(count) for row, count in zip(times.spacing.gaps, lost, strict=True) if count > 0
    }


def _bridged(recording: Recording) -> tuple[Recording, Rows]:
    """As the sketch does, fill a short gap with the sample after it. A long one becomes a break."""
    repeats = np.ones(len(recording.values), int)
    if not (lost := lost_before(recording)):
        return recording, np.arange(len(repeats))
    long = [row for row, count in lost.items() if count > longest_bridge(recording.rate or 0)]
    for row in lost.keys() - long:
        repeats[row] += lost[row]
    breaks = tuple(np.cumsum(repeats)[np.array(long, int) - 1].tolist())
    pauses = tuple(lost[row] / (recording.rate or 1) for row in long)
    rows = np.repeat(np.arange(len(repeats)), repeats)
    return replace(of_rows(recording, rows), breaks=breaks, pauses=pauses), rows


def of_rows(recording: Recording, rows: Rows) -> Recording:
    times = recording.times and recording.times.of_rows(rows)
    lines = None if recording.lines is None else recording.lines[rows]
    breaks = tuple(np.searchsorted(rows, recording.breaks).tolist())
    return replace(recording, values=recording.values[rows], lines=lines, times=times, breaks=breaks)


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
    return replace(
        of_rows(recording, _nearest_rows(len(recording.values), len(values))), values=values, rate=rate
    )


def _nearest_rows(count: int, wanted: int) -> Rows:
    """Return, for each of so many wanted rows, the one of `count` that lies at the same time."""
    return np.arange(wanted) * count // wanted
