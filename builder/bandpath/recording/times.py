"""A recording's time column: kept as it was written, and read only to find gaps and the rate."""

import re
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..problem.banded import Floats
from .columns import words_of

_UNITS = {"ms": 1e-3, "millis": 1e-3, "us": 1e-6, "μs": 1e-6, "micros": 1e-6, "ns": 1e-9, "min": 60.0}
_UNITS |= dict.fromkeys(("s", "sec", "secs", "seconds"), 1.0) | {"milliseconds": 1e-3}
_DAY = 86400
_DATE = re.compile(r"(\d{1,4})[-/.](\d{1,2})[-/.](\d{2,4})")
_CLOCK = re.compile(r"(\d+):(\d\d)(?::(\d\d))?(?:[.,:](\d+))? ?([ap]m)?", re.IGNORECASE)


@dataclass(frozen=True)
class Times:
    texts: NDArray[np.bytes_]
    seconds: Floats | None  # None where the text could not be read
    unit: float | None = 1  # the seconds in one unit of a number, if that is known

    def text(self, row: int) -> str:
        return str(self.texts[row].decode(errors="replace"))

    @property
    def rate(self) -> float | None:
        """Samples a second."""
        step = self._step() if self.unit else 0
        return 1 / step if step > 0 else None

    def _step(self) -> float:
        if self.seconds is None or len(self.seconds) < 3:
            return 0.0
        steps = np.diff(self.seconds)
        # A coarse clock repeats itself; then only the mean says anything.
        return float(steps.mean() if (steps == 0).mean() > 0.1 else np.median(steps))

    def trouble(self, lines: NDArray[Any]) -> list[str]:
        """Describe gaps, steps back and an uneven rate. Samples are solved as if evenly spaced."""
        if self.seconds is None:
            return ["the time column could not be read, so gaps were not looked for"]
        steps = np.diff(self.seconds)
        step = self._step()
        tick = max(step, steps[steps > 0].min()) if (steps > 0).any() else 0
        back = np.flatnonzero(steps < 0)
        gaps = np.flatnonzero((steps > 1.75 * tick) & (step > 0))
        notes = [
            f"the time {what} {len(rows):,} time(s), first at line {lines[rows[0] + 1]} "
            f"({self.text(rows[0])} to {self.text(rows[0] + 1)})"
            for what, rows in (("goes back", back), ("has a gap", gaps))
            if len(rows)
        ]
        if step > 0 and tick == step and (np.abs(steps - step) > 0.25 * step).mean() > 0.05:
            notes.append("the rate is uneven: over 5% of the steps are off by more than a quarter")
        return notes


def read_times(texts: NDArray[np.bytes_], name: str) -> Times:
    try:
        values = np.char.replace(texts, b",", b".").astype(float)
    except ValueError:
        return Times(texts, _dated(texts))
    if not np.isfinite(values).all():
        return Times(texts, None)
    # A time since 1970 shows its unit by its size.
    unit = unit_of(name) or next(
        (unit for unit in (1, 1e-3, 1e-6, 1e-9) if 1e9 < values[0] * unit < 4e9), None
    )
    return Times(texts, (values - values[0]) * (unit or 1), unit)


def unit_of(name: str) -> float | None:
    """Return the seconds in the unit that a column's name gives."""
    return next((_UNITS[word] for word in words_of(name).split() if word in _UNITS), None)


def _dated(texts: NDArray[np.bytes_]) -> Floats | None:
    if re.match(rb"\d{4}-\d\d-\d\d", texts[0]):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # that offsets are turned into UTC
                moments = texts.astype(str).astype("datetime64[us]")
            if not np.isnat(moments).any():
                return np.asarray((moments - moments[0]) / np.timedelta64(1, "s"))
        except ValueError:
            pass
    dates: dict[tuple[str, ...], int] = {}
    day = np.zeros(len(texts), int)
    clock = np.zeros(len(texts))
    for i, raw in enumerate(texts.tolist()):
        text = raw.decode(errors="replace")
        date = _DATE.search(text)
        time = _CLOCK.search(text)
        if not (date or time) or (not date and re.search(r"[a-z]{3}", text, re.IGNORECASE)):
            return None
        day[i] = dates.setdefault(date.groups(), len(dates)) if date else 0
        clock[i] = _clock_seconds(time) if time else 0
    if not dates:  # a clock alone starts again at midnight
        return np.asarray(np.unwrap(clock, period=_DAY))
    days = _day_numbers(list(dates))
    return None if days is None else days[day] * _DAY + clock


def _clock_seconds(time: re.Match[str]) -> float:
    first, second, third, fraction, half = time.groups()
    hours, minutes, seconds = (0, first, second) if fraction and not third else (first, second, third or 0)
    hours = int(hours)
    if half:
        hours = hours % 12 + (12 if half.lower() == "pm" else 0)
    return hours * 3600 + int(minutes) * 60 + float(f"{seconds}.{fraction or 0}")


def _day_numbers(dates: list[tuple[str, ...]]) -> Floats | None:
    """Read dates in whichever order of day and month makes the smaller steps."""
    readings = []
    for year, month, day in ((0, 1, 2),) if len(dates[0][0]) == 4 else ((2, 1, 0), (2, 0, 1)):
        try:
            texts = [f"{int(date[year]):04}-{int(date[month]):02}-{int(date[day]):02}" for date in dates]
            readings.append(np.array(texts, "datetime64[D]").astype(float))
        except ValueError:
            continue
    return min(readings, key=lambda days: np.abs(np.diff(days)).sum(), default=None)
