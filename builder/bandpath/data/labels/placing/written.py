"""Labels that are written out: dates, times of day, or times since the start such as 1:05."""

import re
from collections.abc import Iterator

import numpy as np

from ....common.arrays import Floats
from ...recording import Recording
from ...recording.stamps import DATE, DAY, clock_seconds, midnight, zone_of
from .edges import Edges, Way, counts_samples, elapsed, values_of
from .moments import after_first_stamp, by_date, origin_of, rate_of, since_start

_MINUTE, _HOUR = 60, 3600


def ways(edges: Edges, recording: Recording) -> Iterator[Way]:
    ends = edges.starts if edges.are_lengths else edges.others
    texts = [text for pair in zip(edges.starts, ends, strict=True) for text in pair]
    if frames := next((text for text in texts if re.fullmatch(r"(\d+:){3}\d\d", text)), None):
        raise ValueError(f"{frames} counts a video's frames: export its times as hh:mm:ss.ms or as seconds")
    lengths = _lengths(edges, recording)
    if DATE.search(texts[0]):
        yield by_date(texts, recording, lengths)
        return

    def seconds(first: int) -> Floats:
        spans = np.reshape([elapsed(text, first) for text in texts], (-1, 2))
        return np.asarray(spans + np.outer(lengths, (0, 1)))

    is_short = all(re.fullmatch(r"\d+:\d\d", text) for text in texts)
    origin = origin_of(recording) or ""
    began = clock_seconds(origin)
    by_clock = []
    if began is not None:
        has_hours = not re.fullmatch(r"\d+:\d\d[.,]\d+", origin)
        if zone_of(origin) and zone_of(texts[0]):  # the time at which it began, in the labels' zone
            began += midnight("", zone_of(origin)) - midnight("", zone_of(texts[0]))
        spans = _next_times(seconds(_HOUR if has_hours else _MINUTE), began)
        is_long = len(recording.values) > 1.1 * DAY * (recording.rate or 1)
        note = "its times have no dates, and were all taken for the recording's first 24 hours"
        by_clock = [Way(after_first_stamp(spans, recording), note if is_long and has_hours else "")]
    if any(re.search("(?i)[ap]m", text) for text in texts):
        if not by_clock:
            raise ValueError(f"it has times of day, and {recording.name} has no clock")
        yield from by_clock
    elif recording.times and by_clock and (began or DATE.search(origin)):
        yield from by_clock
        note = f"its times, such as {texts[0]}, were counted from the start, as they do not fit the clock"
        doubt = (
            f"its times, such as {texts[0]}, were taken for times of day, and not for times since the start"
        )
        looks_elapsed = seconds(_HOUR).min() < _HOUR
        if recording.rate:
            rows = since_start(seconds(_MINUTE), recording)
            yield Way(rows, as_rival=doubt) if looks_elapsed else Way(rows, note)
    else:
        yield Way(since_start(seconds(_MINUTE), recording))
        if is_short:
            doubt = (
                f"{texts[0]} was taken for minutes and seconds: for hours and minutes, write {texts[0]}:00"
            )
            yield Way(since_start(seconds(_HOUR), recording), as_rival=doubt)
        doubt = f"its times, such as {texts[0]}, were counted from the start, and not taken for times of day"
        yield from (Way(way.rows, way.note, doubt) for way in by_clock if began)


def _lengths(edges: Edges, recording: Recording) -> Floats:
    """Return the durations in seconds, or zeros where the labels have ends."""
    if not edges.are_lengths:
        return np.zeros(len(edges.starts))
    values, unit = values_of(edges.others, edges.names[1], edges.decimal)
    return values / rate_of(recording) if counts_samples(edges.names[1]) else values * (unit or 1)


def _next_times(spans: Floats, began: float) -> Floats:
    """Return the seconds from when a recording began to when the clock next shows these times."""
    starts = (spans[:, 0] - began + _MINUTE) % DAY - _MINUTE  # a label may start a little early
    lengths = spans[:, 1] - spans[:, 0]
    return np.column_stack([starts, starts + np.where(lengths < -DAY / 4, lengths + DAY, lengths)])
