"""A recording's time column: kept as it was written, and read for the rate, for gaps and for labels."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Floats
from . import cells
from .names import parts_of, unit_of
from .spacing import Spacing, spacing_of
from .stamps import DAY, read_stamps

_SERIAL_OF_1970 = 25569  # a spreadsheet counts days from 1900
_SERIALS = (32874, 73051)  # 1990 to 2100
_UNITS = (1, 1e-3, 1e-6, 1e-9)


@dataclass(frozen=True)
class Times:
    texts: NDArray[np.bytes_]
    seconds: Floats | None  # from the first row; None where the text could not be read
    unit: float | None = 1  # the seconds in one unit of a number, if that is known
    first: float | None = None  # the first stamp, where stamps are numbers
    period: float | None = None  # where such a number wraps
    is_stated: bool = True  # whether its name or its size gives the unit, so that it is no guess
    blanks: tuple[int, ...] = ()  # the rows with no stamp, whose times are interpolated

    @property
    def origin(self) -> str:
        """The first stamp that is not blank, from which the seconds count."""
        blanks = set(self.blanks)
        return self.text(next(row for row in range(len(self.texts)) if row not in blanks))

    def at_rate(self, rate: float) -> "Times":
        """A clock that names no unit takes the one in which it ticks at this rate, if there is one."""
        if self.is_stated or self.seconds is None or not self.spacing.step:
            return self
        tick = self.unit or 1
        fitting = (unit for unit in _UNITS if 0.7 < rate * self.spacing.step * unit / tick < 1.4)
        unit = next(fitting, None)
        return replace(self, seconds=self.seconds * unit / tick, unit=unit) if unit else self

    def of_rows(self, rows: NDArray[Any]) -> "Times":
        seconds = None if self.seconds is None else self.seconds[rows]
        return replace(self, texts=self.texts[rows], seconds=seconds, blanks=())

    def text(self, row: int) -> str:
        return str(self.texts[row].decode(errors="replace"))

    @cached_property
    def spacing(self) -> Spacing:
        return spacing_of(np.zeros(0) if self.seconds is None else self.seconds)

    @property
    def rate(self) -> float | None:
        """Samples a second: a whole number, where the stamps cannot tell it from one."""
        if not (self.unit and self.spacing.step):
            return None
        rate = 1 / self.spacing.step
        return float(round(rate)) if abs(round(rate) / rate - 1) <= self.spacing.doubt + 1e-9 else rate

    @cached_property
    def moments(self) -> Floats:
        """A time for each row that never goes back, with the rows of a repeated stamp spread out."""
        assert self.seconds is not None
        steps = np.diff(self.seconds, prepend=0)
        rows = np.arange(len(steps))
        repeats = (rows - np.maximum.accumulate(np.where(steps != 0, rows, 0))).astype(float)
        if len(ticks := np.flatnonzero(steps > 0)) > 1 and ticks[0] > 1:  # it began within a tick
            repeats[: ticks[0]] += max(steps[ticks[:2]].min() / self.spacing.step - ticks[0], 0)
        # A stamp that is out of order puts only itself off. A clock that starts again puts off the rest.
        is_restart = steps < -100 * self.spacing.step
        is_restart[1:] &= steps[1:] + steps[:-1] < -100 * self.spacing.step
        is_restart[:-1] &= steps[1:] + steps[:-1] < -100 * self.spacing.step
        restarts = np.cumsum(np.where(is_restart, self.spacing.step - steps, 0))
        return np.maximum.accumulate(self.seconds + restarts + repeats * self.spacing.step)

    def trouble(self, lines: NDArray[Any] | None = None) -> list[str]:
        """Describe gaps, steps back and an uneven rate. Samples are solved as if evenly spaced."""
        if self.seconds is None:
            return ["the time column could not be read, so gaps were not looked for"]

        def place(row: int) -> str:
            return f"row {row + 1}" if lines is None else f"line {lines[row]}"

        back = np.flatnonzero(np.diff(self.seconds) < 0)
        notes = []
        if self.blanks:
            first = place(self.blanks[0])
            notes.append(
                f"the time is blank or garbled in {len(self.blanks):,} row(s), first at {first}, "
                "and was interpolated"
            )
        for what, rows in (("goes back", back), ("has a gap", self.spacing.gaps)):
            if len(rows):
                row = rows[0] + 1
                notes.append(
                    f"the time {what} {len(rows):,} time(s), first at {place(row)} "
                    f"({self.text(row - 1)} to {self.text(row)})"
                )
        if self.spacing.is_uneven:
            notes.append("the rate is uneven: over 5% of the steps are off by more than a quarter")
        return notes


def read_times(texts: NDArray[np.bytes_], name: str) -> Times:
    """Where a stamp is blank or garbled, the time is interpolated."""
    if (times := _read(texts, name)).seconds is not None:
        return times
    tidied = [cells.tidy(text.decode(errors="replace")) for text in texts.tolist()]
    kinds = np.array([cells.kind_of(text) if cells.is_figure(text) else "" for text in tidied])
    is_blank = kinds != max((cells.NUMBER, cells.TIME), key=lambda kind: (kinds == kind).sum())
    known = np.flatnonzero(~is_blank)
    if len(known) < 2:
        return times
    times = _read(np.char.encode(np.array(tidied)[known]), name, np.diff(known))
    if times.seconds is None:
        return Times(texts, None)
    rows = np.arange(len(texts))
    step = np.median(np.diff(times.seconds) / np.diff(known))
    seconds = np.interp(rows, known, times.seconds) + step * (rows - rows.clip(known[0], known[-1]))
    return replace(times, texts=texts, seconds=seconds, blanks=tuple(rows[is_blank].tolist()))


def _read(texts: NDArray[np.bytes_], name: str, apart: Any = 1) -> Times:
    """`apart` is the rows from each stamp to the next."""
    try:
        values = np.char.replace(texts, b",", b".").astype(float)
    except ValueError:
        return Times(texts, read_stamps(texts))
    if not np.isfinite(values).all():
        return Times(texts, None)
    unit = unit_of(name) or (DAY if _are_serials(values, name) else _epoch_unit(values[0]))
    is_stated = bool(unit)
    # Edge Impulse's CSV has such a column. In seconds, it would be slower than any of its sensors.
    is_from_0 = name.strip().lower() == "timestamp" and len(values) > 1 and values[0] == 0
    if is_from_0 and 1 < np.median(np.diff(values) / apart) <= 1000:
        unit = 1e-3
    counts, period = _unwrapped(values - values[0], unit)
    return Times(texts, counts * (unit or 1), unit, float(values[0]), period, is_stated)


def unit_of_dates(value: float) -> float | None:
    """Return the seconds in the unit of a number that has the size of a spreadsheet's date or a Unix time."""
    return DAY if _SERIALS[0] < value < _SERIALS[1] else _epoch_unit(value)


def as_dates(numbers: Floats, unit: float | None) -> list[str]:
    """Write Unix times, which are in UTC, or a spreadsheet's serials. Other numbers give nothing."""
    found = unit_of_dates(numbers[0])
    if not found or unit not in (None, found) or np.ptp(numbers) * found > 36500 * DAY:
        return []
    seconds, zone = ((numbers - _SERIAL_OF_1970) * DAY, "") if found == DAY else (numbers * found, "Z")
    return [f"{np.datetime64(round(each * 1e6), 'us')}{zone}" for each in seconds.tolist()]


def _epoch_unit(value: float) -> float | None:
    """A time since 1970 shows its unit by its size."""
    return next((unit for unit in _UNITS if 1e9 < value * unit < 4e9), None)


def _are_serials(values: Floats, name: str) -> bool:
    """Tell a spreadsheet's dates from seconds of the same size: as seconds, they would be odd ones."""
    if not _SERIALS[0] < values[0] < _SERIALS[1] or len(values) < 2:
        return False
    if {"date", "datetime"} & set(parts_of(name)):
        return True

    def are_whole(numbers: Floats, within: float) -> bool:
        return bool(np.abs(numbers - np.round(numbers)).max() < within)

    is_dense = 0 < (values[-1] - values[0]) / (len(values) - 1) < 1e-4
    return is_dense or (are_whole(values * DAY, 0.05) and not are_whole(values * 1000, 1e-3))


def _unwrapped(counts: Floats, unit: float | None) -> tuple[Floats, float | None]:
    """Undo the wraps of a counter of so many bits, or of the time of day. Return its period too."""
    steps = np.diff(counts)
    if not (steps < 0).any() or not (steps > 0).any():
        return counts, None
    usual = np.median(steps[steps > 0])
    periods = [2.0**bits for bits in range(8, 65)]
    if unit:  # a counter may have been divided, as in micros() / 1e6
        periods += [DAY / unit, *(2.0**bits * tick / unit for bits in (30, 32) for tick in (1e-3, 1e-6))]
    for period in periods:
        wraps = (steps < 0) & (steps + period >= 0) & (steps + period <= max(2 * usual, period / 1000))
        if wraps.any() and np.ptp(counts) < period:
            return counts + period * np.cumsum(np.insert(wraps, 0, False)), period
    return counts, None
