"""Finds the event in a clip, which usually has a quiet margin on either side."""

import numpy as np

from bandpath_rt.base import MAX_SAMPLE

from ...common.arrays import Floats
from ...common.units import is_sound

_SHARE = 1 / 5  # of the way from the floor of the activity to its peak
_SHARE_OF_SOUND = 1 / 25


def event_in(values: Floats, rate: float | None) -> tuple[int, int]:
    """Return the span from the first to the last sample at which the signal changes quickly."""
    from scipy.ndimage import uniform_filter1d

    values = np.where(np.abs(values) <= MAX_SAMPLE, values, np.nan)
    changes = np.nan_to_num(np.abs(np.diff(values, axis=0, prepend=values[:1])))
    changes[:1] = changes[1:2] if len(values) > 1 else 0
    width = round((rate or 0) / 50) if is_sound(rate) else len(values) // 12
    width = max(width, 3)
    activity = uniform_filter1d(changes.sum(1), width)
    floor, peak = activity.min(), activity.max()
    # Steady noise varies as much, so such a clip is active throughout.
    if peak <= (1.3 + 7 / width**0.5) * np.quantile(activity, 0.1):
        return 0, len(values)
    active = np.flatnonzero(
        activity >= floor + (_SHARE_OF_SOUND if is_sound(rate) else _SHARE) * (peak - floor)
    )
    return int(active[0]), int(active[-1]) + 1
