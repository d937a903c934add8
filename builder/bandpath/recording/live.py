"""Reads rows as they arrive on a pipe."""

import codecs
import io
import math
import zlib
from collections.abc import Iterator
from itertools import chain

from ..errors import warn
from . import binary, source
from .recording import from_bytes
from .rows import RowReader
from .table import LONGEST_LINE, Reading, open_table

Row = tuple[list[float], str, int]  # the values, the time as it is written, and the line's number
_PATIENCE = 100  # samples that are all missing, before that is said


def live_rows(pieces: Iterator[bytes], reading: Reading) -> Iterator[Row]:
    """Take bytes in pieces of any size."""
    count = good = 0
    for row in _rows(pieces, reading):
        count, good = count + 1, good + all(map(math.isfinite, row[0]))
        if count == _PATIENCE and not good:
            warn(f"the first {count} samples are all missing: is --column right?")
        yield row
    if not good:
        raise ValueError(f"all {count:,} samples are missing" if count else "it holds no data")


def _rows(pieces: Iterator[bytes], reading: Reading) -> Iterator[Row]:
    head, pieces = _head(pieces)
    if head.startswith(b"\x1f\x8b"):
        head, pieces = _head(_unzipped(pieces))
    if binary.reader_for(head):  # these cannot be read before their end
        recording = from_bytes("", source.limited(pieces), reading)
        for row, values in enumerate(recording.values):
            yield values.tolist(), recording.times.text(row) if recording.times else "", row + 1
        return
    reader, lines, first = open_table(_lines(head, pieces), reading, live=True)
    for number, line in enumerate(lines, first):
        if found := reader.row(line, number):
            yield *found, number
        if reader.garbled or sum(map(len, reader.skipped.values())) >= 1000:  # a pipe may never end
            _report(reader)
    _report(reader)


def _report(reader: RowReader) -> None:
    for note in reader.account():
        warn(note)


def _head(pieces: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Return the first bytes, which show the format, and all the pieces again."""
    data = b""
    while len(data) < (16 if b"\n" in data else binary.HEAD) and (piece := next(pieces, None)) is not None:
        data += piece
    return data[: binary.HEAD], chain([data], pieces)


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


def _lines(head: bytes, pieces: Iterator[bytes]) -> Iterator[str]:
    """Yield each line once it is whole. But for UTF-16 and UTF-32, each line shows its own encoding."""
    encoding = source.marked_encoding(head[:16])
    decoder = io.IncrementalNewlineDecoder(
        codecs.getincrementaldecoder(encoding or "latin-1")("replace"), True
    )

    def decoded(line: str) -> str:
        if encoding or line.isascii():
            return line
        data = line.encode("latin-1")
        return data.decode(source.guessed_encoding(data), "replace")

    rest = ""
    for piece in pieces:
        *lines, rest = (rest + decoder.decode(piece)).split("\n")
        yield from (decoded(line) + "\n" for line in lines)
        if len(rest) >= LONGEST_LINE:
            break
    if rest := rest + decoder.decode(b"", final=True):
        yield decoded(rest)
