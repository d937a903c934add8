"""Reads rows as they arrive on a pipe, with the layout taken from what has come so far."""

import codecs
import gzip
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from ..errors import warn
from . import cells, columns, source
from .columns import Column
from .layout import SAMPLE_LINES, find_layout
from .recording import checked_marks
from .rows import RowReader


def live_rows(
    pipe: Any, column: Column, axes: int, lenient: bool, delimiter: str | None, decimal: str | None
) -> Iterator[tuple[list[float], str, int]]:
    """Yield each row's values, time and line number. With `lenient`, a garbled line is a missing sample."""
    delimiter = checked_marks(delimiter, decimal)
    batches = _batches(pipe)
    sample: list[str] = []
    for batch in batches:
        sample += batch
        if len(sample) >= SAMPLE_LINES or _has_row(sample):
            break
    layout = find_layout(sample[:SAMPLE_LINES], delimiter, decimal, several=axes > 1)
    reader = RowReader(layout, columns.choose(layout, column, axes), decimal)
    for number, line in enumerate(
        chain(sample[layout.start :], chain.from_iterable(batches)), layout.start + 1
    ):
        try:
            row = reader.row(line, number, near_end=True)
        except ValueError as error:
            if not lenient:
                raise
            warn(f"{error}; it counts as a missing sample")
            row = [np.nan] * len(reader.places), ""
        if row:
            yield *row, number
        if sum(map(len, reader.skipped.values())) >= 1000:  # a pipe may never end
            _report(reader)
    _report(reader)


def _report(reader: RowReader) -> None:
    if account := reader.account():
        warn(account)
    reader.skipped.clear()


def _has_row(lines: list[str]) -> bool:
    """Say whether the latest line looks like data, and not like a banner that mentions a number."""
    line = cells.Dialect(None, True).unstamped(lines[-1])[1] if lines else ""
    words = [cells.tidy(word) for word in re.split(r"[\s,;|:=]+", line.strip())]
    return not cells.is_comment(line) and 2 * sum(map(cells.is_number, words)) >= len(words)


def _batches(pipe: Any) -> Iterator[list[str]]:
    """Yield the whole lines that have arrived, without waiting for more."""
    if pipe.peek(2).startswith(b"\x1f\x8b"):
        pipe = gzip.GzipFile(fileobj=pipe)
    data = pipe.read1(2**16)
    text = codecs.getincrementaldecoder(source.encoding_of(data))("replace")
    decoder, rest = io.IncrementalNewlineDecoder(text, translate=True), ""
    while data:
        *lines, rest = (rest + decoder.decode(data)).split("\n")
        if len(rest) > 2**20:
            raise ValueError("a line has over a million characters: each sample needs a line of its own")
        yield [line + "\n" for line in lines]
        data = pipe.read1(2**16)
    if rest := rest + decoder.decode(b"", final=True):
        yield [rest]
