"""Labels as a table of text, which every format is turned into."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

from ..recording.cells import is_figure
from ..recording.names import parts_of
from ..recording.stamps import CLOCK, DATE

IN_SECONDS = ["start (s)", "end (s)", "class"]


class Origin(Enum):
    """What a format's numbers count from."""

    UNKNOWN = auto()
    START = auto()  # the recording's first sample
    CLOCK = auto()  # they are the recording's own stamps, or its rows if it has none
    EVEN = auto()  # seconds from the first sample, as if the samples were evenly spaced


@dataclass(frozen=True)
class Table:
    names: list[str]
    rows: list[list[str]]
    decimal: str | None = None  # the mark, where the delimiter shows it
    origin: Origin = Origin.UNKNOWN

    @property
    def words(self) -> list[set[str]]:
        """Those of each column's name."""
        return [set(parts_of(name)) for name in self.names]

    @property
    def figure_columns(self) -> list[int]:
        return [place for place in range(len(self.names)) if any(map(is_figure, self.column(place)[:200]))]

    def column(self, place: int | None) -> list[str]:
        return [row[place] if place is not None and place < len(row) else "" for row in self.rows]

    def where(self, wanted: list[bool]) -> "Table":
        return replace(self, rows=[row for row, keep in zip(self.rows, wanted, strict=True) if keep])


def tabled(names: list[str], rows: list[Any], origin: Origin = Origin.START) -> Table:
    """Take rows of any values."""
    texts = [["" if cell is None else " ".join(str(cell).split()) for cell in row] for row in rows]
    return Table(names, texts, ".", origin)


def are_dates(column: list[str]) -> bool:
    return bool(DATE.fullmatch(column[0])) and not any(map(CLOCK.search, column))


def counts_up(column: list[str]) -> bool:
    return any(column == [str(first + i) for i in range(len(column))] for first in (0, 1))


def shown(row: list[str]) -> str:
    text = ", ".join(row)
    return repr(text if len(text) <= 100 else text[:100] + "...")
