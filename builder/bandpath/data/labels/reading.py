"""From a label file to a mark for each sample, with a warning for all that was not taken as it stood."""

import csv
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Floats
from ...common.errors import listing, warn
from ...common.files import PathLike
from ..recording import Recording, cells, formats, source
from ..recording.cells import is_figure
from ..recording.formats.edf import is_edf
from ..recording.names import words_of
from . import own, physionet, tools
from .classes import classes_of
from .marks import UNSEEN, Marks, background_among, without_r_blanks
from .placing import OVERHANG, edges_of, rows_of
from .roles import Roles, names_a_span, roles_of
from .rows import for_recording, paired
from .table import Table, shown
from .text import table_of

_MOST_BYTES = 2**25


@dataclass(frozen=True)
class Purpose:
    has_classes: bool = False  # then a column of numbers or words is taken for them, though it has no name
    chosen: Collection[str] = ()  # the classes that are wanted, if not all. They win where labels overlap.
    as_points: bool = False  # a label marks only the sample where it starts, and needs no end
    sharers: Collection[str] = ()  # the recordings that it labels, if several: it must then name them
    literal: Collection[str] = ()  # an artifact's classes, which may have come from the names of folders


def read_marks(path: PathLike, recording: Recording, purpose: Purpose) -> Marks:
    if own.is_own(path):
        return _own_marks(path, len(recording.values), purpose)
    notes: list[str] = []
    try:
        data = source.read_bytes(path)
        table = physionet.from_file(path, data, len(recording.values), purpose.as_points) or _table(
            data, recording, purpose, notes
        )
        marks = _marks(table, recording, purpose, notes)
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{path}: {error}") from None
    for note in notes:
        warn(f"{path}: {note}")
    return marks


def _own_marks(path: PathLike, count: int, purpose: Purpose) -> Marks:
    spans = own.read(path, count)
    if purpose.as_points:
        spans = [(start, end if name == UNSEEN else start + 1, name) for start, end, name in spans]
    return own.marks_from(spans, count)


def _table(data: bytes, recording: Recording, purpose: Purpose, notes: list[str]) -> Table:
    if is_edf(data[: formats.HEAD]):
        table, said = tools.from_edf(data)
        notes += said
        return table
    name, _ = formats.reader_for(data[: formats.HEAD]) or ("", None)
    content = formats.Content(sheets={"": data}) if name == "JSON" else formats.read(data)
    if content.channels:
        if sum(channel.values.size for channel in content.channels) > _MOST_BYTES // 32:
            raise ValueError("it holds over a million numbers: for a column of the recording, give its name")
        columns = [[channel.name, *channel.values.astype(str).tolist()] for channel in content.channels]
        return table_of("\n".join(map("\t".join, zip(*columns, strict=False))))
    tables = {
        title: _of_text(sheet, recording, purpose) for title, sheet in content.sheets.items() if sheet.strip()
    }
    if len(tables) < 2:
        return next(iter(tables.values()), Table([], []))
    fitting = [title for title, table in tables.items() if names_a_span(table.names)]
    own = [title for title in tables if words_of(title) == words_of(Path(recording.name).stem)]
    if len(chosen := own or fitting) != 1:
        raise ValueError(
            f"of its sheets {listing(list(tables))}, just one must have a start and an end, "
            "or the recording's name"
        )
    notes.append(f"its sheet {chosen[0]!r} was read")
    return tables[chosen[0]]


def _of_text(data: bytes, recording: Recording, purpose: Purpose) -> Table:
    if len(data) > _MOST_BYTES:
        raise ValueError(
            "it is over the limit of 32 MiB for labels: for a column of the recording, give its name"
        )
    text = source.text_of(data)
    source.refuse_binary(text)
    listed = physionet.from_listing(text, len(recording.values), purpose.as_points)
    return listed or tools.from_text(text) or table_of(text)


def _marks(table: Table, recording: Recording, purpose: Purpose, notes: list[str]) -> Marks:
    codes = np.zeros(len(recording.values), np.int32)
    if table.rows:
        table = for_recording(table, recording.name, purpose.sharers, notes)
    if table.rows:
        table, roles = _with_roles(paired(table), purpose.as_points)
        table = _whole_rows(table, roles, notes)
    if not table.rows:
        notes.append(f"it holds no label, so all of {recording.name} counts as background")
        return Marks(codes, [""], has_gaps=True)

    rows = rows_of(edges_of(table, roles), recording, notes)
    is_tiled = _is_tiled(_spans_of(table, recording) if purpose.as_points else rows)
    names = classes_of(table, roles, purpose.has_classes, is_tiled, notes, purpose.literal)
    if is_tiled:
        names = without_r_blanks(names, [*purpose.chosen, *purpose.literal], notes)
    no_events = {"", UNSEEN} | (background_among(set(names), has_gaps=not is_tiled) - set(purpose.chosen))
    is_event = np.array([name not in no_events for name in names])
    if purpose.as_points:
        rows[is_event, 1] = rows[is_event, 0] + 1
    spans = _within(rows, is_event, table, len(codes), notes)
    if empty := int((is_event & (spans[:, 0] == spans[:, 1])).sum()):
        notes.append(f"{empty:,} label(s) have no length within the recording, and were left out")
    notes += _meetings(spans[is_event], np.array(names, object)[is_event], purpose)

    # Events are painted over background and `?`, the wanted over the others, and the short over the long.
    is_chosen = [name in purpose.chosen for name in names]
    order = np.lexsort(np.array([spans[:, 0] - spans[:, 1], is_chosen, is_event]))
    numbers = {name: number for number, name in enumerate(dict.fromkeys(["", *names]))}
    for row in order:
        codes[spans[row, 0] : spans[row, 1]] = numbers[names[row]]
    return Marks(codes, list(numbers), has_gaps=not is_tiled)


def _spans_of(table: Table, recording: Recording) -> Floats:
    """A trigger needs only starts. But ends, where there are any, show whether rows mark background too."""
    try:
        return rows_of(edges_of(table, roles_of(table, False)), recording, [])
    except ValueError:
        return np.zeros((0, 2))


def _is_tiled(spans: Floats) -> bool:
    """Say whether rows leave no room between them, in any order. Their ends may be inclusive."""
    spans = spans[np.argsort(spans[:, 0], kind="stable")]
    return len(spans) > 1 and bool(np.isin(spans[1:, 0] - spans[:-1, 1], (0, 1)).all())


def _with_roles(table: Table, as_points: bool) -> tuple[Table, Roles]:
    """A point needs no end. But a stretch that is `?` has one, so beside it a point ends where it starts."""
    if not (as_points and any(UNSEEN in row for row in table.rows)):
        return table, roles_of(table, as_points)
    try:
        roles = roles_of(table, False)
    except ValueError:
        raise ValueError(f"a label {UNSEEN} needs a start and an end") from None
    rows = [row + [""] * (len(table.names) - len(row)) for row in table.rows]
    for row in rows:
        for place, filler in ((roles.end, row[roles.start]), (roles.length, "0")):
            if place is not None and cells.is_missing(row[place]):
                row[place] = filler
    return replace(table, rows=rows), roles


def _whole_rows(table: Table, roles: Roles, notes: list[str]) -> Table:
    """Leave out the rows that lack a start or an end. Those that hold anything else there are an error."""
    places = [place for place in (roles.start, roles.end, roles.length) if place is not None]
    pairs = list(zip(*map(table.column, places), strict=True))
    for row, pair in zip(table.rows, pairs, strict=True):
        if not all(is_figure(cell) or (cells.is_missing(cell) and cell[:1] != "#") for cell in pair):
            raise ValueError(f"{shown(row)} has no start and end")
    known = [sum(map(is_figure, pair)) for pair in pairs]
    partial = [row for row, count in zip(table.rows, known, strict=True) if 0 < count < len(places)]
    if partial and len(places) not in known:
        raise ValueError(
            f"no label has both a start and an end, as in {shown(partial[0])}; points need --trigger"
        )
    if partial:
        notes.append(
            f"{len(partial):,} label(s) lack a start or an end, and were left out: first {shown(partial[0])}"
        )
    return table.where([count == len(places) for count in known])


def _within(
    spans: Floats, is_event: NDArray[np.bool_], table: Table, count: int, notes: list[str]
) -> NDArray[np.int64]:
    """Clip labels to the recording, unless so many lie so far out that they cannot be its own."""
    overhang = np.maximum(-spans[:, 0], spans[:, 1] - count)
    is_far = is_event & (overhang > OVERHANG * count + 1)
    is_lone = is_far.sum() == 1 and is_event.sum() > 2
    for row in np.flatnonzero((spans[:, 0] > spans[:, 1]) | (is_far & (not is_lone)))[:1]:
        start, end = spans[row]
        raise ValueError(
            f"{shown(table.rows[row])} is no range of the {count:,} raw samples: "
            f"it reads as {start:,.0f} to {end:,.0f}"
        )
    if len(outside := np.flatnonzero(is_event & (overhang > 1))):
        notes.append(
            f"{len(outside):,} label(s) run outside the recording, and were cut at its ends: "
            f"first {shown(table.rows[outside[0]])}"
        )
    return np.clip(spans, 0, count).astype(np.int64)


def _meetings(spans: NDArray[np.int64], names: NDArray[np.object_], purpose: Purpose) -> list[str]:
    """Say how many labels merge with one of their own class, and how many lose samples to another class."""

    def meeting(wanted: NDArray[np.bool_], slack: int) -> int:
        rows = np.unique(
            spans[wanted & (spans[:, 0] < spans[:, 1])], axis=0
        )  # Raven repeats each for every view
        return int((rows[1:, 0] < np.maximum.accumulate(rows[:-1, 1]) + slack).sum())

    classes = [name for name in set(names) if name in purpose.chosen or not purpose.chosen]
    notes = []
    if merged := sum(meeting(names == name, 1) for name in classes):
        notes.append(
            f"{merged:,} label(s) touch or overlap the one before, and were merged with it into one event"
        )
    if purpose.has_classes and len(classes) > 1:
        crossed = meeting(np.isin(names, classes), 0) - sum(meeting(names == name, 0) for name in classes)
        if crossed > 0:
            notes.append(f"{crossed:,} label(s) overlap one of another class: there, the shorter counts")
    return notes
