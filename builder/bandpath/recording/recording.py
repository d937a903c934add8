"""Reads a whole recording."""

import io
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import TooLarge, warn
from ..files import PathLike
from ..problem.banded import Floats
from ..progress import bar
from . import binary, columns, source
from .cells import Dialect
from .columns import Column
from .layout import NUMBER, SAMPLE_LINES, TEXT, TIME, Layout
from .rows import RowReader
from .table import LONGEST_LINE, Reading, open_table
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

    def place(self, row: int) -> str:
        return f"{self.name}: " + (f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}")


def read_recording(
    path: PathLike,
    column: Column = None,
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    skip: int | None = None,
) -> Floats:
    """Return a recording's samples: shape (n,) for one column, and (n, m) for several.

    column is a name in any letter case, a number from 1, or a list of those. path may be "-".
    Missing values are NaN. What was skipped, and gaps in time, are issued as BandpathWarning.
    delimiter, decimal and the number of lines to skip settle a file that could be read in two ways.
    """
    recording = load_recording(path, column, delimiter, decimal, skip=skip)
    return recording.values[:, 0] if len(recording.columns) == 1 else recording.values


def load_recording(path: PathLike, *options: Any, **named: Any) -> Recording:
    """The options are those of a Reading."""
    name = "standard input" if os.fspath(path) == "-" else os.fsencode(path).decode(errors="replace")
    reading = Reading(*options, **named)
    try:
        recording = from_bytes(name, source.read_bytes(path), reading)
    except ValueError as error:
        raise (TooLarge if isinstance(error, TooLarge) else ValueError)(f"{name}: {error}") from None
    for note in recording.notes:
        warn(f"{name}: {note}")
    return recording


def from_bytes(name: str, data: bytes, reading: Reading) -> Recording:
    content = binary.read(data)
    recording = (
        _from_text(name, content, reading)
        if isinstance(content, bytes)
        else _from_channels(name, content, reading)
    )
    for title, values in zip(recording.columns, recording.values.T, strict=True):
        if np.isnan(values).all():
            raise ValueError(f"column {title!r} holds no number: it is all NaN or empty")
    return recording


def _check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise TooLarge(
            f"it is over the limit of {MAX_ROWS:,} rows: split it, or pipe it to `bandpath stream`"
        )


def _from_channels(name: str, channels: list[binary.Channel], reading: Reading) -> Recording:
    kinds = [
        {"M": TIME, **dict.fromkeys("biuf", NUMBER)}.get(channel.values.dtype.kind, TEXT)
        for channel in channels
    ]
    names = [channel.name for channel in channels]
    layout = Layout(Dialect(None), 0, kinds, [names] if any(names) else [], [], [])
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
    clocks = [channels[place] for place in columns.time_columns(layout) if place not in places]
    if not clocks or len(clocks[0].values) != count:
        return Recording(name, values, titles(layout, places), rate=chosen[0].rate, labels=labels)
    times = read_times(clocks[0].values[kept].astype("S"), clocks[0].name)
    notes = times.trouble(np.arange(len(values)) + 1)
    return Recording(
        name, values, titles(layout, places), None, times, chosen[0].rate or times.rate, notes, labels
    )


def titles(layout: Layout, places: list[int]) -> list[str | int]:
    names = layout.headers[0] if layout.headers else []
    return [
        layout.name(place) if layout.name(place) and names.count(names[place]) == 1 else place + 1
        for place in places
    ]


def _from_text(name: str, data: bytes, reading: Reading) -> Recording:
    _check_rows(data.count(b"\n") - SAMPLE_LINES)
    raw = io.BytesIO(data)
    text = io.TextIOWrapper(raw, source.encoding_of(data), errors="replace")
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

    notes = reader.account()
    times = None
    rate = layout.rate
    if reader.time_places:
        times = read_times(stamps, layout.name(reader.time_places[0]))
        notes = notes + times.trouble(numbers)
        rate = times.rate
    return Recording(name, values, titles(layout, reader.places), numbers, times, rate, notes, reader.labels)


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
