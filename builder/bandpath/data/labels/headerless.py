"""Names the columns of a table of labels that has no header, by what they hold."""

import re
from itertools import pairwise

from ..recording import cells
from ..recording.cells import is_figure
from .table import Origin, Table, counts_up
from .vocabulary import FILE_NAME, NUMBERED


def named(table: Table, mark: str | None) -> Table:
    """Audacity writes a start, an end and a class. A number for the row, a file or a class may come first."""
    rows = table.rows
    columns = [table.column(place) for place in range(max(map(len, rows)))]
    names = ["file" if all(map(FILE_NAME.fullmatch, column)) else "" for column in columns]
    figures = [place for place, cell in enumerate(rows[0]) if is_figure(cell)]
    if not figures:
        return Table(names, rows)
    first = figures[0]
    is_elan = mark == "\t" and first in (1, 2) and "file" not in names[:2] and len(figures) > 1
    if len(figures) > 2 and len(rows) > 2:
        figures = figures[_leading_ids([columns[place] for place in figures]) :]
    start, end, unit = _elan_times(rows[0], figures) if is_elan else (figures[0], figures[:2][-1], "")
    names[end] = f"end {unit}"
    names[start] = f"start {unit}"

    free = [place for place, column in enumerate(columns) if not names[place] and any(column)]
    after = [place for place in free if place > end]
    worded = [place for place in after if not all(is_figure(cell) or not cell for cell in columns[place])]
    if worded:
        names[worded[0]] = "class"
        if mark == " ":  # a name may have several words
            rows = [[*row[: worded[0]], " ".join(row[worded[0] :])] for row in rows]
    elif is_elan and first == 2 and after[-1:] == [len(names) - 1]:
        names[-1] = "class"
    elif free and free[0] < first:
        names[free[0]] = "class"
    elif after:
        names[after[0]] = NUMBERED
    return Table(names, rows, table.decimal, Origin.START)


def _numbers(column: list[str]) -> list[float]:
    return [cells.number(cell, "." if "." in cell else ",") or 0 for cell in column]


def _leading_ids(columns: list[list[str]]) -> int:
    """Count the columns before the start, which number the row, or a subject, a channel or the like."""
    if counts_up(columns[0]) and _ascend(columns[1], columns[2]):
        return 1
    distinct = len(set(columns[0]))
    repeats_as_ids_do = 2 * distinct <= len(columns[0]) + 1
    if not (repeats_as_ids_do and all(map(cells.is_number, columns[0]))):
        return 0
    for place, pair in enumerate(pairwise(columns)):
        if _ascend(*pair) and _lie_apart(*pair):
            return place
    if distinct == 1:
        raise ValueError("its first numbers are all the same: name its columns start and end, or duration")
    return 0


def _ascend(starts: list[str], ends: list[str]) -> bool:
    return all(start < end for start, end in zip(_numbers(starts), _numbers(ends), strict=True))


def _lie_apart(starts: list[str], ends: list[str]) -> bool:
    """Say whether most spans end before the next begins. A row that is repeated counts once."""
    spans = sorted(set(zip(_numbers(starts), _numbers(ends), strict=True)))
    return 2 * sum(end <= start for (_, end), (start, _) in pairwise(spans)) >= len(spans)


def _elan_times(row: list[str], figures: list[int]) -> tuple[int, int, str]:
    """ELAN writes a tier, a participant, then the start, the end and the duration, each in up to four ways.

    Return the columns of a start and an end, and their unit.
    """
    clocks = [place for place in figures if re.fullmatch(r"\d+:\d\d:\d\d[.,]\d+", row[place])]
    if len(clocks) > 1:
        return clocks[0], clocks[1], ""
    numbers = [place for place in figures if cells.is_number(row[place])]
    values = _numbers([row[place] for place in numbers])
    if len(numbers) > 3 and abs(values[1] - 1000 * values[0]) < 1 and abs(values[3] - 1000 * values[2]) < 1:
        return numbers[0], numbers[2], "s"
    start, end = (numbers if len(numbers) > 1 else figures)[:2]
    has_duration = len(numbers) > 2 and values[2] == values[1] - values[0]
    is_sure = start == 2 and (not row[1] or has_duration) and len(row) > end + 1
    return start, end, "ms" if is_sure and row[start].isdigit() and row[end].isdigit() else ""
