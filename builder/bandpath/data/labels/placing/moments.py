"""Finds a recording's rows by their time: since its start, on its clock, or by a date."""

import math

import numpy as np

from ....common.arrays import Floats
from ...recording import Recording
from ...recording.stamps import CLOCK, DATE, read_stamps, zone_of
from ...recording.times import as_dates
from .edges import Way


def rate_of(recording: Recording) -> float:
    if not recording.rate:
        raise ValueError(f"its labels are times, and {recording.name} has no rate: give --rate")
    return recording.rate


def since_start(seconds: Floats, recording: Recording) -> Floats:
    """Return the rows at these seconds after the first sample. A rate that was given overrules the stamps."""
    times = recording.times
    if times and times.rate and math.isclose(times.rate, rate_of(recording), rel_tol=1e-3):
        return _nearest(seconds, times.moments - times.moments[0])
    return np.round(seconds * rate_of(recording))


def after_first_stamp(seconds: Floats, recording: Recording) -> Floats:
    """Return the rows whose stamps are so much later than the first. A clock with no unit counts its own."""
    if recording.times and recording.times.seconds is not None:
        return _nearest(seconds, recording.times.moments)
    return np.round(seconds * rate_of(recording))


def _nearest(wanted: Floats, moments: Floats) -> Floats:
    """Return the row nearest to each, counting on past the recording's ends."""
    step = float(np.median(np.diff(moments))) if len(moments) > 1 else 0
    rows = np.searchsorted(moments, wanted - step / 2)
    before = np.round((wanted - moments[0]) / (step or 1))
    after = len(moments) - 1 + np.round((wanted - moments[-1]) / (step or 1))
    return np.where(wanted < moments[0], before, np.where(wanted > moments[-1], after, rows))


def origin_of(recording: Recording) -> str | None:
    """Return the first sample's date or time of day, if that is known."""
    times = recording.times
    if not times or times.seconds is None:
        return recording.began
    if times.first is None:
        return times.origin
    dates = as_dates(np.array([times.first]), times.unit or 1)
    return dates[0] if dates else recording.began


def by_date(texts: list[str], recording: Recording, lengths: Floats | None = None) -> Way:
    """Take each label's start and end in turn. Lengths, in seconds, are added to the ends."""
    is_from_1970 = texts[0].startswith("1970-01-0")  # as MNE writes where it has no date to count from
    origin = "1970-01-01" if is_from_1970 else origin_of(recording)
    if not origin or not DATE.search(origin):
        raise ValueError(f"it has dates, and {recording.name} has no column of dates")
    if is_from_1970 and (own := origin_of(recording)) and own.startswith("1970"):
        origin, is_from_1970 = own, False  # a logger whose clock was never set
    seconds = read_stamps(np.array([text.encode() for text in (origin, *texts)]))
    if seconds is None:
        raise ValueError(f"its times, such as {texts[0]}, cannot be read beside the recording's {origin}")
    since = seconds[1:].reshape(-1, 2)
    if lengths is not None:
        since[:, 1] += lengths
    if is_from_1970:
        return Way(since_start(since, recording))
    has_one_zone = bool(zone_of(origin)) != bool(zone_of(texts[0])) and CLOCK.search(texts[0])
    note = f"only one of {texts[0]} and the recording's {origin} has a time zone: the other was taken for UTC"
    return Way(after_first_stamp(since, recording), note if has_one_zone else "")
