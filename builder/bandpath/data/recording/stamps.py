"""Reads dates and clock times as seconds."""

import re
import warnings
from contextlib import suppress
from datetime import datetime, timezone

import numpy as np
from dateutil import parser
from numpy.typing import NDArray

from ...common.arrays import Floats

DAY = 86400
DATE = re.compile(
    r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}|\d{1,2}[- ](?!day)[a-z]{3,9}[- ]\d{2,4}|[a-z]{3,9} \d{1,2},? \d{4})",
    re.IGNORECASE,
)
CLOCK = re.compile(r"(\d+):(\d\d)(?::(\d\d))?(?:[.,:](\d+))? ?([ap]m)?", re.IGNORECASE)
ZONE = r"( ?(z|(utc|gmt)([+-]\d\d?(:?\d\d)?)?|[+-]\d\d(:?\d\d)?)(?-i: [A-Z]{3,5})?)"
_DAYS = re.compile(r"(\d+) days?,? ")  # how pandas and Python write a duration


def read_stamps(texts: NDArray[np.bytes_]) -> Floats | None:
    """Return the seconds from the first, or None if one cannot be read."""
    if re.match(rb"\d{4}-\d\d-\d\d", texts[0]):
        with suppress(ValueError), warnings.catch_warnings():  # NumPy is far quicker, on the forms it knows
            warnings.simplefilter("ignore")  # that offsets are turned into UTC
            moments = texts.astype(str).astype("datetime64[us]")
            if np.isnat(moments).any():
                return None
            return np.asarray((moments - moments[0]) / np.timedelta64(1, "s"))
    # Rows share a few dates and zones, so each of those is parsed once.
    days: dict[tuple[str, str], int] = {}
    day, clock = np.zeros(len(texts), int), np.zeros(len(texts))
    for row, raw in enumerate(texts.tolist()):
        text = raw.decode(errors="replace")
        date, seconds = DATE.search(text), clock_seconds(text)
        if not date and seconds is None:
            return None
        day[row] = days.setdefault((date[0] if date else "", zone_of(text)), len(days))
        clock[row] = seconds or 0
    try:
        readings = [np.array([midnight(*each, day_first) for each in days]) for day_first in (True, False)]
    except (ValueError, OverflowError):
        return None
    midnights = min(readings, key=lambda each: np.abs(np.diff(each)).sum())  # the smaller steps are right
    since = midnights[day] - midnights[0] + (clock - clock[0])
    if not any(date for date, _ in days):  # a clock alone starts again at midnight
        since = np.unwrap(since, period=DAY)
    return np.asarray(since)


def zone_of(text: str) -> str:
    """Return an offset from UTC, or "" for none. In UTC+2, dateutil would turn the sign round."""
    clock = CLOCK.search(text)
    zone = text[clock.end() :].strip() if clock else ""
    offset = re.search(r"[+-][\d:]+", zone)
    return offset[0] if offset else "+00" if zone.lower() in ("z", "utc", "gmt") else ""


def midnight(date: str, zone: str, day_first: bool = True) -> float:
    """Return the Unix time at which a day begins. With no zone it is taken to be in UTC."""
    is_year_first = date[:4].isdigit()
    parsed = parser.parse(
        f"{date} 00:00 {zone}", default=datetime(1970, 1, 1), dayfirst=day_first and not is_year_first
    )
    return parsed.replace(tzinfo=parsed.tzinfo or timezone.utc).timestamp()


def clock_seconds(text: str) -> float | None:
    """Read the clock in a text. Two parts are hours and minutes, unless they have a fraction."""
    if not (time := CLOCK.search(text)):
        return None
    first, second, third, fraction, half = time.groups()
    hours, minutes, seconds = (0, first, second) if fraction and not third else (first, second, third or 0)
    hours = int(hours)
    if half:
        hours = hours % 12 + (12 if half.lower() == "pm" else 0)
    if days := _DAYS.match(text):
        hours += 24 * int(days[1])
    return hours * 3600 + int(minutes) * 60 + float(f"{seconds}.{fraction or 0}")
