"""Says which column of a table of labels is the start, and which the end or the duration."""

from dataclasses import dataclass

from ..recording import cells
from ..recording.names import UNITS, parts_of
from .table import Table, are_dates
from .vocabulary import CLASSES, ENDS, LENGTHS, NO_TIME, OFFSETS, PLAIN, SAMPLES, STARTS, TIMES, VIDEO


@dataclass(frozen=True)
class Roles:
    start: int
    end: int | None
    length: int | None


def names_a_span(names: list[str]) -> bool:
    words = {word for name in names for word in parts_of(name)}
    return bool(words & (STARTS | TIMES) and words & (ENDS | OFFSETS | LENGTHS))


def names_a_start(names: list[str]) -> bool:
    return any(set(parts_of(name)) & (STARTS | TIMES | SAMPLES) for name in names)


def roles_of(table: Table, as_points: bool) -> Roles:
    """A name that says nothing else, such as "Stop (s)", comes before one such as "Time offset (s)"."""
    words = table.words
    figures = [place for place in table.figure_columns if not words[place] & VIDEO]
    # A column that is named and all blank keeps its role; one of bare dates gives way to one of times.
    blank = [place for place in range(len(words)) if all(map(cells.is_missing, table.column(place)))]
    usable = sorted(figures, key=lambda place: are_dates(table.column(place))) + blank

    def exact(wanted: set[str]) -> list[int]:
        return [place for place in usable if words[place] & wanted and words[place] <= wanted | PLAIN]

    def loose(wanted: set[str]) -> list[int]:
        return [place for place in figures if words[place] & wanted and not words[place] & NO_TIME]

    starts = exact(STARTS) or loose(STARTS)
    ends, lengths, offsets = exact(ENDS), exact(LENGTHS), exact(OFFSETS)
    if {"start", "end", "start_sample", "end_sample"} <= set(table.names):
        # In the events that bandpath prints, a bare start may count blocks.
        starts, ends = [table.names.index("start_sample")], [table.names.index("end_sample")]
    if not starts:
        starts = exact(TIMES) or exact(set(UNITS)) or (offsets if lengths else []) or exact(SAMPLES)
    if not (ends or lengths):
        ends = offsets or loose(ENDS) or loose(OFFSETS)
        lengths = loose(LENGTHS)
    if starts and as_points:
        return Roles(starts[0], None, None)
    ends = [place for place in ends if place not in starts[:1]]
    if starts and (ends or lengths):
        return Roles(starts[0], ends[0], None) if ends else Roles(starts[0], None, lengths[0])

    # Names that are not known, such as a and b.
    others = set().union(NO_TIME, LENGTHS, *CLASSES)
    if len(figures) == (1 if as_points else 2) and not any(words[place] & others for place in figures):
        return Roles(figures[0], None if as_points else figures[1], None)
    if as_points:
        raise ValueError("name its column of onsets: start, onset or time")
    raise ValueError("name its columns start and end, or start and duration; points need --trigger")
