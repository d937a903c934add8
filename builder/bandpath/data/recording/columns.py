"""Chooses the columns to read, and the one that holds the time."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from ...common.arrays import Floats
from . import cells
from .cells import EMPTY, NUMBER, TEXT, TIME
from .layout import Layout
from .names import is_clock, may_be_clock, unit_of, words_of
from .times import as_dates

Column = str | int | Sequence[str | int] | None
RECORDED_CLOCK = "time_s"  # the first column of what `bandpath record` writes
RECORDED_COUNTER = "board_counter"  # its last, where the board printed a clock with no name
_SHOWN = 12
_COUNTERS = (
    "",
    "no",
    "n",
    "i",
    "id",
    "idx",
    "index",
    "unnamed 0",
    "sample",
    "seq",
    "count",
    "counter",
    "packet",
)
_WRAPPED = re.compile(r"\D{0,12}[\d.,]+[\D\d]{0,6}")
_NO_SIGNALS = ("label", "labels", "class", "target")


def _folded(name: str) -> str:
    return " ".join(cells.tidy(name).casefold().split())


def time_columns(layout: Layout) -> list[int]:
    """Return the columns that hold times or dates."""
    numbers = [column for column, kind in enumerate(layout.kinds) if kind == NUMBER]
    dated = [column for column, kind in enumerate(layout.kinds) if kind == TIME]
    named = [column for column in numbers if is_clock(layout.name(column)) or column < layout.dialect.stamps]
    if dated or named:
        return sorted(dated + named)
    likely = [column for column in numbers if may_be_clock(layout.name(column)) and _ticks(layout, column)]
    return (likely or [column for column in counters(layout) if not layout.headers])[:1]


def counters(layout: Layout) -> list[int]:
    """Return the columns with no name, or a counter's, that rise evenly, as millis() does."""
    numbers = [column for column, kind in enumerate(layout.kinds) if kind == NUMBER]
    nameless = (column for column in numbers if words_of(layout.name(column)) in _COUNTERS)
    rising = [column for column in nameless if _counts(layout, column)]
    if not rising or len(rising) == len(numbers):
        return []
    # Where 0, 1, 2 has only other ramps beside it, a board is printing a test pattern.
    are_ramps = all(np.ptp(_steps(layout, column, _SHOWN)) == 0 for column in numbers)
    return [] if are_ramps and not layout.headers and _steps(layout, rising[0], 2)[0] == 1 else rising


def clocks_beside(layout: Layout, places: list[int]) -> list[int]:
    """Return the time columns, but for any that is itself read as a signal."""
    return [place for place in time_columns(layout) if place not in places]


def unix_time(layout: Layout, place: int) -> str | None:
    """Return the date of a column's first stamp, if that is a Unix time."""
    cell = "".join(layout.rows[0][place : place + 1]) if layout.rows else ""
    stamp = cells.number(cell.replace(",", "."), ".") or 0
    return next(iter(as_dates(np.array([stamp]), None)), None) if stamp > 1e9 else None


def without_spare_clocks(layout: Layout, clocks: list[int]) -> list[int]:
    """Beside a clock that counts from the start, Unix time only gives the date, whichever comes first."""
    own = [place for place in clocks if not unix_time(layout, place)]
    return own if any(unit_of(layout.name_and_unit(place)) for place in own) else clocks


def _steps(layout: Layout, column: int, rows: int) -> Floats:
    texts = [row[column].replace(",", ".") if column < len(row) else "" for row in layout.rows[:rows]]
    return np.diff([math.nan if (value := cells.number(text, ".")) is None else value for text in texts])


def _ticks(layout: Layout, column: int) -> bool:
    """Say whether a column rises steadily, in as few rows as a pipe is sure to have shown."""
    steps = _steps(layout, column, _SHOWN)
    return len(steps) == _SHOWN - 1 and 0 < steps.max() <= 3 * steps.min()


def _counts(layout: Layout, column: int) -> bool:
    """But for a wrap or a gap now and then, its steps are alike. A clock in ms may be 1 off."""
    steps = _steps(layout, column, 200)
    if (
        len(steps) < (2 if layout.headers else _SHOWN - 1)
        or not (usual := np.median(np.nan_to_num(steps))) > 0
    ):
        return False
    slack = max(0.25 * usual, 1) if usual % 0.5 == 0 else 0.1 * usual
    return bool(((np.abs(steps - usual) <= slack) & (steps > 0)).mean() >= 0.9)


def wanted_list(column: Column) -> list[str | int]:
    if column is None:
        return []
    return list(column) if isinstance(column, Iterable) and not isinstance(column, str) else [column]


def choose(layout: Layout, column: Column, axes: int = 1, usual: Sequence[str] = ()) -> list[int]:
    """Return the places of the wanted columns. With none named there must be `axes` candidates, if not 0."""
    if wanted := wanted_list(column):
        return [place for name in wanted for place in _find(layout, name)]
    known = {words_of(name) for names in layout.headers for name in names}
    if usual and known >= set(map(words_of, usual)):
        return [place for name in usual for place in _find(layout, name)]
    numbers = [place for place, kind in enumerate(layout.kinds) if kind == NUMBER]
    named = [place for place, kind in enumerate(layout.kinds) if kind == EMPTY and layout.name(place)]
    no_signals = {*time_columns(layout), *counters(layout)}
    candidates = [
        place for place in numbers if place not in no_signals and layout.name(place) != RECORDED_COUNTER
    ]
    candidates = candidates or named or numbers or [0]
    if not axes or (axes == 1 and layout.name(0) == RECORDED_CLOCK):
        return [
            place for place in candidates if words_of(layout.name(place)) not in _NO_SIGNALS
        ] or candidates
    if len(candidates) not in (1, axes):
        raise ValueError(f"it has several columns, so choose with --column: {listing(layout, candidates)}")
    return candidates


def one(layout: Layout, name: str | None) -> int | None:
    """Return the place of a single column."""
    if name is None:
        return None
    places = _find(layout, name)
    if len(places) > 1:
        raise ValueError(f"labels lie in one column, not in {name!r}")
    return places[0]


def left_out(layout: Layout, places: list[int]) -> list[str]:
    """Name the columns of numbers that were not chosen, unless their names say that they are no signal."""
    notes = []
    for place, kind in enumerate(layout.kinds):
        texts = {"".join(row[place : place + 1]) for row in layout.rows[:_SHOWN]}
        if place in places or place < layout.dialect.stamps:
            continue
        if kind == NUMBER and not layout.headers:
            notes.append(f"{label(layout, place)} rises evenly, so it is taken for a clock and no signal")
        elif (
            kind in (TEXT, cells.DURATION)
            and 2 * sum(bool(_WRAPPED.fullmatch(text)) for text in texts) > _SHOWN
        ):
            problem = f"{label(layout, place)} has cells such as {max(texts)!r}, which are no numbers"
            if not any(re.search(r"[^\W\d]", text) for text in texts):  # with letters, they may be names
                raise ValueError(f"{problem}: mend them, or choose the others with --column")
            notes.append(f"{problem}, so it was left out")
    return notes


def _find(layout: Layout, name: str | int) -> list[int]:
    """A number is a place. Text is a name, or failing that a place, or several of those with commas."""
    width = len(layout.kinds)
    if isinstance(name, str):
        for key in (cells.tidy, _folded, words_of):
            for names in layout.headers:
                found = [place for place, cell in enumerate(names[:width]) if cell and key(cell) == key(name)]
                if len(found) > 1:
                    raise ValueError(
                        f"several columns are called {name!r}: choose from {listing(layout, found)}"
                    )
                if found:
                    return found
        if "," in name:
            return [place for part in name.split(",") for place in _find(layout, part)]
    if str(name).strip().isdecimal() and 1 <= int(name) <= width:
        return [int(name) - 1]
    raise ValueError(f"it has no column {name!r}: choose from {listing(layout, range(width))}")


def label(layout: Layout, place: int) -> str:
    return f"column {layout.name(place)!r}" if layout.name(place) else f"column {place + 1}"


def listing(layout: Layout, places: Iterable[int]) -> str:
    names = [f"{place + 1} {layout.name(place)}".strip() for place in places]
    return ", ".join(names[:40]) + (", ..." if len(names) > 40 else "")
