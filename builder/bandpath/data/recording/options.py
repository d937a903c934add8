"""The options that say how to read a recording."""

from dataclasses import dataclass

from ...common.errors import integer
from .columns import Column


@dataclass(frozen=True)
class Reading:
    """What a user says of a recording."""

    column: Column = None
    delimiter: str | None = None
    decimal: str | None = None
    skip: int | None = None
    axes: int = 1  # or 0 for all the columns that hold a signal
    lenient: bool = False  # whether a garbled line is a missing sample, and no error
    may_restart: bool = False  # as a board does, whose messages then come between its rows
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
