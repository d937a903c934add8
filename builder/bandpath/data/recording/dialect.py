"""How the lines of a table hold their cells, and how that is found out."""

import csv
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import repeat

from . import cells
from .cells import DURATION, NUMBER, TIME, kind_of, tidy
from .fields import fields_in, has_fields

HeaderTest = Callable[[list[str]], bool]
SPACES = " "  # as a delimiter: any run of white space
LONGEST_LINE = 2**20
_MOST_BREAKS = 50  # in one quoted cell
_OPEN_QUOTE = re.compile(r'(^|[,;\t|]) *"([^"]|"")*\Z')
# What comes before a line: a serial monitor's "12:00:01.250 -> " or "[12:00:01.250] ", with Zephyr's
# "<inf> main: " after that; or ESP-IDF's "I (410) main: ", which counts milliseconds.
_STAMP = re.compile(
    r"\s*(?:\[ *([\d.]+|[\d.\-/ T]+:[\d:.]+)(?:,\d{3})?\](?! *$|,)(?: <\w+> [^:]*:)?"
    r"|([\d:.\-/ T]+\d) -?>|[EWIDV] \((\d+)\) [^:]*:)\s*"
)
# Neither #DIV/0! nor a cell that is just # starts a comment.
_COMMENT = re.compile(r'^[ \t"\ufeff]*(#(?!N/A|[A-Z/0]+[!?]|[",;])|//|%|```)', re.MULTILINE)
_TAG = re.compile(r'"?[#%][^\s#%,;"]')  # as in the class #1
_COLOUR = re.compile(r"\x1b\[[\d;]*m")


@dataclass(frozen=True)
class Dialect:
    """How a line holds its cells. With no delimiter it is one cell, or has fields: see fields.py."""

    delimiter: str | None
    stamped: bool = False  # the first cell is a serial monitor's time stamp
    has_fields: bool = False
    has_decimal_commas: bool = False  # in those fields
    tagged: bool = False  # a row's first cell may begin as a comment does

    @property
    def plain(self) -> bool:
        return not (self.stamped or self.has_fields)

    @property
    def stamps(self) -> int:
        """How many cells come before the line's own."""
        return 1 if self.stamped else 0

    def is_comment(self, line: str) -> bool:
        if self.tagged and _TAG.match(line):
            return False
        return is_comment(line) or (self.delimiter != ";" and line.startswith(";"))

    def split(self, line: str) -> list[str]:
        """Return tidy cells, without the empty ones at the end."""
        row = list(map(tidy, self.as_written(line)))
        while row and not row[-1]:
            row.pop()
        return row

    def row_in(self, line: str) -> list[str]:
        """Return a line's cells, or none if it is blank or a comment."""
        return [] if self.is_comment(line) else self.split(line)

    def may_head(self, line: str, is_header: HeaderTest) -> bool:
        """Say whether a line, which may be a comment, is a header of several columns."""
        row = self.split(uncommented(line))
        return len(row) > 1 and not any(re.match(r"[-+]?\d", cell) for cell in row) and is_header(row)

    def as_written(self, line: str) -> list[str]:
        stamp, line = self.unstamped(line)
        if self.has_fields:  # a line with none may be a header
            values = [value for _, value in fields_in(line, self.has_decimal_commas)]
            return stamp + (values or re.findall(r"[^\s,;|()\[\]{}<>]+", line))
        if self.delimiter == SPACES and '"' not in line:
            return stamp + line.split()
        if self.delimiter is not None:
            text = " ".join(line.split()) if self.delimiter == SPACES else line
            with suppress(csv.Error):
                return stamp + next(csv.reader([text], delimiter=self.delimiter, skipinitialspace=True), [])
        return [*stamp, line]

    def unstamped(self, line: str) -> tuple[list[str], str]:
        line = _COLOUR.sub("", line).replace("\0", "")
        if not self.stamped:
            return [], line
        if not (match := _STAMP.match(line)):
            return [""], line
        return [match[1] or match[2] or str(timedelta(milliseconds=int(match[3][:15])))], line[match.end() :]

    def names_in(self, line: str) -> list[str]:
        """Return those of a line's fields, or none if it names nothing."""
        names = [name for name, _ in fields_in(self.unstamped(line)[1], self.has_decimal_commas)]
        return names if self.has_fields and any(names) else []


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def uncommented(line: str) -> str:
    return line.strip().lstrip('"#/%; \ufeff') if is_comment(line) or line.startswith(";") else line


def has_comment(text: str) -> bool:
    return any(mark in text for mark in ("#", "//", "%", "`")) and bool(_COMMENT.search(text))


def joined(lines: Iterator[str]) -> Iterator[str]:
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


def dialect_of(
    lines: list[str], delimiter: str | None, decimal: str | None, is_header: HeaderTest | None
) -> Dialect:
    """Take lines that are not blank."""
    plain = [line for line in lines if not is_comment(line)]
    below = lines[lines.index(plain[0]) :] if plain else lines
    tagged = [line for line in below if is_comment(line) and _TAG.match(line)]
    if not any(re.search(r"\d", line) for line in plain):
        plain += tagged
    if not plain:
        return Dialect(None)
    if is_header and not delimiter:
        dialect = _of_spans(lines, is_header)
    else:
        dialect = _of_samples(plain, delimiter, decimal)
    tags = {row[0][1:] for row in map(dialect.split, tagged) if any(map(cells.is_figure, row[1:]))}
    if not tags:
        return dialect
    # Where rows begin with a figure, or with the same name less its mark, such a line was commented out.
    firsts = {row[0] for line in plain if (row := dialect.split(line))}
    return replace(dialect, tagged=not any(map(cells.is_figure, firsts)) and not firsts & tags)


def _of_spans(lines: list[str], is_header: HeaderTest) -> Dialect:
    """Rows may be too few to go by, so a header counts first. Else most rows should hold two figures."""

    def with_digits(part: list[str]) -> list[str]:
        return [line for line in part if re.search(r"\d", line) and not _is_note(line)][:100]

    def figures(dialect: Dialect, part: list[str]) -> int:
        return sum(min(cells.count_figures(dialect.split(line)), 2) for line in part)

    def merit(dialect: Dialect) -> int:
        firsts = (cell for line in late for cell in dialect.split(line)[:3])
        garbled = sum(cell[:1].isdigit() and not cells.is_figure(cell) for cell in firsts)
        return 2 * figures(dialect, late) - garbled

    late, dialects = with_digits(lines[::-1]), list(map(Dialect, "\t;,| "))
    if all(_is_one_time(line) for line in late[: (len(late) + 1) // 2]):
        dialects.pop()  # the space in a date and its time, or before a unit, splits nothing
    for dialect in dialects:
        for place, line in enumerate(lines[:200]):
            if dialect.may_head(line, is_header):
                below = with_digits(lines[place + 1 :])
                if not below or 2 * figures(dialect, below) > len(below):
                    return dialect
    return max(dialects, key=merit)


def _is_note(line: str) -> bool:
    return is_comment(line) and not _TAG.match(line)


def _is_one_time(line: str) -> bool:
    kind = kind_of(tidy(line))
    return kind == DURATION or (kind == TIME and ":" in line)


def _of_samples(lines: list[str], delimiter: str | None, decimal: str | None) -> Dialect:
    """Choose the way of splitting under which most of the later lines hold numbers."""
    late = lines[len(lines) // 2 :][-200:]
    stamped = sum(bool(_STAMP.match(_COLOUR.sub("", line))) for line in late) > len(late) / 2
    if delimiter:
        return Dialect(delimiter, stamped)
    texts = [Dialect(None, stamped).unstamped(line)[1].strip() for line in late]
    if sum(map(has_fields, texts)) > len(late) / 2:
        return Dialect(None, stamped, True, _have_decimal_commas(texts, decimal))

    def quality(dialect: Dialect) -> tuple[int, int]:
        rows = [dialect.split(line)[dialect.stamps :] for line in late]
        # A delimiter that is not there leaves the line whole, and so does no better than none.
        unsplit = sum(cell.count(";") + cell.count("\t") for row in rows for cell in row)
        return round(5 * sum(NUMBER in map(kind_of, row) for row in rows) / len(rows)), -unsplit

    marks = [
        mark for mark in ("\t", ";", "|", ",", SPACES) if sum(mark in text for text in texts) > len(late) / 2
    ]
    # In "1,5 2,5" the spaces split, and in "1, 2" the commas do.
    words = " ".join(texts[-20:-1] or texts).split()
    if marks == [",", SPACES] and all(cells.is_number(word) and word[-1] != "," for word in words):
        marks = [SPACES]
    ends = [mark for mark in "\t;," if any(mark in line for line in lines[-len(late) :])]
    options = [Dialect(mark, stamped) for mark in (*marks, None, *ends)]
    best = max(options, key=quality)
    if best.delimiter in (",", SPACES) and quality(Dialect(None, stamped)) >= quality(best):
        return _whole_or_split(lines, texts, best, decimal)
    return best


def _have_decimal_commas(texts: list[str], decimal: str | None) -> bool:
    text = "\n".join(texts)
    if not re.search(r"\d,\d", text) or re.search(r"\d,[-+]\d|\d,\d+[,.]\d|\.\d+,\d", text):
        return False
    if decimal or re.search(r",0\d|,\d+[^\n]*[:=;][^\n]*\d,\d", text):
        return decimal != "."
    raise ValueError(f"a line such as {texts[0]!r} may hold one number or two: give decimal ',' or '.'")


def _whole_or_split(lines: list[str], texts: list[str], split: Dialect, decimal: str | None) -> Dialect:
    """Each line reads both as one number and as several, as 1,5 does. Look for what settles it."""
    whole = Dialect(None, split.stamped)
    if split.delimiter == SPACES:
        widths = {len(text.split()) for text in texts}
        return whole if len(widths) > 1 and texts[0][:1].isdigit() and len(texts) > 3 else split
    if decimal:
        return whole if decimal == "," else split
    if any(text.startswith('"') for text in texts):
        return split
    titles = [
        row for row in map(split.split, lines) if row and not any(kind_of(cell) == NUMBER for cell in row)
    ]
    if titles:
        return split if len(titles[-1]) - split.stamps > 1 else whole
    if any("," not in text or re.search(r",0\d|,\d+e", text, re.IGNORECASE) for text in texts[:-1] or texts):
        return whole
    raise ValueError(
        f"a line such as {texts[0]!r} may be one number or two: give decimal ',' or delimiter ','"
    )
