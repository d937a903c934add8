"""Reads a whole recording."""

import io
import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Floats
from ...common.errors import TooLarge, listing, warn
from ...common.files import PathLike
from ...common.progress import bar
from . import cells, columns, formats, source
from .cells import NUMBER, TEXT, TIME
from .columns import Column
from .dialect import LONGEST_LINE, Dialect
from .layout import SAMPLE_LINES, Layout
from .options import Reading
from .rows import RowReader
from .sheets import chosen_sheet
from .table import open_table
from .times import Times, read_times

MAX_ROWS = 20_000_000
_CHUNK = 2000  # lines; one odd line slows only its own chunk


@dataclass(frozen=True)
class Recording:
    name: str
    values: Floats  # (n, columns), with NaN where a value is missing
    columns: list[str | int]  # names where there are any, else places from 1
    lines: NDArray[Any] | None = None  # the line of each row, in a text file
    times: Times | None = None
    rate: float | None = None  # samples a second
    notes: list[str] = field(default_factory=list)
    labels: Sequence[Any] = ()  # the cells of a column of labels, if one was asked for
    began: str | None = None  # the date and time of the first sample, where a header gives it
    breaks: tuple[int, ...] = ()  # the rows that follow a long gap, once feeding.py has found them
    pauses: tuple[float, ...] = ()  # the seconds that each of those gaps lacks

    def at_rate(self, rate: float | None) -> "Recording":
        """Return it with this rate in place of its own. None changes nothing."""
        return replace(self, rate=rate, times=self.times and self.times.at_rate(rate)) if rate else self

    def place(self, row: int) -> str:
        return f"{self.name}: " + (f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}")


def read_recording(
    path: PathLike,
    column: Column = None,
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    skip: int | None = None,
    sheet: str | int | None = None,
) -> Floats:
    """Return a recording's samples: shape (n,) for one column, and (n, m) for several.

    column is a name in any letter case, a number from 1, or a list of those. path may be "-".
    Missing values are NaN. What was skipped, and gaps in time, are issued as BandpathWarning.
    delimiter, decimal and the number of lines to skip settle a file that could be read in two ways.
    sheet is a workbook's, by its name or its number from 1.
    """
    recording = load_recording(path, column, delimiter, decimal, skip=skip, sheet=sheet)
    return recording.values[:, 0] if len(recording.columns) == 1 else recording.values


def load_recording(path: PathLike, *options: Any, **named: Any) -> Recording:
    """The options are those of a Reading."""
    name = "standard input" if os.fspath(path) == "-" else os.fsencode(path).decode(errors="replace")
    reading = Reading(*options, **named)
    try:
        recording = from_content(name, formats.read_file(path), reading)
    except ValueError as error:
        raise (TooLarge if isinstance(error, TooLarge) else ValueError)(f"{name}: {error}") from None
    for note in recording.notes:
        warn(f"{name}: {note}")
    return recording


def from_content(name: str, content: formats.Content, reading: Reading) -> Recording:
    if content.channels or "" in content.sheets:
        reading.refuse_sheet()
    recording = (_from_sheets if content.sheets else _from_channels)(name, content, reading)
    for title, values in zip(recording.columns, recording.values.T, strict=True):
        if np.isnan(values).all():
            raise ValueError(f"column {title!r} holds no number: it is all NaN or empty")
    return recording


def _check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise TooLarge(
            f"it is over the limit of {MAX_ROWS:,} rows: split it, or pipe it to `bandpath stream`"
        )


def _from_sheets(name: str, content: formats.Content, reading: Reading) -> Recording:
    title, notes = chosen_sheet(content.sheets, reading)
    try:
        recording = _from_text(name, content.sheets[title], reading)
    except ValueError as error:
        if notes:
            error.args = (f"sheet {title!r}: {error}; --sheet chooses from {listing(list(content.sheets))}",)
        raise
    return replace(recording, notes=notes + recording.notes)


def _kind(values: NDArray[Any]) -> str:
    if values.dtype.kind in "biuf":
        return NUMBER
    return TIME if values.dtype.kind in "mM" or (len(values) and cells.is_time(str(values[0]))) else TEXT


def _from_channels(name: str, content: formats.Content, reading: Reading) -> Recording:
    channels = content.channels
    kinds = [_kind(channel.values) for channel in channels]
    names = [channel.name for channel in channels]
    firsts = [
        list(map(str, row)) for row in zip(*(channel.values[:200] for channel in channels), strict=False)
    ]
    layout = Layout(Dialect(None), 0, kinds, [names] if any(names) else [], firsts, [])
    places = columns.choose(layout, reading.column, reading.axes, reading.usual)
    chosen = [channels[place] for place in places]
    for place, channel in zip(places, chosen, strict=True):
        if kinds[place] != NUMBER or channel.values.ndim > 1:
            raise ValueError(f"{columns.label(layout, place)} holds {channel.values.dtype}, not real numbers")
        if (len(channel.values), channel.rate) != (len(chosen[0].values), chosen[0].rate):
            raise ValueError(f"{chosen[0].name!r} and {channel.name!r} differ in their rates or lengths")
    count = len(chosen[0].values)
    kept = slice(reading.skip, None)
    _check_rows(count)
    values = np.stack([channel.values[kept] for channel in chosen], 1).astype(float)
    if not len(values):
        raise ValueError("it holds no data")
    labels: Any = ()
    if (label_place := columns.one(layout, reading.label)) is not None:
        labels = channels[label_place].values[kept]
        if len(labels) != len(values):
            raise ValueError(f"{chosen[0].name!r} and {reading.label!r} differ in their rates or lengths")
    timed = columns.clocks_beside(layout, places)
    clocks = [channels[place] for place in columns.without_spare_clocks(layout, timed)]
    rate = chosen[0].rate
    if content.stretches is not None and rate:
        within = np.arange(count // len(content.stretches)) / rate
        clocks = [formats.Channel("time (s)", np.add.outer(content.stretches, within).round(9).ravel())]
    times = _times_of(clocks[0], kept) if clocks and len(clocks[0].values) == count else None
    notes = content.notes + _left_out(layout, places, reading) + (times.trouble() if times else [])
    rate = rate or (times.rate if times else None)
    began = None if reading.skip else content.began or _began(layout, places)
    return Recording(name, values, titles(layout, places), None, times, rate, notes, labels, began)


def _times_of(clock: formats.Channel, kept: slice) -> Times:
    if clock.values.dtype.kind == "m":  # durations
        return read_times((clock.values[kept] / np.timedelta64(1, "s")).astype("S"), "s")
    return read_times(clock.values[kept].astype("S"), clock.name)


def titles(layout: Layout, places: list[int]) -> list[str | int]:
    names = layout.headers[0] if layout.headers else []
    return [
        layout.name(place) if layout.name(place) and names.count(names[place]) == 1 else place + 1
        for place in places
    ]


def _from_text(name: str, data: bytes, reading: Reading) -> Recording:
    _check_rows(data.count(b"\n") - SAMPLE_LINES)
    raw = io.BytesIO(source.text_of(data).encode(errors="replace"))  # a StringIO takes four times the memory
    source.refuse_binary(raw.getbuffer()[: 2**16].tobytes().decode(errors="replace"))
    text = io.TextIOWrapper(raw, "utf-8")
    reader, rest, number = open_table(iter(partial(text.readline, LONGEST_LINE), ""), reading, live=False)
    layout = reader.layout
    parts = []
    with bar("reading", len(data), "B") as progress:
        while lines := list(islice(rest, _CHUNK)):
            parts.append(_read_chunk(reader, lines, number))
            number += len(lines)
            _check_rows(number - SAMPLE_LINES)
            progress.update(raw.tell() - progress.n)
    values, stamps, numbers = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    if not len(values):
        raise ValueError("it holds no data")

    notes = reader.account() + _left_out(layout, reader.places, reading)
    times = None
    rate = layout.rate
    if reader.time_places:
        times = read_times(stamps, layout.name_and_unit(reader.time_places[0]))
        notes = notes + times.trouble(numbers)
        rate = times.rate or rate
    names, began = titles(layout, reader.places), _began(layout, reader.places)
    return Recording(name, values, names, numbers, times, rate, notes, reader.labels, began)


def _left_out(layout: Layout, places: list[int], reading: Reading) -> list[str]:
    return [] if reading.column is not None or reading.label else columns.left_out(layout, places)


def _began(layout: Layout, places: list[int]) -> str | None:
    """Beside the clock that is read, another may count Unix time, as in Sensor Logger's exports."""
    dates = (columns.unix_time(layout, place) for place in columns.clocks_beside(layout, places))
    return next(filter(None, dates), None)


def _read_chunk(reader: RowReader, lines: list[str], first: int) -> tuple[Any, Any, Any]:
    """Return the values, the times and the line numbers of the rows among these lines."""
    if found := reader.regular(lines):
        values, times = found
        numbers = list(range(first, first + len(lines)))
    else:
        kept = {number: row for number, line in enumerate(lines, first) if (row := reader.row(line, number))}
        values = np.reshape([row[0] for row in kept.values()], (-1, len(reader.places)))
        times = [row[1] for row in kept.values()]
        numbers = list(kept)
    stamps = [time[:40].encode() for time in times] if reader.time_places else []
    return values, np.array(stamps, "S"), np.array(numbers, np.int32)
