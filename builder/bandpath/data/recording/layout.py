"""Finds the table in the first lines of a recording or a label file: its first row, its names and units."""

import json
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field

from . import cells
from .cells import DURATION, EMPTY, NUMBER, TEXT, TIME, count_figures, kind_of
from .dialect import Dialect, HeaderTest, dialect_of, uncommented

SAMPLE_LINES = 1000
_HEADER_ROWS = 4
_LABEL = "(columns?|fields?|headers?|names|labels|format)"
_BOOT = re.compile(
    r"[ :]0x[\da-f]+\b|^ets |^mode:|^ho \d|^ESP-ROM:|^Build:"
)  # an ESP32 prints these as it starts
_NAME_OF_ROWS = re.compile(r"(time|t|index|sample|frame|date)\b", re.IGNORECASE)
_UNIT = re.compile(
    r"|[(\[].*[)\]]|[mμunk]?(s|v|g|a|hz|pa|t|m|n)|(m|milli|micro)?sec(onds)?|deg|°?c|%|-|1"
    r"|m/s\^?2?|(rad|deg|°)/s|counts?|lsb|units?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Layout:
    dialect: Dialect
    start: int  # the first row of the table, counted from 0
    kinds: list[str]  # of each column
    headers: list[list[str]]  # rows of names, the likeliest first
    rows: list[list[str]]  # a sample of the table
    skipped: list[int]  # lines above the table that are neither blank nor its header
    offset: int = 0  # the lines that were passed over before those that are counted here
    units: list[str] = field(default_factory=list)  # the row under the names, if it has units
    field_names: list[str] = field(default_factory=list)  # that each line gives its own cells
    rate: float | None = None  # samples a second, where a recording states it

    def name(self, column: int) -> str:
        names = self.headers[0] if self.headers else []
        return names[column] if column < len(names) else ""

    def name_and_unit(self, column: int) -> str:
        return " ".join([self.name(column), *self.units[column : column + 1]])


def find_layout(
    lines: list[str],
    delimiter: str | None = None,
    decimal: str | None = None,
    offset: int = 0,
    is_header: HeaderTest | None = None,
) -> Layout:
    """A table of samples shows itself by its many like rows. One of spans may be short and ragged.

    For that kind, give `is_header`, which knows a header by its words.
    """
    of_spans = is_header is not None
    if lines and (stated := re.fullmatch(r'"?sep=(.)"?[,;\t]*\r?\n?', lines[0], re.IGNORECASE)):
        delimiter = delimiter or stated[1]
        lines = ["", *lines[1:]]
    dialect = dialect_of(list(filter(cells.tidy, lines)), delimiter, decimal, is_header)
    rows = {i: row for i, line in enumerate(lines) if (row := dialect.row_in(line))}
    legend = _legend(rows)
    rows = {i: row for i, row in rows.items() if i not in legend}
    header = _known_header(lines, rows, dialect, is_header) if is_header else -1
    kinds = _column_kinds([row for i, row in rows.items() if i > header], of_spans)
    stamps = dialect.stamps  # a serial monitor stamps banners as well as rows
    unstamped = {i: row[stamps:] for i, row in rows.items() if row[stamps:] and i > header}
    start = _first_row(unstamped, kinds[stamps:], of_spans) if unstamped else len(lines)
    above = [i for i in rows if i < start]
    table = [row for i, row in rows.items() if i >= start]

    names = dialect.names_in(lines[start]) if table else []
    if names:
        headers = [[""] * dialect.stamps + names]
        used = []
    else:
        used = _header_lines(above, rows, len(kinds))
        headers = [_unlabelled(rows[i], len(kinds)) for i in used] or _names_in_comments(
            lines[:start], dialect, len(kinds)
        )
    if headers:  # columns that are named, and empty so far
        kinds += [EMPTY] * (len(headers[0]) - len(kinds))
    skipped = sorted(i for i in above + legend if i not in used[:1] and i < start)
    units = next((rows[i] for i in above if used and i > used[0] and _are_units(rows[i])), [])
    return Layout(dialect, start, kinds, headers, table, skipped, offset, units, names)


def _known_header(
    lines: list[str], rows: dict[int, list[str]], dialect: Dialect, is_header: HeaderTest
) -> int:
    """Return the first line that names columns, or -1. Between two like rows, it is only a remark."""
    header = next((i for i, line in enumerate(lines) if dialect.may_head(line, is_header)), -1)
    before = [row for i, row in rows.items() if i < header][-1:]
    after = [row for i, row in rows.items() if i > header][:1]
    figures = [list(map(cells.is_figure, row)) for row in before + after]
    return -1 if len(figures) == 2 and figures[0] == figures[1] and any(figures[0]) else header


def _legend(rows: dict[int, list[str]]) -> list[int]:
    """Return the lines under a header that have only a note in their last column, such as "1 = walking"."""
    lines: list[int] = []
    width = 0  # of the header, once there is one
    for i, row in rows.items():
        is_note = 1 < len(row) >= width > 1 and not any(row[:-1]) and kind_of(row[-1]) == TEXT
        if is_note and (len(row) > 2 or re.search(r"[=:]|^\d", row[-1])):
            lines.append(i)
        elif NUMBER not in map(kind_of, row):
            width = max(width, sum(map(bool, row)))
        elif width > 1 and sum(kind_of(cell) in (NUMBER, TIME) for cell in row) >= width - 1:
            break
    return lines


def _column_kinds(rows: list[list[str]], of_spans: bool) -> list[str]:
    """Return the commonest kind of each column of the later rows, where the table is sure to be."""
    numeric = [row for row in rows if any(kind_of(cell) in (NUMBER, EMPTY) for cell in row)] or rows
    if of_spans:
        most = min(max(map(count_figures, rows), default=0), 2)
        numeric = [row for row in rows if count_figures(row) >= most]
    late = numeric[len(numeric) // 2 :] if len(numeric) > 6 else numeric
    widths = Counter(map(len, late))
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    kinds = []
    for column in range(width):
        counts = Counter(kind_of(row[column]) for row in late if len(row) == width)
        del counts[EMPTY]
        kinds.append(max(counts, key=lambda kind: (counts[kind], kind == NUMBER), default=EMPTY))
    return kinds


def _first_row(rows: dict[int, list[str]], kinds: list[str], of_spans: bool) -> int:
    free = (TEXT,) if of_spans else (TEXT, DURATION)

    def matches(row: list[str]) -> list[bool]:
        """For each cell that should be a number or a time, and is not empty: whether it is."""
        wanted = [(kind_of(cell), kind) for cell, kind in zip(row, kinds, strict=False) if kind not in free]
        return [
            found == kind for found, kind in wanted if found != EMPTY and (found, kind) != (NUMBER, EMPTY)
        ]

    def is_units(row: list[str]) -> bool:
        return all(_UNIT.fullmatch(cell) and kind_of(cell) != NUMBER for cell in row)

    order = [i for i in rows if not is_units(rows[i])] or list(rows)
    fitting = (i for i in order if len(rows[i]) == len(kinds) and all(matches(rows[i])))
    needed = max((place + 1 for place, kind in enumerate(kinds) if kind in (NUMBER, TIME)), default=0)
    at = order.index(next(fitting, order[-1]))
    # A row with a bad or missing cell is still a row: it must be reported, not taken for a title.
    while at:
        row = rows[order[at - 1]]
        found = matches(row)
        is_row = any(found) if len(row) == len(kinds) else any(found[:1])
        # With one column there is no other cell to go by. Under a header, "1.5x" or #DIV/0! is no unit.
        if at > 1 and len(kinds) == 1 and re.fullmatch(r"#.*|\D{0,8}\d+[.,]\d+\D{0,3}", row[0]):
            is_row = True
        # A row of settings starts with a word; and a serial log may start in the middle of a line.
        is_settings = len(kinds) > 1 and kinds[0] in (NUMBER, TIME) and cells.is_word(row[0])
        if is_settings or (at == 1 and len(row) < needed):
            is_row = False
        is_span = of_spans and count_figures(row) > 1
        if not (is_row or is_span) and any(kind_of(cell) != EMPTY for cell in row):
            break
        at -= 1
    return order[at]


def _header_lines(above: list[int], rows: dict[int, list[str]], width: int) -> list[int]:
    """Return the lines just above the table that may name its columns, with units last."""
    lines: list[int] = []
    for i in reversed(above[-_HEADER_ROWS:]):
        kinds = list(map(kind_of, rows[i]))
        if _BOOT.search(" ".join(rows[i])):
            continue
        if len(kinds) >= width and TEXT in kinds:
            is_settings = kinds.count(TEXT) == 1 < len(kinds) and kinds[0] == TEXT and NUMBER in kinds
            if not is_settings or _NAME_OF_ROWS.match(rows[i][0]):  # as in "time,1,2"
                lines.append(i)
        elif not all(_UNIT.fullmatch(cell) for cell in rows[i]):
            break
    return sorted(lines, key=lambda i: (_are_units(rows[i]), i if _are_units(rows[i]) else -i))


def _unlabelled(names: list[str], width: int) -> list[str]:
    """Drop a first cell that says only that names follow."""
    return names[1:] if len(names) > width and re.fullmatch(f"{_LABEL}:?", names[0], re.IGNORECASE) else names


def _are_units(row: list[str]) -> bool:
    return 2 * sum(bool(_UNIT.fullmatch(cell)) for cell in row) > len(row)


def _names_in_comments(lines: list[str], dialect: Dialect, width: int) -> list[list[str]]:
    """Return names from a comment: a row of them, or a list under a "column" key in JSON."""
    found: list[list[str]] = []
    for line in reversed(list(filter(dialect.is_comment, lines))):
        text = uncommented(line)
        if listed := re.search(r'"columns?":\s*(\[[^\]]*\])', text):
            with suppress(ValueError):
                found.insert(0, [str(name) for name in json.loads(listed[1])])
        else:
            text = re.sub(rf"^{_LABEL}\s*:", "", text, flags=re.IGNORECASE)
            names = _unlabelled(Dialect(dialect.delimiter).split(text), width - dialect.stamps)
            found.append([""] * dialect.stamps + names)
    return sorted((names for names in found if len(names) == width), key=_are_units)[:2]
