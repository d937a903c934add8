"""Reads a label file of text as a table. Where the table lies is found as it is for a recording."""

import io
import math
import re
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from ..recording import cells
from ..recording.cells import count_figures, is_figure
from ..recording.dialect import Dialect, is_comment, joined, uncommented
from ..recording.layout import SAMPLE_LINES, Layout, find_layout
from ..recording.names import unit_of
from .headerless import named
from .roles import names_a_span, names_a_start
from .table import Origin, Table, shown
from .vocabulary import SAMPLES

# Columns of Raven, BORIS, ELAN and Praat, whose times count from the start of a sound or a video.
_OF_TOOLS = {"Selection", "Behavior", "Begin Time - ss.msec", "Begin Time - msec", "tmin"}
_TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|summe):?")


def table_of(text: str) -> Table:
    # Audacity starts a row of frequencies with a backslash.
    lines = [line for line in joined(io.StringIO(text, newline=None)) if not line.startswith("\\\t")]
    layout = find_layout(lines[:SAMPLE_LINES], is_header=names_a_start)
    if not any(is_figure(cell) for row in layout.rows for cell in row):
        _refuse_stray_figures(lines)
        return Table([], [])
    dialect = layout.dialect
    names, first = _header(layout, lines)
    if len(names) == 1 and dialect.delimiter == ",":  # then its commas mark decimals
        dialect = replace(dialect, delimiter=None)
    rows = [row for row in rows_of(lines[first:], dialect) if row != names]
    while rows and not any(map(is_figure, rows[0])) and (_are_units(rows[0]) or not any(rows[0][:-1])):
        units = rows.pop(0)  # or a legend, in the last column
        if _are_units(units):
            names = [" ".join(pair).strip() for pair in zip_longest(names, units, fillvalue="")]
    origin = Origin.START if _OF_TOOLS & set(names) else Origin.UNKNOWN
    table = Table(
        names, rows[:-1] if _ends_in_totals(rows) else rows, "," if dialect.delimiter == ";" else None, origin
    )
    return table if names or not table.rows else named(table, dialect.delimiter)


def rows_of(lines: list[str], dialect: Dialect) -> list[list[str]]:
    """Return the rows that are neither blank nor comments. A class's name stays as it is written."""

    def tidy(cell: str) -> str:
        figure = cells.tidy(cell)
        return figure if is_figure(figure) else cell.replace("\xa0", " ").strip(" \t\n\x1a\ufeff\u200b")

    rows = (list(map(tidy, dialect.as_written(line))) for line in lines if not dialect.is_comment(line))
    return [row for row in rows if any(row)]


def _header(layout: Layout, lines: list[str]) -> tuple[list[str], int]:
    """Return the columns' names, and the line where the labels start."""
    dialect, above = layout.dialect, {}
    for i, line in enumerate(lines[: layout.start]):
        for row in rows_of([uncommented(line)], dialect):
            if not any(map(is_figure, row)):
                above[i] = row
    spans = [i for i, row in above.items() if names_a_span(row) and len(row) > 1]
    width = len(layout.rows[0])
    # Anything else that names a start is a title.
    starts = [i for i, row in above.items() if names_a_start(row) and not _are_units(row)]
    starts = [i for i in starts if len(above[i]) >= max(width, 2) or len(" ".join(above[i]).split()) < 3]
    plain = [
        i
        for i, row in above.items()
        if not is_comment(lines[i]) and len(row) >= width and not _are_units(row)
    ]
    plain = [i for i in plain[-1:] if lines[i + 1].strip()]
    if found := spans or starts or plain:
        return above[found[-1]], found[-1] + 1
    labelled = (i for i in layout.skipped if count_figures(dialect.split(lines[i])) > 1)
    return [], next(labelled, layout.start)


def _refuse_stray_figures(lines: list[str]) -> None:
    """A file may hold no label. But digits under its header are likely labels that were not understood."""
    for line in map(str.strip, reversed(lines)):
        if names_a_start([line]) and not re.search(r"\b\d", line):
            return
        if re.search(r"\d", line) and not is_comment(line):
            raise ValueError(f"{shown([line])} has no start and end that can be read")


def _ends_in_totals(rows: list[list[str]]) -> bool:
    """A class may be called sum too. A row of totals lacks figures that the labels have, or adds them up."""
    if len(rows) < 2 or not _TOTAL.fullmatch(rows[-1][0]):
        return False
    *labels, last = ([cells.number(cell.replace(",", "."), ".") for cell in row] for row in rows)
    sums = [np.nansum(np.array(column, float)) for column in zip_longest(*labels)]
    adds_up = [
        math.isclose(own, whole, rel_tol=1e-3)
        for own, whole in zip(last, sums, strict=False)
        if own and not math.isnan(own)
    ]
    lacks_figures = count_figures(rows[-1]) < count_figures(rows[-2])
    return lacks_figures or (bool(adds_up) and all(adds_up))


def _are_units(row: list[str]) -> bool:
    def is_unit(cell: str) -> bool:
        is_of_time = unit_of(cell) and not names_a_start([cell]) and not cell[:1].isdigit()
        return bool(is_of_time) or cell.lower().strip("()[]") in SAMPLES

    return any(map(is_unit, row)) and all(is_unit(cell) or cell in ("", "-") for cell in row)
