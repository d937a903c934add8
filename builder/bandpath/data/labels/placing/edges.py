"""The starts and ends of labels as they are written, and how one such cell is read."""

import re
from dataclasses import dataclass

import numpy as np

from ....common.arrays import Floats
from ...recording import cells
from ...recording.cells import WITH_UNIT
from ...recording.names import UNITS, parts_of, unit_of
from ...recording.stamps import DATE, clock_seconds
from ..roles import Roles
from ..table import Origin, Table, are_dates
from ..vocabulary import SAMPLES


@dataclass(frozen=True)
class Edges:
    starts: list[str]
    others: list[str]  # ends or durations
    names: tuple[str, str]
    are_lengths: bool
    decimal: str
    origin: Origin


@dataclass(frozen=True)
class Way:
    """One way to read them."""

    rows: Floats  # a start and an end for each
    note: str = ""  # to say if it is taken
    as_rival: str = ""  # to say if it fits, and an earlier way is taken
    as_refusal: str = ""  # the same, where that is too much doubt


def edges_of(table: Table, roles: Roles) -> Edges:
    other = next(place for place in (roles.end, roles.length, roles.start) if place is not None)
    are_lengths = roles.length is not None
    starts, others = table.column(roles.start), table.column(other)
    days = [
        table.column(place)
        for place, name in enumerate(table.names)
        if set(parts_of(name)) - {"start", "begin", "end", "stop"} == {"date"}
        and are_dates(table.column(place))
    ]
    if days and all(cells.is_time(cell) and not DATE.search(cell) for cell in starts):
        starts = list(map(" ".join, zip(days[0], starts, strict=True)))
        others = others if are_lengths else list(map(" ".join, zip(days[-1], others, strict=True)))
    numbers = [WITH_UNIT.sub(r"\1", text) for text in starts + others]
    # Where each cell could have either mark, 2.000 has a fraction, and so has 2,000 unless some have none.
    commas = ["," in text for text in numbers]
    decimal = cells.decimal_mark(numbers) or (
        "," if all(commas) or (any(commas) and table.decimal == ",") else "."
    )
    return Edges(
        starts, others, (table.names[roles.start], table.names[other]), are_lengths, decimal, table.origin
    )


def counts_samples(name: str) -> bool:
    return bool(SAMPLES & set(parts_of(name))) and not unit_of(name)


def values_of(texts: list[str], name: str, decimal: str) -> tuple[Floats, float | None]:
    """Return numbers and their unit in seconds. Times, and cells with their own units, give seconds."""
    unit = unit_of(re.sub(r"(?i)^[tx][_ ]?min\b", "", name))
    in_seconds = any(WITH_UNIT.fullmatch(text) or ":" in text for text in texts)

    def value(text: str) -> float:
        if ":" in text:
            return elapsed(text, 60)
        with_unit = WITH_UNIT.fullmatch(text)
        found = cells.number(with_unit[1] if with_unit else text, decimal)
        if found is None or not abs(found) < 1e30:
            raise ValueError(f"{text!r} is no number like the others")
        if with_unit:
            return found * UNITS[with_unit[2]]
        return found * (unit or 1) if in_seconds else found

    return np.array([value(text) for text in texts]), 1 if in_seconds else unit


def elapsed(text: str, first: int) -> float:
    """Read a time as seconds. `first` is the seconds in the first of just two whole parts, as in 1:05."""
    text = text.replace(",", ".") if "day" not in text else text
    if re.fullmatch(r"\d+:\d\d", text):
        return first * (int(text[:-3]) + int(text[-2:]) / 60)
    if not DATE.search(text) and (seconds := clock_seconds(text)) is not None:
        return seconds
    if not re.fullmatch(r"\d{1,15}(\.\d*)?", text):
        raise ValueError(f"{text!r} is no time like the others")
    return float(text)
