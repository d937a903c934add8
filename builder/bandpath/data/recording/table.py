"""From lines of text to a reader of their rows. Files and pipes both come through here."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from . import cells, columns
from .dialect import Dialect, is_comment, joined
from .fields import cycle_in, fields_in, gathered, has_fields
from .layout import SAMPLE_LINES, Layout, find_layout
from .options import Reading
from .rows import RowReader

_RATE = re.compile(
    r"(?:\bat|\brate|\bsampl\w*[ _]?(?:rate|freq\w*)|\bfs|\bodr)"
    r"(?:\W{0,4}(\d+(?:\.\d+)?) ?(k?)hz|\W{1,2}hz\W{1,4}(\d+(?:\.\d+)?))",
    re.IGNORECASE,
)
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
        first: Iterable[str] = sample
        lines: Iterable[str] = chain(sample, rest)
        texts = [text for line in sample if has_fields(text := _unstamped(line))]
        if 2 * len(texts) > sum(map(bool, map(str.strip, sample))) and (
            cycle := cycle_in([tuple(name for name, _ in fields_in(text)) for text in texts])
        ):
            first, lines = (gathered(each, cycle, _unstamped) for each in (first, lines))
        layout = samples_in(
            list(first), reading.mark, "." if several and not texts else reading.decimal, skip
        )
        places = columns.choose(layout, reading.column, reading.axes, reading.usual)
        return RowReader(layout, places, reading), islice(lines, layout.start, None), skip + layout.start + 1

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


def _unstamped(line: str) -> str:
    return Dialect(None, True).unstamped(line)[1].strip()


def _shape(line: str) -> tuple[int, bool] | None:
    """Return how many numbers a line has, and whether it also has words; None if it has no number."""
    line = _unstamped(line)
    values = [value for _, value in fields_in(line)] if has_fields(line) else []
    words = [cells.tidy(word) for word in (values if len(values) > 1 else re.split(r"[\s,;|=]+", line))]
    if is_comment(line) or not re.search(r"\d", line):
        return None
    wordy = any(
        not (cells.is_number(word) or cells.is_missing(word) or cells.is_time(word)) for word in words
    )
    return len(re.findall(r"[;\t|]", line)) or len(words), wordy


def _with_stated_rate(layout: Layout, lines: list[str]) -> Layout:
    """A banner may give it. Some wristbands write the start time as row 1 and the rate as row 2."""
    banner = (
        line for line in lines[: layout.start] if not re.search(r"(?i)pass|cut-?off|notch|i2c|spi\b", line)
    )
    if (
        len(
            rates := {
                float(found[1] or found[3]) * (1000 if found[2] else 1)
                for line in banner
                for found in _RATE.finditer(line)
            }
        )
        == 1
    ):
        return replace(layout, rate=rates.pop() or None)
    first = [[cells.number(cell, ".") or 0 for cell in row] for row in layout.rows[:3]]
    if layout.headers or len(first) < 3 or len(set(first[0])) > 1 or len(set(first[1])) > 1:
        return layout
    if 1e9 < first[0][0] < 4e9 and 0 < first[1][0] <= 1e4 and max(map(abs, first[2])) < 1e7:
        places = (i for i in range(layout.start, len(lines)) if layout.dialect.row_in(lines[i]))
        time_line, rate_line, start = islice(places, 3)
        skipped = [*layout.skipped, time_line, rate_line]
        return replace(layout, start=start, rows=layout.rows[2:], skipped=skipped, rate=first[1][0])
    return layout
