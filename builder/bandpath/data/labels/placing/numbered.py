"""Labels that are numbers: samples, times since the start, the recording's own stamps, or dates."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....common.arrays import Floats
from ...recording import Recording
from ...recording.names import parts_of
from ...recording.stamps import DATE
from ...recording.times import Times, as_dates, unit_of_dates
from ..table import Origin
from ..vocabulary import TIMES
from .edges import Edges, Way, counts_samples, values_of
from .moments import after_first_stamp, by_date, origin_of, rate_of, since_start

_FAR_BETTER = 4  # samples a second, from which labels that fit as seconds hardly fill a recording as samples
_WHICH_UNIT = (
    "its whole numbers would count samples, and fit far better as seconds: "
    "give it the header start_s,end_s or start_sample,end_sample"
)
_NAMES_OF_TIMES = {*TIMES, "starttime", "tstart", "tmin", "xmin"}


@dataclass(frozen=True)
class _Numbers:
    spans: Floats
    unit: float | None
    is_named_time: bool
    has_fraction: bool  # as they are written: 3.000 has one

    @property
    def is_timed(self) -> bool:
        return bool(self.unit or self.is_named_time or self.has_fraction)


def ways(edges: Edges, recording: Recording) -> Iterator[Way]:
    numbers = _numbers(edges, recording)
    spans, count = numbers.spans, len(recording.values)
    if not numbers.unit and any(map(counts_samples, edges.names)):
        if (spans % 1).any():
            raise ValueError(f"{spans[spans % 1 > 0][0]:g} is no whole number of samples")
        yield Way(spans)
        return

    if edges.origin is Origin.EVEN:
        yield Way(np.round(spans * rate_of(recording)))
        return

    own_ways = []
    if recording.times and recording.times.first is not None:
        own_ways = list(_as_stamps(numbers, edges.origin, recording, recording.times))
    if not own_ways and spans.min() > count and DATE.search(origin_of(recording) or ""):
        dates = as_dates(spans.ravel(), numbers.unit)
        own_ways = [by_date(dates, recording)] if dates else []
    yield from own_ways

    if not numbers.is_timed:
        yield Way(
            spans, as_rival="its numbers were taken for the recording's own times, and not for its rows"
        )
        if (recording.rate or 0) >= _FAR_BETTER and not own_ways:
            yield Way(since_start(spans, recording), as_refusal=_WHICH_UNIT)
        return
    # pandas writes 200.0 for a whole number in a column with blanks.
    may_count = not (numbers.unit or numbers.is_named_time or (spans % 1).any())
    if not (recording.rate or own_ways):  # those that would hardly fill the recording are likely seconds
        may_count = may_count and spans.max() * _FAR_BETTER > count
    if recording.rate or not (may_count or own_ways):
        doubt = "its times were taken for those of the recording's clock, and not for times since its start"
        yield Way(since_start(spans * (numbers.unit or 1), recording), as_rival=doubt)
    if may_count:
        why = "they do not fit as seconds" if recording.rate else "seconds would need --rate"
        yield Way(spans, f"numbers such as {edges.starts[0]} were taken for samples, since {why}")


def _numbers(edges: Edges, recording: Recording) -> _Numbers:
    """Bring the ends, or the durations, into the unit of the starts."""
    starts, unit = values_of(edges.starts, edges.names[0], edges.decimal)
    others, other_unit = values_of(edges.others, edges.names[1], edges.decimal)
    if other_unit and counts_samples(edges.names[0]):
        others = np.round(others * other_unit * rate_of(recording))
    elif unit and counts_samples(edges.names[1]):
        others = others / rate_of(recording) / unit
    elif other_unit:
        is_date = edges.are_lengths and starts.min() > len(recording.values)
        unit = unit or (unit_of_dates(starts[0]) if is_date else None) or other_unit
        others = others * other_unit / unit
    spans = np.column_stack([starts, starts + others if edges.are_lengths else others])
    fraction = re.compile(rf"{re.escape(edges.decimal)}\d+$")
    has_fraction = (spans % 1).any() or any(map(fraction.search, edges.starts + edges.others))
    return _Numbers(spans, unit, bool(_NAMES_OF_TIMES & set(parts_of(edges.names[0]))), bool(has_fraction))


def _fit_after_wrap(ticks: Floats, times: Times) -> bool:
    """Stamps that all come after a wrap are small, as times since the start are. So all of them must fit."""
    last = (ticks.max() + (times.period or 0)) * (times.unit or 1)
    return bool(last <= times.moments[-1] + 2 * times.spacing.step)


def _as_stamps(numbers: _Numbers, origin: Origin, recording: Recording, times: Times) -> Iterator[Way]:
    """Yield the ways in which they are stamps of the recording's own clock, which is a number too."""
    assert times.first is not None and times.seconds is not None
    first, count = times.first, len(recording.values)
    tick = times.unit or 1

    def after_first(stamps: Floats, is_in_ticks: bool = False) -> Floats | None:
        """Return their seconds after the first stamp, unless they lie outside the clock's range."""
        ticks = stamps - first
        has_wrapped = stamps.max() >= first or (is_in_ticks and _fit_after_wrap(ticks, times))
        if times.period and has_wrapped:
            ticks = np.where(ticks < -times.period / 2, ticks + times.period, ticks)
        slack = 0.1 * times.moments[-1] if abs(first) > count else 0
        return ticks * tick if -slack <= ticks.min() * tick <= times.moments[-1] else None

    scale = numbers.unit / tick if numbers.unit and times.unit else 1
    as_written = after_first(numbers.spans * scale, scale == 1)
    readings = [as_written] if times.unit or not numbers.unit else []
    is_large = abs(first) > count and (numbers.spans.max() if times.period else numbers.spans.min()) > count
    if origin is Origin.CLOCK:  # a tool that shows the recording gives its stamps, or else its rows
        is_snapped = (
            as_written is not None and np.isin(as_written.round(6), times.seconds.round(6)).mean() > 0.5
        )
        readings = [as_written] if is_snapped or numbers.is_timed or numbers.spans.max() > count else []
    elif is_large and as_written is not None and not numbers.unit:
        pass  # they are too large for samples, whatever their name is
    elif origin is Origin.START or not numbers.is_timed:
        readings = []
    elif not numbers.unit:
        in_seconds = [after_first(numbers.spans / tick)] if times.unit else []
        readings = in_seconds + (readings if numbers.is_named_time or not times.is_stated else [])
    yield from (Way(after_first_stamp(seconds, recording)) for seconds in readings if seconds is not None)
