"""Finds when a board took each sample: by its own clock, or else by when the samples arrived."""

import numpy as np

from ...common.arrays import Floats
from ..recording.times import Times

_PAUSE = 0.15  # seconds by which all later samples are late, from which the board has paused
_AHEAD = 20  # bursts in which a busy host catches up
_TICKS = (1, 1e-3, 1e-6)


def true_times(arrivals: Floats, places: Floats, clock: Times | None) -> tuple[Floats, float]:
    """Return each sample's seconds, and the period. Places count the samples, with those known to be lost."""
    if not (clock and clock.seconds is not None and clock.spacing.step):
        return _by_arrival(arrivals, places)
    step = clock.spacing.step
    counted = (clock.moments - clock.moments[0]) / step
    seconds, period = _by_arrival(arrivals, counted)
    units = [1] if clock.unit else [tick for tick in _TICKS if 0.8 < period / (step * tick) < 1.25]
    if not units or (step == 1 and not clock.unit):  # it may only count the lines
        return seconds, period
    # Its clock says nothing of how long it took to start again.
    restarts = np.where(np.diff(clock.seconds, prepend=0) < 0, np.diff(seconds, prepend=0) - period, 0)
    return counted * step * units[0] + np.cumsum(restarts), step * units[0]


def _by_arrival(arrivals: Floats, places: Floats) -> tuple[Floats, float]:
    """Samples wait in a FIFO and in USB's buffers, so only the last of each burst tells the time."""
    from scipy.ndimage import minimum_filter1d

    waits = np.diff(arrivals)
    usual = np.minimum(waits, 1).mean() if len(waits) else 0
    ends = np.flatnonzero(waits > 0.3 * min(usual, np.quantile(waits, 0.98)) if usual else [])
    if len(ends) < 2:
        return places * usual, float(usual)
    period = _median_period(arrivals[ends], places[ends], 1 + min(len(ends) // 10, 10))
    lateness = arrivals[ends] - places[ends] * period
    lasting = minimum_filter1d(lateness, 2 * _AHEAD + 1, origin=-_AHEAD, mode="nearest")
    pauses = np.flatnonzero(np.diff(lasting) > max(_PAUSE, 1.5 * period))

    stretches = np.split(ends, pauses + 1)
    longest = max(stretches, key=len)
    if len(longest) > 1:
        period = _median_period(arrivals[longest], places[longest], len(longest) // 2)
    delays = np.array([np.quantile(arrivals[each] - places[each] * period, 0.2) for each in stretches])
    added = np.zeros(len(places))
    added[ends[pauses] + 1] = np.diff(delays).clip(0)
    return places * period + np.cumsum(added), period


def _median_period(arrivals: Floats, places: Floats, apart: int) -> float:
    return float(
        np.median((arrivals[apart:] - arrivals[:-apart]) / (places[apart:] - places[:-apart]).clip(1))
    )
