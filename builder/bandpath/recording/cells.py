"""Splits a line into cells, and says what a cell holds."""

import csv
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

SPACES = " "  # as a delimiter: any run of white space
_MISSING = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "?", "ovf"}
_PLAIN = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf|infinity)", re.IGNORECASE)
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{group}' ]\d{{3}})+(\{mark}\d*)?")
    for mark, group in ((".", ","), (",", "."))
}
_CLOCK = r"(\d+ days?,? )?\d{1,3}:\d\d(:\d\d)?([.,:]\d+)?( ?[ap]m)?"
_DATE = r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}|\d{1,2}[- ][a-z]{3,9}[- ]\d{2,4}|[a-z]{3,9} \d{1,2},? \d{4})"
_TIME = re.compile(rf"({_DATE}([t ]+{_CLOCK})?|{_CLOCK}) ?(z|utc|[+-]\d\d:?(\d\d)?)?", re.IGNORECASE)
# What a serial monitor puts before a line: "12:00:01.250 -> " or "[12:00:01.250] ".
_STAMP = re.compile(r"\s*(?:\[([\d:.\-/ T]+)\]|([\d:.\-/ T]+\d) -?>)\s*")
_PAIR = re.compile(r"([^\W\d][^:=,;\t]*?)\s*[:=]\s*([^\s,;]*(?:,\d+)?)(?:\s+[^\s:=,;]+(?=\s*(?:[,;\t]|$)))?")
# Neither #DIV/0! nor a cell that is just # starts a comment.
_COMMENT = re.compile(r'^[ \t"\ufeff]*(#(?!N/A|[A-Z/0]+[!?]|[",;])|//|%|```)', re.MULTILINE)
_COLOUR = re.compile(r"\x1b\[[\d;]*m")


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


@dataclass(frozen=True)
class Dialect:
    """How a line holds its cells. With no delimiter it is one cell, or has `name: value` pairs."""

    delimiter: str | None
    stamped: bool = False  # the first cell is a serial monitor's time stamp
    pairs: bool = False

    @property
    def plain(self) -> bool:
        return not (self.stamped or self.pairs)

    @property
    def stamps(self) -> int:
        """How many cells come before the line's own."""
        return 1 if self.stamped else 0

    def is_comment(self, line: str) -> bool:
        return is_comment(line) or (self.delimiter != ";" and line.startswith(";"))

    def split(self, line: str) -> list[str]:
        """Return tidy cells, without the empty ones at the end."""
        stamp, line = self.unstamped(line)
        if self.pairs:
            cells = [value for _, value in pairs_in(line)]
        elif self.delimiter is None:
            cells = [line]
        elif self.delimiter == SPACES and '"' not in line:
            cells = line.split()
        else:
            text = line.strip() if self.delimiter == SPACES else line
            try:
                cells = next(csv.reader([text], delimiter=self.delimiter, skipinitialspace=True), [])
            except csv.Error:
                cells = [line]
        cells = [tidy(cell) for cell in stamp + cells]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def unstamped(self, line: str) -> tuple[list[str], str]:
        line = _COLOUR.sub("", line).replace("\0", "")
        if not self.stamped:
            return [], line
        match = _STAMP.match(line)
        return ([match[1] or match[2]], line[match.end() :]) if match else ([""], line)


def has_stamp(line: str) -> bool:
    return bool(_STAMP.match(_COLOUR.sub("", line)))


def pairs_in(line: str) -> list[tuple[str, str]]:
    """Return the `name: value` or `name=value` pairs of a line. A unit after a value is passed over."""
    return [(name.strip(), value) for name, value in _PAIR.findall(line)]


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def has_comment(text: str) -> bool:
    return any(mark in text for mark in ("#", "//", "%", "`")) and bool(_COMMENT.search(text))
