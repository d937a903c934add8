"""Reads a file of labelled events: a start and an end a line, in samples, seconds or time stamps."""

import csv
import re
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray

from ..errors import warn
from ..files import PathLike
from ..problem.banded import Floats
from . import source
from .cells import is_missing, is_word
from .columns import words_of
from .marks import UNNAMED, Marks, name_of
from .recording import Recording
from .times import read_times, unit_of

_STARTS = {"start", "onset", "begin", "beginning", "from", "first", "tstart", "starttime", "tmin"}
_ENDS = {"end", "offset", "stop", "to", "finish", "until", "tend", "endtime", "tmax"}
_LENGTHS = {"duration", "length", "dur"}
_SAMPLES = {"sample", "samples", "index", "idx", "row", "frame"}
# The likelier names come first.
_CLASSES = (
    {"class", "label", "labels", "behavior", "behaviour", "gesture", "activity", "category", "species"},
    {"type", "annotation", "description", "event", "text"},
)
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")  # a spreadsheet's errors start with # too


def read_labels(path: PathLike, recording: Recording) -> NDArray[np.bool_]:
    """Return, for each of a recording's samples, whether it is in an event."""
    marks = read_marks(path, recording)
    return np.array([bool(name) for name in marks.names])[marks.codes]


def read_marks(
    path: PathLike, recording: Recording, has_classes: bool = False, as_points: bool = False
) -> Marks:
    """With has_classes, a third column of numbers is taken for classes though it has no name.

    With as_points, a label marks only the sample where it starts, and needs no end.
    """
    data = source.read_bytes(path)
    truth = np.zeros(len(recording.values), np.int32)
    codes = {"": 0}
    try:
        names, rows = _table(data.decode(source.encoding_of(data), "replace"))
        spans = _spans(names, rows, recording, as_points) if rows else np.zeros((0, 2))
        if as_points:
            spans[:, 1] = spans[:, 0] + 1
        for row, (start, end), name in zip(rows, spans, _classes(names, rows, has_classes), strict=True):
            if not 0 <= start <= end <= len(truth) or (start == len(truth) and end > start):
                raise ValueError(f"{', '.join(row)} is no range of the {len(truth):,} raw samples")
            if name:
                truth[int(start) : int(end)] = codes.setdefault(name, len(codes))
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{path}: {error}") from None
    if not rows:
        warn(f"{path} holds no label, so all of {recording.name} counts as rest")
    if empty := int((spans[:, 0] == spans[:, 1]).sum()):
        warn(f"{path}: {empty} label(s) have no length, and were left out")
    return Marks(truth, list(codes))


def _classes(names: list[str], rows: list[list[str]], has_classes: bool) -> list[str]:
    """Return each row's class: from a column whose name says so, or else from the first that holds words."""
    named = [
        place for words in _CLASSES for place, name in enumerate(names) if words & set(words_of(name).split())
    ]
    named = [
        place for place in named if not set(words_of(names[place]).split()) & (_STARTS | _ENDS | _LENGTHS)
    ]
    if named:
        place = named[0]
    elif not names and any(len(row) > 2 and (has_classes or not _is_time(row[2])) for row in rows):
        place = 2 if _is_time(rows[0][0]) else 0
    else:
        worded = (
            place
            for place in range(len(names))
            if any(is_word(cell) for row in rows for cell in row[place:][:1])
        )
        place = next(worded, -1) if has_classes else -1
    texts = [row[place] if 0 <= place < len(row) else "" for row in rows]
    unnamed = "" if has_classes and any(texts) else UNNAMED
    return [name_of(text) if text and not is_missing(text) else unnamed for text in texts]


def _table(text: str) -> tuple[list[str], list[list[str]]]:
    """Return the header, which may be empty, and the rows. Audacity starts a line of frequencies with \\."""
    lines = [line for line in text.lstrip("\ufeff").splitlines() if line.strip(" \t,;") and line[0] != "\\"]
    comments = [line.strip("# ") for line in lines if _COMMENT.match(line)]
    lines = [line for line in lines if not _COMMENT.match(line)]
    if lines and comments and _is_time(lines[0]) and _STARTS & set(words_of(comments[-1]).split()):
        lines.insert(0, comments[-1])
    lines = lines[_titles(lines) :]
    mark = next((mark for mark in "\t;,|" if lines and all(mark in line for line in lines[:20])), " ")
    rows = [
        [cell.strip() for cell in row]
        for row in csv.reader(
            map(str.strip, lines) if mark == " " else lines, delimiter=mark, skipinitialspace=True
        )
    ]
    if not rows or any(map(_is_time, rows[0])):
        return [], rows
    if len(rows) > 1 and all(unit_of(cell) or cell.lower() in {"", "-", *_SAMPLES} for cell in rows[1]):
        return [" ".join(pair) for pair in zip_longest(*rows[:2], fillvalue="")], rows[2:]
    return rows[0], rows[1:]


def _titles(lines: list[str]) -> int:
    """Count the lines above a header that names a start and an end. None of them may look like a label."""
    count = 0
    for place, line in enumerate(lines[:20]):
        if sum(map(_is_time, re.split(r"[\t;,| ]+", line))) > 1:
            break
        words = set(words_of(line).split())
        if words & _STARTS and words & (_ENDS | _LENGTHS):
            count = place
    return count


def _is_time(cell: str) -> bool:
    return bool(re.match(r'"?[-+]?[.,]?\d', cell))


def _spans(names: list[str], rows: list[list[str]], recording: Recording, as_points: bool) -> Floats:
    def find(words: set[str]) -> int | None:
        return next((place for place, name in enumerate(names) if words & set(words_of(name).split())), None)

    first = find(_STARTS)
    last = find(_ENDS)
    length = find(_LENGTHS)
    if as_points:
        times = [place for place, cell in enumerate(rows[0]) if _is_time(cell)]
        if first is None:
            first = find({"time", "timestamp", *_SAMPLES})
        if first is None and (not times or (names and len(times) > 1)):
            raise ValueError("name its column of onsets: start, onset or time")
        first = last = times[0] if first is None else first
    if first is None or (last is None and length is None):
        places = [place for place, cell in enumerate(rows[0]) if _is_time(cell)]
        if len(places) < 2 or (names and len(places) > 2):
            raise ValueError("name its columns start and end, or start and duration; points need --trigger")
        first, last = places[:2]
    second = length if last is None else last
    assert second is not None
    for row in rows:
        if len(row) <= max(first, second) or not (_is_time(row[first]) and _is_time(row[second])):
            raise ValueError(f"{', '.join(row)} has no start and end")
    cells = np.array([[row[first], row[second]] for row in rows])
    name = names[first] if first < len(names) else ""
    try:
        numbers: Floats = np.char.replace(cells, ",", ".").astype(float)
    except ValueError:
        return _rows_at(_stamped(cells, last is None, recording), recording)
    if last is None:
        numbers[:, 1] += numbers[:, 0]
    return _numbered(numbers, name, cells, recording)


def _numbered(numbers: Floats, name: str, cells: NDArray[np.str_], recording: Recording) -> Floats:
    """Plain whole numbers count samples. Audacity writes seconds with six decimals, and no header."""
    words = set(words_of(name).split())
    unit = unit_of(name)
    timed = (
        unit
        or words & {"time", "timestamp", "starttime"}
        or (numbers % 1).any()
        or re.search(r"[.,]\d{6}$", cells[0, 0])
    )
    try:  # the recording's own clock, where it is a number
        clock = np.char.replace(recording.times.texts, b",", b".").astype(float) if recording.times else None
    except ValueError:
        clock = None
    stamps = clock is not None and clock[0] > len(clock) and numbers.min() >= clock[0]
    if words & _SAMPLES or not (timed or stamps):
        if (numbers % 1).any():
            raise ValueError(f"{numbers[numbers % 1 > 0][0]:g} is no whole number of samples")
        return numbers
    if clock is not None and recording.times:
        own = recording.times.unit
        on_clock = numbers * (
            unit / own if unit and own else 1 / own if own and not stamps and "time" not in words else 1
        )
        if (name and (own or not unit) and clock[0] <= on_clock.min()) or stamps:
            return _nearest(numbers if stamps else on_clock, clock)
    return _rows_at(numbers * (unit or 1), recording)


def _stamped(cells: NDArray[np.str_], has_lengths: bool, recording: Recording) -> Floats:
    """Return the seconds from the recording's start.

    With no clock there, a stamp is a time since the start.
    """
    times = recording.times
    dated = times and not re.fullmatch(r"[-+.,\deE]+", times.text(0))
    stamps = cells[:, :1] if has_lengths else cells
    origin = times.text(0) if times and dated else "0:00:00"
    if not re.search(r"\d[-/.]\d+[-/.]\d", stamps[0, 0]):  # a clock alone
        origin = re.split(r"[T ]", origin, maxsplit=1)[-1]
    elif not dated:
        raise ValueError(f"it has dates, and {recording.name} has no column of dates")
    seconds = read_times(np.array([text.encode() for text in (origin, *stamps.ravel())]), "").seconds
    if seconds is None:
        raise ValueError(f"its times, such as {stamps[0, 0]}, cannot be read beside the recording's {origin}")
    since = (seconds[1:] - seconds[0]).reshape(len(cells), -1)
    return np.column_stack([since, since[:, 0] + cells[:, 1].astype(float)]) if has_lengths else since


def _rows_at(seconds: Floats, recording: Recording) -> Floats:
    times = recording.times
    if times and times.seconds is not None and times.rate and times.rate == recording.rate:
        return _nearest(seconds, times.seconds - times.seconds[0])
    if not recording.rate:
        raise ValueError(f"its labels are times, and {recording.name} has no rate: give --rate")
    rows = np.round(seconds * recording.rate)
    return np.where(rows == len(recording.values) + 1, rows - 1, rows)


def _nearest(moments: Floats, clock: Floats) -> Floats:
    """Return the row nearest to each; or one that does not exist, for a moment outside the recording."""
    step = (clock[-1] - clock[0]) / max(len(clock) - 1, 1)
    rows = np.searchsorted(np.maximum.accumulate(clock), moments - step / 2)
    return np.where(
        moments < clock[0] - step, -1, np.where(moments > clock[-1] + 2 * step, len(clock) + 1, rows)
    )
