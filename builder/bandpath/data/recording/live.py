"""Reads rows as they arrive on a pipe."""

import io
import math
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...common.errors import warn
from . import columns, formats, source
from .dialect import LONGEST_LINE
from .options import Reading
from .recording import from_content, titles
from .rows import RowReader
from .table import open_table
from .times import read_times

_PATIENCE = 100  # samples that are all missing, before that is said
_RATE_FROM = (3, 10, 100, 1000, 10_000)  # the rate is estimated anew from this many of the first stamps


class Row(NamedTuple):
    values: list[float]
    time: str  # as it is written
    line: int
    rate: float | None  # as far as the input has shown it
    columns: list[str | int]
    clock: str = ""  # the name and the unit of the time


def live_rows(pieces: Iterator[bytes], reading: Reading) -> Iterator[Row]:
    """Take bytes in pieces of any size."""
    count = good = 0
    for row in _rows(pieces, reading):
        count += 1
        if all(map(math.isfinite, row.values)):
            good += 1
        if count == _PATIENCE and not good:
            warn(f"the first {count} samples are all missing: is --column right?")
        yield row
    if not good:
        raise ValueError(f"all {count:,} samples are missing" if count else "it holds no data")


def _rows(pieces: Iterator[bytes], reading: Reading) -> Iterator[Row]:
    head, pieces = _head(pieces)
    if head.startswith(b"\x1f\x8b"):
        head, pieces = _head(_unzipped(pieces))
    if formats.reader_for(head):  # these cannot be read before their end
        recording = from_content("", formats.read(source.limited(pieces)), reading)
        for note in recording.notes:
            warn(note)
        for row, values in enumerate(recording.values):
            time = recording.times.text(row) if recording.times else ""
            yield Row(values.tolist(), time, row + 1, recording.rate, recording.columns)
        return
    reading.refuse_sheet()
    yield from rows_of_lines(_lines(pieces), reading, warn)


def rows_of_lines(lines: Iterator[str], reading: Reading, report: Callable[[str], None]) -> Iterator[Row]:
    """`report` is told of the lines that are skipped or garbled."""
    reader, lines, first = open_table(lines, reading, live=True)
    names = titles(reader.layout, reader.places)
    for note in columns.left_out(reader.layout, reader.places) if reading.column is None else ():
        warn(note)
    stamps = list[bytes]()
    clock = reader.layout.name_and_unit(reader.time_places[0]) if reader.time_places else ""
    rate = reader.layout.rate
    for number, line in enumerate(lines, first):
        if found := reader.row(line, number):
            if reader.time_places and len(stamps) < _RATE_FROM[-1]:
                stamps.append(found[1].encode())
                if len(stamps) in _RATE_FROM:
                    rate = read_times(np.array(stamps), clock).rate
            yield Row(*found, number, rate, names, clock)
        if reader.garbled or sum(map(len, reader.skipped.values())) >= 1000:  # a pipe may never end
            _report(reader, report)
    _report(reader, report)


def _report(reader: RowReader, report: Callable[[str], None]) -> None:
    for note in reader.account():
        report(note)


def _head(pieces: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Return the first bytes, which show the format, and all the pieces again."""
    data = b""
    while len(data) < (16 if b"\n" in data else formats.HEAD) and (piece := next(pieces, None)) is not None:
        data += piece
    return data[: formats.HEAD], chain([data], pieces)


def _unzipped(pieces: Iterator[bytes]) -> Iterator[bytes]:
    member = zlib.decompressobj(31)
    try:
        for piece in pieces:
            while piece:
                member = zlib.decompressobj(31) if member.eof else member
                yield member.decompress(piece, 2**20)
                piece = member.unconsumed_tail or member.unused_data
        yield member.flush()
        if not member.eof:
            raise zlib.error("it ends early")
    except zlib.error as error:
        raise ValueError(f"its gzip data is damaged or cut short ({error})") from None


def _lines(pieces: Iterator[bytes]) -> Iterator[str]:
    """Yield each line once it is whole. Lines are cut as bytes, so UTF-16 loses its zeros and marks first."""
    newlines = io.IncrementalNewlineDecoder(None, True)
    rest = ""
    for piece in pieces:
        *lines, rest = (rest + newlines.decode(piece.translate(None, b"\0\xfe\xff").decode("latin-1"))).split(
            "\n"
        )
        yield from (source.text_of(line.encode("latin-1")) + "\n" for line in lines)
        if len(rest) >= LONGEST_LINE:
            break
    if rest := rest + newlines.decode("", final=True):
        yield source.text_of(rest.encode("latin-1"))
