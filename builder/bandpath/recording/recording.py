"""Reads a whole recording."""

import io
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import TooLarge, warn
from ..files import PathLike
from ..problem.banded import Floats
from ..progress import bar
from . import columns, source
from .cells import Dialect
from .columns import Column
from .layout import NUMBER, SAMPLE_LINES, Layout, find_layout
from .rows import RowReader
from .times import Times, read_times

MAX_ROWS = 20_000_000
_CHUNK = 2000  # lines; one odd line slows only its own chunk
_LONGEST_LINE = 2**20


@dataclass(frozen=True)
class Recording:
    name: str
    values: Floats  # (n, columns), with NaN where a value is missing
    columns: list[str | int]  # names where there are any, else places from 1
    lines: NDArray[Any] | None = None  # the line of each row, in a text file
    times: Times | None = None
    rate: float | None = None  # samples a second
    notes: list[str] = field(default_factory=list)

    def place(self, row: int) -> str:
        return f"{self.name}: " + (f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}")


def read_recording(
    path: PathLike, column: Column = None, *, delimiter: str | None = None, decimal: str | None = None
) -> Floats:
    """Return a recording's samples: shape (n,) for one column, and (n, m) for several.

    column is a name in any letter case, a number from 1, or a list of those. path may be "-".
    Missing values are NaN. What was skipped, and gaps in time, are issued as BandpathWarning.
    delimiter and decimal settle a file that could be read in two ways.
    """
    recording = load_recording(path, column, delimiter, decimal)
    return recording.values[:, 0] if len(recording.columns) == 1 else recording.values


def load_recording(
    path: PathLike,
    column: Column = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    axes: int = 1,
) -> Recording:
    name = "standard input" if os.fspath(path) == "-" else os.fspath(path)
    delimiter = checked_marks(delimiter, decimal)
    try:
        data = source.read_bytes(path)
        if data.startswith(b"\x93NUMPY"):
            recording = _from_array(name, data, column, axes)
        else:
            recording = _from_text(name, data, column, axes, delimiter, decimal)
        for title, values in zip(recording.columns, recording.values.T, strict=True):
            if np.isnan(values).all():
                raise ValueError(f"column {title!r} holds no number: it is all NaN or empty")
    except ValueError as error:
        raise (TooLarge if isinstance(error, TooLarge) else ValueError)(f"{name}: {error}") from None
    for note in recording.notes:
        warn(f"{name}: {note}")
    return recording


def checked_marks(delimiter: str | None, decimal: str | None) -> str | None:
    """Check the two options, and return the delimiter as one character."""
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(delimiter or "", delimiter)
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise ValueError(f"delimiter must be one character, 'tab' or 'space', not {delimiter!r}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    return delimiter


def _check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise TooLarge(
            f"it is over the limit of {MAX_ROWS:,} rows: split it, or pipe it to `bandpath stream`"
        )


def _from_array(name: str, data: bytes, column: Column, axes: int) -> Recording:
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # NumPy lets through whatever its header parser raises
        raise ValueError(f"its .npy data cannot be read ({error})") from None
    names = list(array.dtype.names or ())
    if array.ndim not in ((1,) if names else (1, 2)) or not array.size:
        raise ValueError(f"it must hold a row for each sample, and its shape is {array.shape}")
    _check_rows(len(array))
    parts = [array[field] for field in names] or array.reshape(len(array), -1).T
    layout = Layout(Dialect(None), 0, [NUMBER] * len(parts), [names] if names else [], [], [])
    places = columns.choose(layout, column, axes)
    if any(parts[place].dtype.kind not in "biuf" or parts[place].ndim > 1 for place in places):
        raise ValueError(f"it holds {array.dtype}, not real numbers")
    return Recording(
        name, np.stack([parts[place] for place in places], 1).astype(float), _titles(layout, places)
    )


def _titles(layout: Layout, places: list[int]) -> list[str | int]:
    names = layout.headers[0] if layout.headers else []
    return [
        layout.name(place) if layout.name(place) and names.count(names[place]) == 1 else place + 1
        for place in places
    ]


def _from_text(
    name: str, data: bytes, column: Column, axes: int, delimiter: str | None, decimal: str | None
) -> Recording:
    _check_rows(data.count(b"\n") - SAMPLE_LINES)
    raw = io.BytesIO(data)
    text = io.TextIOWrapper(raw, source.encoding_of(data), errors="replace")
    sample = list(islice(iter(lambda: text.readline(_LONGEST_LINE), ""), SAMPLE_LINES))
    if any(len(line) == _LONGEST_LINE for line in sample):
        raise ValueError("it has a line of over a million characters: each sample needs a line of its own")
    layout = find_layout(sample, delimiter, decimal, max(axes, len(columns.wanted_list(column))) > 1)
    reader = RowReader(layout, columns.choose(layout, column, axes), decimal)

    parts, number = [], layout.start + 1
    with bar("reading", len(data), "B") as progress:
        for lines, last in _chunks(chain(sample[layout.start :], text)):
            parts.append(_read_chunk(reader, lines, number, last))
            number += len(lines)
            _check_rows(number - SAMPLE_LINES)
            progress.update(raw.tell() - progress.n)
    values, stamps, numbers = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    if not len(values):
        raise ValueError("it holds no data")

    notes, times, rate = list(filter(None, [reader.account()])), None, layout.rate
    if reader.time_places:
        times = read_times(stamps, layout.name(reader.time_places[0]))
        notes, rate = notes + times.trouble(numbers), times.rate
    return Recording(name, values, _titles(layout, reader.places), numbers, times, rate, notes)


def _chunks(lines: Iterator[str]) -> Iterator[tuple[list[str], bool]]:
    """Yield lists of lines, and whether each is the last. The last is never short, so it has any footer."""
    chunk = list(islice(lines, _CHUNK))
    while len(following := list(islice(lines, _CHUNK))) == _CHUNK:
        yield chunk, False
        chunk = following
    yield chunk + following, True


def _read_chunk(reader: RowReader, lines: list[str], first: int, last: bool) -> tuple[Any, Any, Any]:
    """Return the values, the times and the line numbers of the rows among these lines."""
    numbers = list(range(first, first + len(lines)))
    found = None if last else reader.regular(lines)
    if found:
        values, times = found
    else:
        filled = [number for number, line in zip(numbers, lines, strict=True) if line.strip(" \t\n,;")]
        footer = min(filled[-5:], default=first) if last else first + len(lines)
        rows = {
            number: reader.row(line, number, number >= footer) for number, line in enumerate(lines, first)
        }
        kept = {number: row for number, row in rows.items() if row}
        values = np.reshape([row[0] for row in kept.values()], (-1, len(reader.places)))
        times, numbers = [row[1] for row in kept.values()], list(kept)
    stamps = [time[:40].encode() for time in times] if reader.time_places else []
    return values, np.array(stamps, "S"), np.array(numbers, np.int32)
