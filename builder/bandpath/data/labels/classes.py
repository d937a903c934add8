"""Finds the class of each row of a table of labels."""

import re
from collections.abc import Collection

from ..recording import cells
from ..recording.cells import is_figure
from .marks import UNNAMED, UNSEEN, background_among, name_of
from .roles import Roles
from .table import Table, counts_up
from .vocabulary import CLASSES, ENDS, FLAGS, LENGTHS, NO_CLASS, NUMBERED, OF_A_CLASS, OFFSETS, STARTS, TIMES


def classes_of(
    table: Table, roles: Roles, has_classes: bool, is_tiled: bool, notes: list[str], literal: Collection[str]
) -> list[str]:
    """Return each row's class, with "" for background. A `literal` name is a class, though it be 0.

    Rows that are tiled leave no room between them, so some of them must mark the background.
    """
    columns = [table.column(place) for place in _columns(table, roles, has_classes, is_tiled)]
    texts = [next(filter(None, row), "") for row in zip(*columns, strict=True)] or [""] * len(table.rows)
    if (
        not is_tiled
        and "0" in texts
        and any(cells.is_number(text) and name_of(text) not in ("", "1") for text in texts)
    ):
        literal = {*literal, "0"}  # as among spoken digits; beside 1 alone, it is a flag
    meaningful = {UNSEEN, *background_among(set(texts)), *literal}
    is_blank = [cells.is_missing(text) and not name_of(text) and text not in meaningful for text in texts]
    has_names = any(not blank and text != UNSEEN for text, blank in zip(texts, is_blank, strict=True))
    unnamed = "" if (has_classes or is_tiled) and has_names else UNNAMED
    if any(is_blank) and not unnamed and not is_tiled:
        notes.append(f"{sum(is_blank):,} label(s) have no class, and were left out")
    names = {text: text if text in literal else name_of(text) for text in set(texts)}
    return [unnamed if blank else names[text] for text, blank in zip(texts, is_blank, strict=True)]


def _columns(table: Table, roles: Roles, has_classes: bool, is_tiled: bool) -> list[int]:
    """Return the one whose name says so. Failing that, one whose cells do, where that is needed."""
    words = table.words
    taken = STARTS | ENDS | OFFSETS | LENGTHS | TIMES | NO_CLASS
    free = [
        place
        for place in range(len(words))
        if any(table.column(place))
        and place not in (roles.start, roles.end, roles.length)
        and not words[place] & taken
    ]
    later = [place for place in free if place > roles.start]
    is_elan = table.names[roles.start].startswith("Begin Time - ")
    if is_elan and not any(words[place] & CLASSES[0] for place in free):
        return later  # each tier has a column
    if NUMBERED in table.names:
        return [table.names.index(NUMBERED)] if has_classes or is_tiled else []
    for wanted in CLASSES:
        # How many other words each name has: "Behavior" comes before "Behavior type".
        ranked = [
            (len(words[place] - wanted - OF_A_CLASS), len(words[place]), place)
            for place in free
            if words[place] & wanted and not _counts_rows(table.column(place), words[place], has_classes)
        ]
        if ranked:
            return [min(ranked)[-1]]

    worded = [place for place in dict.fromkeys(later + free) if any(map(_is_name, table.column(place)))]
    needed = worded if has_classes else [place for place in worded if _has_non_events(table.column(place))]
    flags = [
        place for place in free if _are_flags(table.column(place)) and (is_tiled or words[place] & FLAGS)
    ]
    return (needed or flags)[:1]


def _are_flags(column: list[str]) -> bool:
    are_small = all(re.fullmatch(r"\d\d?([.,]0+)?", cell) for cell in column)
    return are_small and "" in map(name_of, column) and len(set(column)) > 1 and not counts_up(column)


def _is_name(cell: str) -> bool:
    return cell == UNSEEN or not (cells.is_missing(cell) or is_figure(cell))


def _has_non_events(column: list[str]) -> bool:
    return bool(background_among(set(column))) or any(cell.lower() in ("false", UNSEEN) for cell in column)


def _counts_rows(column: list[str], words: set[str], has_classes: bool) -> bool:
    """A number for each row, as under "event" or "label id", is no class."""
    may_be_classes = has_classes and not words & {"id", "event"}
    return len(column) > 2 and not may_be_classes and counts_up(column)
