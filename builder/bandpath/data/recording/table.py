"""From lines of text to a reader of their rows. Files and pipes both come through here."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from . import cells, columns
from .dialect import Dialect, is_comment, joined, pairs_in
from .layout import SAMPLE_LINES, Layout, find_layout
from .options import Reading
from .rows import RowReader

_PLAIN_ROWS = 16
_WORDY_ROWS = 64  # so many alike in a row show that a pipe's table has begun


def open_table(lines: Iterable[str], reading: Reading, live: bool) -> tuple[RowReader, Iterator[str], int]:
    """Return the reader, the lines from the table's first on, and that line's number.

    A live pipe is not waited for once its table is plain. That depends on the lines alone,
    not on how they arrive.
    """
    skip = int(reading.skip or 0)
    rest = joined(islice(lines, skip, None))
    sample = list[str]()
    alike = 0

    def opened() -> tuple[RowReader, Iterator[str], int]:
        several = max(reading.axes, len(columns.wanted_list(reading.column))) != 1 or bool(reading.label)
        layout = samples_in(sample, reading.mark, "." if several else reading.decimal, skip)
        places = columns.choose(layout, reading.column, reading.axes, reading.usual)
        reader = RowReader(layout, places, reading)
        return reader, chain(sample[layout.start :], rest), skip + layout.start + 1

    shape: tuple[int, bool] | None = None
    for line in islice(rest, SAMPLE_LINES):
        sample.append(line)
        if live and line.strip():
            before = shape
            shape = _shape(line)
            alike = alike + 1 if shape == before else 1
            if shape and alike % (_WORDY_ROWS if shape[1] else _PLAIN_ROWS) == 0:
                try:
                    return opened()
                except ValueError:  # the table that was asked for may be still to come
                    pass
    return opened()


def samples_in(lines: list[str], delimiter: str | None, decimal: str | None = None, skip: int = 0) -> Layout:
    """Find a table that has numbers."""
    layout = find_layout(lines, delimiter, decimal, skip)
    filled = [i for i, line in enumerate(lines) if cells.tidy(line) and not is_comment(line)]
    if not (layout.rows and filled):
        raise ValueError("it holds no data")
    if re.match(r'\s*\[\s*(\{\s*"|$)', lines[filled[0]]) and re.search(r"[}\]]\s*$", lines[filled[-1]]):
        raise ValueError("it is JSON with a comment or a fence around it: remove that")
    if not any(kind in (cells.NUMBER, cells.EMPTY) for kind in layout.kinds):
        last = filled[-1]
        raise ValueError(
            f"found no column of numbers; line {skip + last + 1} is {lines[last].strip()[:60]!r}"
        )
    return _with_stated_rate(layout, lines)


def _shape(line: str) -> tuple[int, bool] | None:
    """Return how many numbers a line has, and whether it also has words; None if it has no number."""
    line = Dialect(None, True).unstamped(line)[1]
    pairs = [value for _, value in pairs_in(line)] if not re.match(r'[\s"]*[-+\d]', line) else []
    words = [cells.tidy(word) for word in (pairs if len(pairs) > 1 else re.split(r"[\s,;|=]+", line.strip()))]
    if is_comment(line) or not re.search(r"\d", line):
        return None
    wordy = any(
        not (cells.is_number(word) or cells.is_missing(word) or cells.is_time(word)) for word in words
    )
    return len(re.findall(r"[;\t|]", line)) or len(words), wordy


def _with_stated_rate(layout: Layout, lines: list[str]) -> Layout:
    """Some wristbands write the start time as row 1 and the rate as row 2, in every column."""
    first = [[cells.number(cell, ".") or 0 for cell in row] for row in layout.rows[:3]]
    if layout.headers or len(first) < 3 or len(set(first[0])) > 1 or len(set(first[1])) > 1:
        return layout
    if 1e9 < first[0][0] < 4e9 and 0 < first[1][0] <= 1e4 and max(map(abs, first[2])) < 1e7:
        places = (i for i in range(layout.start, len(lines)) if layout.dialect.row_in(lines[i]))
        time_line, rate_line, start = islice(places, 3)
        skipped = [*layout.skipped, time_line, rate_line]
        return replace(layout, start=start, rows=layout.rows[2:], skipped=skipped, rate=first[1][0])
    return layout
