"""From lines of text to a reader of their rows. Files and pipes both come through here."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, repeat

from ..errors import integer
from . import cells, columns
from .columns import Column
from .layout import SAMPLE_LINES, find_layout
from .rows import RowReader

LONGEST_LINE = 2**20
_OPEN_QUOTE = re.compile(r'(^|[,;\t|]) *"([^"]|"")*\Z')
_MOST_BREAKS = 50  # in one quoted cell
_PLAIN_ROWS = 16
_WORDY_ROWS = 64  # so many alike in a row show that a pipe's table has begun


@dataclass(frozen=True)
class Reading:
    """What a user says of a recording."""

    column: Column = None
    delimiter: str | None = None
    decimal: str | None = None
    skip: int | None = None
    axes: int = 1  # or 0 for all the columns that hold a signal
    lenient: bool = False  # whether a garbled line is a missing sample, and no error
    usual: tuple[str, ...] = ()  # the columns to read if none is given, and it has them all
    label: str | None = None  # a column to read as text, beside the numbers
    sheet: str | int | None = None  # of a workbook: a name, or a number from 1

    def __post_init__(self) -> None:
        if self.mark is not None and (len(self.mark) != 1 or self.mark in '"\r\n'):
            raise ValueError(f"delimiter must be one character, 'tab' or 'space', not {self.delimiter!r}")
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")
        integer("skip", self.skip or 0, 0, 10**9)

    def refuse_sheet(self) -> None:
        if self.sheet is not None:
            raise ValueError(f"it is no workbook, so it has no sheet {self.sheet!r}")

    @property
    def mark(self) -> str | None:
        """The delimiter as one character."""
        return {"tab": "\t", "\\t": "\t", "space": " "}.get(self.delimiter or "", self.delimiter)


def open_table(lines: Iterable[str], reading: Reading, live: bool) -> tuple[RowReader, Iterator[str], int]:
    """Return the reader, the lines from the table's first on, and that line's number.

    A live pipe is not waited for once its table is plain. That depends on the lines alone,
    not on how they arrive.
    """
    skip = int(reading.skip or 0)
    rest = _joined(islice(lines, skip, None))
    sample = list[str]()
    alike = 0

    def opened() -> tuple[RowReader, Iterator[str], int]:
        several = max(reading.axes, len(columns.wanted_list(reading.column))) != 1 or bool(reading.label)
        layout = find_layout(sample, reading.mark, reading.decimal, several, skip)
        places = columns.choose(layout, reading.column, reading.axes, reading.usual)
        reader = RowReader(
            layout, places, reading.decimal, reading.lenient, columns.one(layout, reading.label)
        )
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


def _shape(line: str) -> tuple[int, bool] | None:
    """Return how many numbers a line has, and whether it also has words; None if it has no number."""
    line = cells.Dialect(None, True).unstamped(line)[1]
    pairs = [value for _, value in cells.pairs_in(line)] if not re.match(r'[\s"]*[-+\d]', line) else []
    words = [cells.tidy(word) for word in (pairs if len(pairs) > 1 else re.split(r"[\s,;|=]+", line.strip()))]
    if cells.is_comment(line) or not re.search(r"\d", line):
        return None
    wordy = any(
        not (cells.is_number(word) or cells.is_missing(word) or cells.is_time(word)) for word in words
    )
    return len(re.findall(r"[;\t|]", line)) or len(words), wordy


def _joined(lines: Iterator[str]) -> Iterator[str]:
    """Join the lines of a quoted cell.

    An empty string stands for each that was taken in, to keep the count.
    """
    for line in lines:
        if len(line) >= LONGEST_LINE:
            raise ValueError("a line has over a million characters: each sample needs a line of its own")
        if '"' not in line or not line.count('"') % 2 or not _OPEN_QUOTE.search(line[-2000:]):
            yield line
            continue
        parts = [line]
        quotes = 1
        while quotes % 2 and len(parts) <= _MOST_BREAKS and (more := next(lines, None)) is not None:
            parts.append(more)
            quotes += more.count('"')
        if quotes % 2 or not re.match(r'([^"]|"")*" *([,;\t|]|$)', parts[-1]):
            yield from parts  # a stray quote
        else:
            yield " ".join(part.rstrip("\n") for part in parts) + "\n"
            yield from repeat("", len(parts) - 1)
