"""Reads clips, which are short recordings of one example each, and brings them to one rate."""

import unicodedata
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...common.errors import warn
from ..labels import UNSEEN, FileLabel, Marks, own
from ..recording import Recording, load_recording
from ..recording.feeding import resampled, usual_rate
from ..recording.names import words_of
from .folders import Entry
from .trimming import event_in

Clip = tuple[Recording, FileLabel]
_USUAL_RATE = 100  # where none is known
_FEWEST_CLIPS = 4
_LONGEST_CLIP = 20  # seconds
_SHORTEST = 8  # samples of an example between blank lines


def read_files(
    entries: list[Entry], reading: Mapping[str, Any]
) -> Iterator[tuple[Path, Recording, FileLabel]]:
    """With no column named, take all that hold a signal."""
    reading = {"axes": 0, **reading}
    for entry in entries:
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", r".*: skipped [^(]*\(blank\)$")  # those part its examples
                recording = load_recording(entry.path, **reading)
        except ValueError as error:
            if not entry.may_be_stray:
                raise
            warn(f"{error}; it was passed over")
            continue
        if not reading.get("usual") and all(isinstance(name, str) for name in recording.columns):
            reading["usual"] = tuple(recording.columns)
        yield entry.path, recording, entry.label


def are_long(folder: Path, files: list[tuple[Path, Recording, FileLabel]]) -> bool:
    """Say whether a folder holds recordings to mark, since its files are too few or long for clips."""
    if any(path.parent != folder or not isinstance(label, str) for path, _, label in files):
        return False
    examples = [example for _, recording, _ in files for example in examples_in(recording)]
    seconds = [len(each.values) / (each.rate or _USUAL_RATE) for each in examples]
    return len(examples) < _FEWEST_CLIPS or bool(np.median(seconds) > _LONGEST_CLIP)


def clips_in(path: Path, recording: Recording, label: FileLabel) -> list[Clip]:
    """A file may hold several examples. What `bandpath label` has saved overrules the folder's layout."""
    examples = examples_in(recording) if isinstance(label, str) else [recording]
    if not own.lies_beside(path):
        return [(example, label) for example in examples]
    marks = own.marks_from(own.read(own.path_beside(path), len(recording.values)), len(recording.values))
    return [
        (example, own.spans_from(replace(marks, codes=marks.codes[rows_of(example, recording)])))
        for example in examples
    ]


def rows_of(example: Recording, whole: Recording) -> slice:
    first = (
        0
        if whole.lines is None or example.lines is None
        else int(np.searchsorted(whole.lines, example.lines[0]))
    )
    return slice(first, first + len(example.values))


def examples_in(recording: Recording) -> list[Recording]:
    """Split a file at its blank lines, as the Arduino tutorials write them."""
    lines = np.zeros(0) if recording.lines is None else recording.lines
    cuts = np.flatnonzero(np.diff(lines) > 1) + 1
    parts = np.split(np.arange(len(recording.values)), cuts)
    usual = np.median([len(part) for part in parts])
    if len(parts) < 3 or usual < _SHORTEST:
        return [recording]
    return [
        replace(
            recording,
            name=f"{recording.name}, from line {lines[rows[0]]}",
            values=recording.values[rows],
            lines=lines[rows],
            times=None,
        )
        for rows in parts
        if len(rows) >= usual / 4  # what is cut off at either end
    ]


def alike(clips: list[Clip], rate: float | None, wanted: float | None) -> list[Clip]:
    """Resample them to a given `rate`, or the one that an artifact has `wanted`, or the usual one."""
    first = clips[0][0]
    for other, _ in clips:
        names = [
            [words_of(name) for name in each.columns if isinstance(name, str)] for each in (first, other)
        ]
        if other.values.shape[1] != first.values.shape[1] or (all(names) and names[0] != names[1]):
            raise ValueError(
                f"{other.name} has the columns {other.columns or other.values.shape[1]}, and "
                f"{first.name} has {first.columns or first.values.shape[1]}: see --column"
            )
    recordings = _with_rates([recording for recording, _ in clips], rate)
    usual = rate or wanted or usual_rate(recordings)
    return [
        _resampled(recording, label, usual) for recording, (_, label) in zip(recordings, clips, strict=True)
    ]


def _with_rates(clips: list[Recording], rate: float | None) -> list[Recording]:
    """Even a clock with no unit shows which clips are the faster. A given `rate` is one of theirs."""
    steps = [each.times.spacing.step if each.times else 0 for each in clips]
    paces = [each.rate or (1 / step if step else 0) for each, step in zip(clips, steps, strict=True)]
    known = sorted(pace for pace in paces if pace)
    if not (rate and known):
        return clips if any(each.rate for each in clips) else _at_one_pace(clips, paces, known)
    stated = [each.rate or (each.times.at_rate(rate).rate if each.times else None) for each in clips]
    nearest = min(zip(stated, paces, strict=True), key=lambda pair: abs((pair[0] or 0) / rate - 1))
    meant = nearest[1] if nearest[0] and abs(nearest[0] / rate - 1) < 0.05 else known[len(known) // 2]
    return [
        replace(each, rate=rate * (pace or meant) / meant) for each, pace in zip(clips, paces, strict=True)
    ]


def _at_one_pace(clips: list[Recording], paces: list[float], known: list[float]) -> list[Recording]:
    usual = known[len(known) // 2] if known else None
    pairs = zip(clips, paces, strict=True)
    return [replace(resampled(replace(each, rate=pace), usual), rate=None) for each, pace in pairs]


def _resampled(recording: Recording, label: FileLabel, rate: float | None) -> Clip:
    other = resampled(recording, rate)
    if not isinstance(label, str):
        ratio = len(other.values) / len(recording.values)
        label = [(round(start * ratio), round(end * ratio), name) for start, end, name in label]
    return replace(other, rate=rate), label


def marks_of_clip(recording: Recording, label: FileLabel, is_trimmed: bool) -> Marks:
    """A class for a whole file marks the event in it, or if it is not `is_trimmed`, all of it."""
    count = len(recording.values)
    if isinstance(label, str):
        start, end = (
            event_in(recording.values, recording.rate) if is_trimmed and label != UNSEEN else (0, count)
        )
        label = [(start, end, label)]
    names = list(dict.fromkeys(["", *(name for _, _, name in label)]))
    codes = np.zeros(count, np.int32)
    for start, end, name in label:
        if not 0 <= start < end <= 1.1 * count + 1:
            raise ValueError(f"{recording.name} has {count:,} samples, and a label from {start:,} to {end:,}")
        codes[start:end] = names.index(name)
    return Marks(
        codes, [unicodedata.normalize("NFC", name.strip()) for name in names], is_own=UNSEEN in names
    )
