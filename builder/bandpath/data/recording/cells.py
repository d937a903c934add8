"""Says what a cell of a table holds."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from .names import UNITS
from .stamps import DATE, ZONE

NUMBER, TIME, DURATION, TEXT, EMPTY = "number", "time", "duration", "text", "empty"
FIGURES = (NUMBER, TIME, DURATION)
_MISSING = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "?", "ovf"}
_PLAIN = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf|infinity)", re.IGNORECASE)
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{group}' ]\d{{3}})+(\{mark}\d*)?")
    for mark, group in ((".", ","), (",", "."))
}
WITH_UNIT = re.compile(rf"(.*\d) ?({'|'.join(UNITS)})")
_CLOCK = r"(\d+ days?,? )?\d{1,3}:\d\d(:\d\d)?([.,:]\d+)?( ?[ap]m)?"
_TIME = re.compile(rf"({DATE.pattern}([t ]+{_CLOCK})?|{_CLOCK}){ZONE}?", re.IGNORECASE)


def tidy(cell: str) -> str:
    """Undo padding, quotes and the look-alike characters that spreadsheets and terminals add."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("\u2212", "-").replace("\u2019", "'")
    return cell.strip(" \t\r\n\"'\0\x1a\ufeff\u200b")


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_time(cell: str) -> bool:
    return bool(_TIME.fullmatch(cell))


def number(cell: str, decimal: str) -> float | None:
    """Read a tidy cell with this decimal mark. NaN if it is missing, and None if it is no number."""
    if is_missing(cell):
        return math.nan
    if _GROUPED[decimal].fullmatch(cell):
        cell = re.sub(rf"[^\d+\-{decimal}]", "", cell)
    elif decimal == "," and "." in cell:
        return None
    cell = cell.replace(decimal, ".")
    return float(cell) if _PLAIN.fullmatch(cell) else None


def is_number(cell: str) -> bool:
    """Say whether a tidy cell is a number, with either decimal mark."""
    return not is_missing(cell) and (number(cell, ".") is not None or number(cell, ",") is not None)


def is_word(cell: str) -> bool:
    """Say whether a tidy cell is text, and not a garbled number or a spreadsheet's error."""
    return bool(re.match(r"[^\d#]*[^\W\d]{2}|[-=*_]{3}", cell)) and not (
        is_missing(cell) or is_number(cell) or is_time(cell)
    )


def decimal_mark(cells: Iterable[str]) -> str | None:
    """Return the mark that some cell can only be read with, or None if none settles it."""
    votes = {".": 0, ",": 0}
    for cell in (cell for cell in cells if "." in cell or "," in cell):
        readable = [mark for mark in votes if number(cell, mark) is not None]
        if len(readable) == 1:
            votes[readable[0]] += 1
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


@lru_cache(maxsize=4096)
def kind_of(cell: str) -> str:
    if is_missing(cell):
        return EMPTY
    if is_number(cell):
        return NUMBER
    with_unit = WITH_UNIT.fullmatch(cell)
    return TIME if is_time(cell) else DURATION if with_unit and is_number(with_unit[1]) else TEXT


def is_figure(cell: str) -> bool:
    """Say whether a cell could be a place in a recording: a number, perhaps with a unit, or a time."""
    return kind_of(cell) in FIGURES and "inf" not in cell.lower()


def count_figures(row: Iterable[str]) -> int:
    return sum(map(is_figure, row))
