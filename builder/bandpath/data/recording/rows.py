"""Reads the rows of a table whose layout is known: in bulk where they are regular, else one by one."""

import csv
import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ...common.arrays import Floats
from . import cells, columns
from .cells import NUMBER, TIME
from .dialect import SPACES, has_comment
from .layout import Layout
from .options import Reading

_NO_DIGIT_FIRST = re.compile(r'^[ \t"]*[-+]?[^-+\d\s".,]|^[ \t"]*--', re.MULTILINE)
_TOTAL = re.compile(r"(grand |sub)?(total|sum|summe|mean|average|count)\b", re.IGNORECASE)


class RowReader:
    """Turns lines into numbers, and keeps account of the lines that it skips."""

    def __init__(self, layout: Layout, places: list[int], reading: Reading) -> None:
        self.label_place = columns.one(layout, reading.label)
        self.labels: list[str] = []  # that column's cell in each row that was read
        self.layout = layout
        self.places = places
        self._reading = reading
        times = columns.clocks_beside(layout, places)
        dated = [place for place in times if layout.kinds[place] == TIME]
        # A date and a clock may have a column each.
        self.time_places = dated[:2] or columns.without_spare_clocks(layout, times)[-1:]
        self.decimal = reading.decimal or self._decimal_mark()  # None until a cell shows it
        self.garbled: list[str] = []
        self.skipped: defaultdict[str, list[int]] = defaultdict(list)
        self._names = layout.field_names
        self._starts_with_figure = layout.kinds[0] in (NUMBER, TIME)
        if layout.skipped:
            self.skipped["above the table"] = [layout.offset + i + 1 for i in layout.skipped]

    def _decimal_mark(self) -> str | None:
        layout = self.layout
        own = [row[place] for row in layout.rows for place in self.places if place < len(row)]
        others = (cell for row in layout.rows for cell in row if not cells.is_time(cell))
        mark = cells.decimal_mark(own) or cells.decimal_mark(others)
        comma = next((cell for cell in own if "," in cell and cells.is_number(cell)), None)
        if mark or comma is None:
            return mark
        if layout.dialect.delimiter == ";":
            return ","
        raise ValueError(f"in {comma!r} the comma may mark decimals or thousands: give decimal ',' or '.'")

    def regular(self, lines: Sequence[str]) -> tuple[Floats, list[str]] | None:
        """Return the values and times of lines, or None if any of them needs a closer look."""
        dialect = self.layout.dialect
        width = len(self.layout.kinds)
        text = "".join(lines)
        if not dialect.plain or not text.endswith("\n") or has_comment(text):
            return None
        if (self._starts_with_figure and _NO_DIGIT_FIRST.search(text)) or "\n;" in "\n" + text:
            return None
        try:
            if dialect.delimiter == SPACES:
                rows = [line.split() for line in lines]
            else:
                rows = list(csv.reader(lines, delimiter=dialect.delimiter or "\x1f"))
            longest = max(map(len, rows))
            if len(rows) != len(lines) or min(map(len, rows)) < max(width, longest):
                return None
            if longest > width and any(any(row[width:]) for row in rows):
                return None
            texts = ["\n".join([row[place] for row in rows]) for place in self.places]
            if any("_" in column or (self.decimal == "," and "." in column) for column in texts):
                return None
            values = [
                list(map(float, column.replace(self.decimal or ".", ".").split("\n"))) for column in texts
            ]
        except (ValueError, csv.Error):
            return None
        if self.label_place is not None:
            self.labels += [row[self.label_place] for row in rows]
        times = [[row[place].strip() for row in rows] for place in self.time_places]
        return np.array(values).T, times[0] if len(times) == 1 else list(
            map(" ".join, zip(*times, strict=True))
        )

    def row(self, line: str, number: int) -> tuple[list[float], str] | None:
        """Return a line's values and time, or None if it is skipped.

        A bad line is an error, unless lenient.
        """
        if not line:  # it was part of a quoted cell
            return None
        row = self.layout.dialect.split(line)
        reason = self._no_row(line, row)
        if not reason:
            try:
                time = " ".join(row[place] for place in self.time_places if place < len(row))
                values = self._values(line, row)
                if self.label_place is not None:
                    self.labels.append(row[self.label_place] if self.label_place < len(row) else "")
                return values, time
            except ValueError as error:
                if line.endswith("\n") or not self._may_be_cut(line, row):
                    return self._garbled(f"line {number}: {error}", number)
        self.skipped[reason or "cut short"].append(number)
        return None

    def _garbled(self, problem: str, number: int) -> tuple[list[float], str]:
        layout = self.layout
        first = layout.offset + layout.start + 1
        words = [first + i for i, row in enumerate(layout.rows[:12]) if not any(map(cells.is_number, row))]
        # Numbers in a preamble may have passed for the table.
        if layout.skipped and number in words and not self._reading.may_restart:
            raise ValueError(
                f"{problem}; if the table starts later, give --skip N, such as --skip {words[-1]}"
            )
        if not self._reading.lenient:
            hint = "; if the table starts later, give --skip N" if number < first + 40 else ""
            raise ValueError(problem + hint)
        self.garbled.append(problem)
        if self.label_place is not None:
            self.labels.append("")
        return [np.nan] * len(self.places), ""

    def _no_row(self, line: str, row: list[str]) -> str | None:
        """Say what a line is, if it is not meant as a row. That never depends on the lines after it."""
        dialect = self.layout.dialect
        if dialect.is_comment(line):
            return "comments"
        if not any(row[dialect.stamps :]) and not dialect.names_in(line):
            return "blank"
        if set(row) == {"-"} and len(row) > 1:  # it parts examples, as a blank line does
            return "blank"
        if row in self.layout.headers:
            return "repeating the header"
        return "text, and no row" if self._is_message(line, row[dialect.stamps :]) else None

    def _is_message(self, line: str, row: list[str]) -> bool:
        """Tell a status line, or a row of totals, from a row with a bad cell."""
        layout = self.layout
        stamps = self.layout.dialect.stamps
        if layout.dialect.has_fields:
            is_like_a_row = set(layout.dialect.names_in(line)) & set(self._names) - {""}
            return not is_like_a_row and cells.is_word(layout.dialect.unstamped(line)[1])
        kinds = layout.kinds[stamps:]
        if not cells.is_word(row[0]):
            return False
        if len(kinds) == 1:  # a single word may stand where a sample should
            return len(re.findall(r"\w+", " ".join(row))) > 1 or bool(
                re.match(r"(?i)done|end|ready|ok|\W{3}", row[0])
            )
        figures = [
            cells.is_number(cell) or cells.is_time(cell)
            for cell, kind in zip(row, kinds, strict=False)
            if kind in (NUMBER, TIME)
        ]
        if kinds[0] not in (NUMBER, TIME):
            return len(row) == 1 and self._cell_count(line, row) == 1
        is_bad_cell = stamps in self.places and len(row) == len(kinds) and all(figures[1:])
        return not is_bad_cell or bool(_TOTAL.match(row[0]))

    def _values(self, line: str, row: list[str]) -> list[float]:
        layout = self.layout
        width = len(self.layout.kinds)
        if layout.dialect.has_fields and layout.dialect.names_in(line) != self._names:
            raise ValueError(f"{line.strip()[:60]!r} does not have the names of the other lines")
        if len(row) > width or self._cell_count(line, row) < width - self._optional_cells():
            raise ValueError(f"{line.strip()[:60]!r} has {len(row)} cells where the table has {width}")
        values = []
        for place in self.places:
            cell = row[place] if place < len(row) else ""
            self.decimal = self.decimal or cells.decimal_mark([cell])
            value = cells.number(cell, self.decimal or ("," if layout.dialect.delimiter == ";" else "."))
            if value is None:
                raise ValueError(f"{cell[:40]!r} in {columns.label(layout, place)} is not a number")
            values.append(value)
        return values

    def _cell_count(self, line: str, row: list[str]) -> int:
        """Count the empty cells at the end too."""
        delimiter = self.layout.dialect.delimiter
        if delimiter in (None, SPACES):
            return len(row)
        return len(row) + line[len(line.rstrip(f'{delimiter} "\r\n')) :].count(str(delimiter))

    def _optional_cells(self) -> int:
        """Columns of notes or labels at the end may be left off."""
        kinds = self.layout.kinds
        needed = {place for place, kind in enumerate(kinds) if kind in (NUMBER, TIME)} - {self.label_place}
        return len(kinds) - 1 - max(*needed, *self.places, 0)

    def _may_be_cut(self, line: str, row: list[str]) -> bool:
        short = self._cell_count(line, row) < len(self.layout.kinds)
        return short or bool(re.fullmatch(r"[+-]?[\d.,]*([eE][+-]?)?", row[-1]))

    def account(self) -> list[str]:
        """Say what was skipped or garbled since the last account."""
        parts = [f"{_lines(numbers)} ({reason})" for reason, numbers in self.skipped.items()]
        notes = ["skipped " + "; ".join(parts)] if parts else []
        if self.garbled:
            more = f", as do {len(self.garbled) - 1:,} more lines" if len(self.garbled) > 1 else ""
            notes.append(f"{self.garbled[0]}; it counts as a missing sample{more}")
        self.skipped.clear()
        self.garbled.clear()
        return notes


def _lines(numbers: list[int]) -> str:
    if len(numbers) > 3:
        return f"{len(numbers):,} lines from line {numbers[0]} to {numbers[-1]}"
    return ("line " if len(numbers) == 1 else "lines ") + ", ".join(map(str, numbers))
