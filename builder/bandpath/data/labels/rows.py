"""Brings a table to one row for each label of one recording."""

import operator
import os
import re
import unicodedata
from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile
from urllib.parse import unquote

from ...common.errors import listing
from ..recording import cells
from .table import Table, shown
from .vocabulary import CLOSES, FILES, OF_A_FILE, OF_A_STATE, OFFSETS, OPENS, PEOPLE, STARTS, TIMES


def for_recording(table: Table, name: str, sharers: Collection[str], notes: list[str]) -> Table:
    """Keep the rows that name this recording. If other recordings share the table, rows must name theirs."""

    def called(wanted: set[str]) -> list[int]:
        return [
            place for place, each in enumerate(table.words) if each & wanted and each <= wanted | OF_A_FILE
        ]

    files, is_shared = called(FILES), bool(sharers)
    for place in files + called(PEOPLE):
        if mine := _naming(name, set(table.column(place)), sharers, notes):
            own = table.where([cell in mine for cell in table.column(place)])
            if (others := len(table.rows) - len(own.rows)) and not is_shared:
                notes.append(f"{others:,} row(s) are for other recordings than {name}, and were left out")
            return _within_its_file(own)
    for place in files[:1] + called(PEOPLE):
        named = sorted(set(table.column(place)) - {""})
        # It leaves this one out only if it names others that were given, and none that may be this one.
        likes = [[_likeness(path, os.path.abspath(each))[0] for path in named] for each in (name, *sharers)]
        if place in files and not any(likes[0]) and any(map(any, likes[1:])):
            return table.where([False] * len(table.rows))
        if place in files and named and (len(named) > 1 or is_shared):
            raise ValueError(
                f"its rows are for {listing(named)}, and none is {name}: give that its own labels"
            )
        if len(named) > 1:
            notes.append(f"its {table.names[place]!r} is {listing(named)}, and all count for {name}")
        elif place in files and named and _suffix(named[0]) == _suffix(name) != "":
            notes.append(f"its rows name {named[0]!r}, and are taken for {name}")
    if is_shared:
        raise ValueError(
            "it cannot label several recordings, as no column of it names them: "
            "give one file for each, or a name such as {}.txt"
        )
    return table


def _suffix(path: str) -> str:
    return path.rpartition(".")[2].casefold() if "." in path else ""


def _naming(name: str, paths: set[str], sharers: Collection[str], notes: list[str]) -> set[str]:
    """Return the paths that are most like this recording's, unless they may as well be another's."""
    likeness = {path: _likeness(path, os.path.abspath(name)) for path in paths}
    best = max(likeness.values())
    found = {path for path in paths if likeness[path] == best and best[0]}
    rivals = (_likeness(path, os.path.abspath(other))[0] for path in found for other in sharers)
    if len(set(map(_parts, found))) > 1 or any(rival > best[0] for rival in rivals):
        return set()
    if found:
        path = min(found)
        is_elsewhere = best[0] < len(_parts(path)) and not re.match(r"[/\\]|\w+:", path)
        if is_elsewhere and os.path.dirname(name):
            notes.append(f"its rows name {path!r}, and are taken for {name}")
    return found


@lru_cache(maxsize=2**16)
def _parts(path: str) -> tuple[str, ...]:
    """Return the file's name less its suffix, and then its folders from the innermost."""
    path = unicodedata.normalize("NFC", unquote(path)).casefold().removesuffix(".gz")
    *folders, file = re.split(r"[/\\]|\?d=", path)
    file = re.sub(r"^[0-9a-f]{8}-", "", file)  # Label Studio puts that before an upload's name
    return re.sub(r"\.[a-z][a-z0-9]{1,6}$", "", file), *(part for part in reversed(folders) if part != ".")


def _likeness(path: str, name: str) -> tuple[int, bool, bool]:
    """Return how many parts two paths share from their ends, and whether their names and suffixes agree."""

    def as_uploaded(file: str) -> str:  # Label Studio writes run (1).csv as run_1.csv
        return re.sub(r"[^-\w.]", "", file.replace(" ", "_"))

    (file, *folders), (own, *own_folders) = _parts(path), _parts(name)
    if file not in (own, as_uploaded(own)):
        return 0, False, False
    shared = sum(takewhile(bool, map(operator.eq, folders, own_folders)))
    return 1 + shared, file == own, _suffix(path) == _suffix(name)


def _within_its_file(table: Table) -> Table:
    """Raven counts through a sequence of files, and gives the place in each as its File Offset."""
    raven = ["File Offset (s)", "Begin Time (s)", "End Time (s)"]
    if not set(raven) <= set(table.names):
        return table
    places = [table.names.index(name) for name in raven]
    rows = [row.copy() for row in table.rows]
    for row in rows:
        offset, begin, end = (cells.number(row[place].replace(",", "."), ".") for place in places)
        if offset is None or begin is None or end is None:
            raise ValueError(f"{shown(row)} has no start and end")
        row[places[1]], row[places[2]] = f"{offset:.9f}", f"{offset + end - begin:.9f}"
    return replace(table, rows=rows)


def paired(table: Table) -> Table:
    """Join each START row to its STOP, where a table has a row for each, as BORIS's has."""
    words, figures = table.words, table.figure_columns
    places = range(len(words))
    status = next((place for place in places if _are_statuses(table.column(place))), None)
    times = [place for place in figures if words[place] & TIMES and not words[place] & OFFSETS]
    if status is None or not times or any(words[place] & STARTS for place in figures):
        return table
    keys = [place for place in places if words[place] & OF_A_STATE and place != status]
    kept = [place for place in places if place in keys or place not in (status, *figures)]
    rows: list[list[str]] = []
    running: dict[tuple[str, ...], list[str]] = {}
    for row in zip(*map(table.column, places), strict=True):
        key, time, said = tuple(row[place] for place in keys), row[times[0]], row[status].lower()
        if said in CLOSES and key in running:
            running.pop(key)[1] = time
            continue
        # What has no partner lacks its start or its end, and is left out with a warning.
        span = ["", time] if said in CLOSES else [time, "" if said in OPENS else time]
        rows.append(span + [row[place] for place in kept])
        if said in OPENS:
            running[key] = rows[-1]
    unit = table.names[times[0]] + (" (s)" if {"behavior"} in words else "")
    names = [f"start {unit}", f"end {unit}", *(table.names[place] for place in kept)]
    return replace(table, names=names, rows=rows)


def _are_statuses(column: list[str]) -> bool:
    return {cell.lower() for cell in column} <= OPENS | CLOSES | {"point"}
