"""Reads recordings and their labels, from files or from arrays."""

import os
import re
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...common.errors import listing, number, one_warning_of_each_kind, warn
from ...common.files import PathLike
from ..labels import (
    UNSEEN,
    FileLabel,
    Marks,
    Purpose,
    background_among,
    marks_of,
    name_of,
    own,
    read_file_labels,
    read_marks,
    without_r_blanks,
)
from ..recording import Recording, load_recording
from ..recording.feeding import as_fed, usual_rate
from .clips import Clip, alike, are_long, clips_in, examples_in, marks_of_clip, read_files
from .folders import Entry, class_in_name, entries_of, halves_of

_LARGEST_SET = 2**26  # bytes of one file of examples
READING = ("column", "delimiter", "decimal", "skip", "sheet")  # the options that say how to read a file
Classes = str | int | Sequence[Any] | None  # "all", some names, or None to merge them all


@dataclass(frozen=True)
class Wanted:
    """What the recordings are read for."""

    reading: Mapping[str, Any] = field(default_factory=dict)  # the fields of a Reading
    rate: float | None = None  # which overrides the files' own
    classes: Classes = None
    as_points: bool = False
    as_states: bool = False
    may_be_clips: bool = True  # where there are no labels
    as_stored: bool = False  # with each file's own rows
    # For scoring an artifact: its rate and its classes.
    is_scoring: bool = False
    known_rate: float | None = None
    known_classes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Inputs:
    recordings: list[Recording]
    marks: list[Marks]  # empty where there are no labels
    files: list[PathLike] = field(default_factory=list)  # all that were read, with the first recording first
    are_clips: bool = False  # each with a class for the whole of it
    are_named: bool = False  # whether they come as a set whose classes are told apart by default
    testing: Path | None = None  # a folder that is kept for scoring
    people: list[str] = field(default_factory=list)  # of each clip, or a blank
    are_states: bool = False

    def background(self, names: Collection[str]) -> set[str]:
        in_spans = all(each.has_gaps for each in self.marks)
        return background_among(names, self.are_named, self.are_states, in_spans)


def is_path(given: Any) -> bool:
    return isinstance(given, str | os.PathLike)


def label_file(label: str, path: PathLike) -> str:
    """{} stands for the recording's name less its suffix; at the start, with its folder too."""
    return label.replace("{}", os.path.splitext(path)[0] if label.startswith("{}") else Path(path).stem)


def read_inputs(given: Any, labels: Any, wanted: Wanted) -> Inputs:
    if wanted.rate is not None:
        wanted = replace(wanted, rate=number("the rate", wanted.rate, 1e-9, 1e12))
    with one_warning_of_each_kind():
        if isinstance(given, Mapping):
            if labels is not None:
                raise ValueError("clips that are given by class take no labels")
            clips: list[Clip] = [
                (_of_array(f"clip {place} of {name!r}", clip), str(name))
                for name, examples in given.items()
                for place, clip in enumerate(examples, 1)
            ]
            return replace(_of_clips(clips, wanted), are_named=True, are_states=wanted.as_states)
        sources, labels = _listed_sources(given, labels)
        if is_path(sources[0]) and any(map(os.path.isdir, sources)):
            inputs = _of_folders(list(map(Path, sources)), labels, wanted)
        else:
            inputs = _of_files(sources, labels, wanted)
        inputs = replace(inputs, are_states=wanted.as_states)
        return inputs if wanted.as_stored else _as_fed(inputs, wanted.known_rate)


def _as_fed(inputs: Inputs, rate: float | None) -> Inputs:
    """Resample to an artifact's rate, or else to the usual one."""
    rate = rate or usual_rate(inputs.recordings)
    recordings, rows = zip(*(as_fed(each, rate) for each in inputs.recordings), strict=True)
    marks = [
        replace(labels, codes=labels.codes[own]) for labels, own in zip(inputs.marks, rows, strict=False)
    ]
    return replace(inputs, recordings=list(recordings), marks=marks)


def _of_folders(folders: list[Path], labels: list[Any], wanted: Wanted) -> Inputs:
    """Tuning takes the half for training and keeps the other, and scoring takes the half for testing."""
    entries = []
    kept = None
    for folder in folders:
        training, testing = halves_of(folder)
        chosen = (testing or training if wanted.is_scoring else training or testing) or folder
        kept = testing if chosen == training else kept
        named = [*wanted.known_classes, *map(str, names_in(wanted.classes))]
        entries += (
            entries_of(chosen, named) if chosen.is_dir() else [Entry(chosen, class_in_name(chosen), False)]
        )
    paths = [entry.path for entry in entries]
    is_marked = not labels and any(map(own.lies_beside, paths))
    if is_marked and are_long(folders[0], list(read_files(entries, wanted.reading))):
        return _with_own_labels(list(paths), wanted)
    if labels:
        inputs = _of_files([path for path in paths if path not in map(Path, labels)], labels, wanted)
    else:
        inputs = _of_entries(entries, wanted)
    return replace(inputs, are_named=inputs.are_clips or not labels, testing=None if labels else kept)


def _of_entries(entries: list[Entry], wanted: Wanted) -> Inputs:
    people = {entry.path: entry.person for entry in entries}
    clips = [(clip, file[0]) for file in read_files(entries, wanted.reading) for clip in clips_in(*file)]
    inputs = _of_clips([clip for clip, _ in clips], wanted)
    return replace(inputs, files=[*people], people=[people[path] for _, path in clips])


def _of_clips(clips: list[Clip], wanted: Wanted) -> Inputs:
    if not clips:
        raise ValueError("there is no clip")
    clips = alike(clips, wanted.rate, wanted.known_rate)
    marks = [marks_of_clip(*clip, not wanted.as_states) for clip in clips]
    are_clips = sum(_is_one_example(*clip) for clip in clips) > len(clips) / 2
    return Inputs([recording for recording, _ in clips], marks, are_clips=are_clips)


def _is_one_example(recording: Recording, label: FileLabel) -> bool:
    if isinstance(label, str):
        return True
    return len(label) == 1 and label[0][2] != UNSEEN and label[0][1] - label[0][0] > len(recording.values) / 5


def _of_files(sources: list[Any], labels: list[Any], wanted: Wanted) -> Inputs:
    shared = labels[0] if len(labels) == 1 and is_path(labels[0]) and os.path.isfile(labels[0]) else None
    if shared and is_path(sources[0]) and (table := read_file_labels(shared)):
        for source in sources:
            if table.of(source) is None:
                raise ValueError(f"{shared}: it does not name {source}")
        inputs = _of_entries(
            [Entry(Path(source), table.of(source) or "", False) for source in sources], wanted
        )
        return replace(inputs, files=[*inputs.files, shared])
    if not labels and wanted.may_be_clips and is_path(sources[0]) and _hold_examples(sources, wanted):
        entries = [Entry(Path(source), class_in_name(Path(source)), False) for source in sources]
        return replace(_of_entries(entries, wanted), are_named=True)
    if not labels and is_path(sources[0]) and any(map(own.lies_beside, sources)):
        return _with_own_labels(sources, wanted)
    inputs = Inputs([], [])
    sharers = (
        [str(source) if is_path(source) else "" for source in sources] if len(labels) < len(sources) else []
    )
    for place, source in enumerate(sources):
        label = labels[place % len(labels)] if labels else None
        _add(inputs, source, label, wanted, sharers)
    return inputs


def _with_own_labels(sources: list[PathLike], wanted: Wanted) -> Inputs:
    """The page shows every column that holds a signal, so those are the default here too."""
    inputs, wanted = Inputs([], []), replace(wanted, reading={"axes": 0, **wanted.reading})
    unmarked = []
    for source in sources:
        if own.lies_beside(source):
            _add(inputs, source, own.path_beside(source), wanted)
        else:
            unmarked.append(str(source))
            _add(inputs, source, None, wanted)
            count = len(inputs.recordings[-1].values)
            inputs.marks.append(own.marks_from(own.unseen(count), count))
    if unmarked:
        warn(
            f"{len(unmarked)} recording(s) have no labels yet, and count for nothing: {listing(unmarked[:3])}"
        )
    return inputs


def _hold_examples(sources: list[PathLike], wanted: Wanted) -> bool:
    """Say whether files have examples between blank lines: any where classes are wanted, else equal ones."""
    for source in sources:
        if not os.path.isfile(source) or os.path.getsize(source) > _LARGEST_SET:
            return False
        if len(re.findall(rb"\d\r?\n(?:-(?:,-)+)?\r?\n-?\d", Path(source).read_bytes())) < 2:
            return False
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            examples = examples_in(load_recording(source, **{**wanted.reading, "axes": 0}))
        lengths = {len(example.values) for example in examples[:-1]}
        if len(examples) < 3 or not (wanted.classes or wanted.is_scoring or len(lengths) == 1):
            return False
    return True


def _add(inputs: Inputs, source: Any, label: Any, wanted: Wanted, sharers: Sequence[str] = ()) -> None:
    """Read one recording, and its label: a column's name, a file, one for each sample, or None."""
    file = label_file(str(label), source if is_path(source) else "") if is_path(label) else None
    is_column = is_path(source) and isinstance(label, str) and file == label and not os.path.isfile(label)
    if is_column and not (wanted.reading.get("column") or wanted.reading.get("usual")):
        raise ValueError("with a column of labels, name the signal with --column")
    if is_path(source):
        recording = load_recording(source, **wanted.reading, label=label if is_column else None)
        inputs.files.append(source)
    else:
        recording = _of_array(f"recording {len(inputs.recordings) + 1}", source)
    recording = recording.at_rate(wanted.rate)
    if not recording.rate:
        recording = recording.at_rate(wanted.known_rate)
    classes = wanted.classes
    chosen = [] if classes is None or means_all(classes) else [str(classes), *map(name_of, names_in(classes))]
    literal = wanted.known_classes
    if file is not None and not is_column:
        purpose = Purpose(
            bool(classes), chosen, wanted.as_points, sharers if file == str(label) else (), literal
        )
        inputs.marks.append(read_marks(file, recording, purpose))
        inputs.files.append(file)
    elif label is not None:
        labels = recording.labels if is_column else label
        inputs.marks.append(_of_each_sample(recording, labels, [*chosen, *literal]))
    inputs.recordings.append(replace(recording, labels=()))


def _listed_sources(given: Any, labels: Any) -> tuple[list[Any], list[Any]]:
    """Return a list of recordings, and their labels: none, one for all, or one for each."""
    if is_path(given) or (isinstance(given, list | tuple) and given and is_path(given[0])):
        # A pattern such as data/* also matches the label files that lie beside the recordings.
        sources = (
            [given] if is_path(given) else [each for each in given if not own.is_own(each)] or list(given)
        )
        is_list = _is_list(labels, 0) or (isinstance(labels, list | tuple) and all(map(is_path, labels)))
        listed = [] if labels is None else list(labels) if is_list else [labels]
        if len(listed) not in (0, 1, len(sources)):
            raise ValueError(f"give --labels once, or once for each of the {len(sources)} recordings")
        return sources, listed
    if labels is None or is_path(labels):
        return list(given) if _is_list(given, 1) else [given], [] if labels is None else [labels]
    if not _is_list(labels, 0):
        return [given], [labels]
    if len(given) != len(labels):
        raise ValueError(f"there are {len(given)} recordings and {len(labels)} sets of labels")
    return list(given), list(labels)


def _is_list(given: Any, depth: int) -> bool:
    """Say whether this holds several recordings, and not the rows of one."""
    if not isinstance(given, list | tuple) or not given:
        return False
    return (hasattr(given[0], "shape") and np.ndim(given[0]) > 0) or np.ndim(given[0]) > depth


def _of_array(name: str, given: Any) -> Recording:
    try:
        values: Any = np.ma.filled(np.ma.asarray(given, float), np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of numbers: {error}") from None
    if values.ndim not in (1, 2) or not values.size:
        raise ValueError(f"{name} must have a row for each sample, and its shape is {values.shape}")
    return Recording(name, values.reshape(len(values), -1), [])


def _of_each_sample(recording: Recording, labels: Any, wanted: list[str]) -> Marks:
    try:
        marks = marks_of(np.ma.filled(labels, 0) if np.ma.isMA(labels) else labels)
    except ValueError as error:
        raise type(error)(f"{recording.name}: {error}") from None
    if marks.codes.shape != (len(recording.values),):
        raise ValueError(
            f"{recording.name} has {len(recording.values)} samples, and labels of shape {marks.codes.shape}"
        )
    notes: list[str] = []
    names = without_r_blanks(marks.names, wanted, notes)
    for note in notes:
        warn(f"{recording.name}: {note}")
    return replace(marks, names=names)


def check_alike(recordings: Sequence[Recording]) -> None:
    first = recordings[0]
    for other in recordings:
        if other.values.shape[1] != first.values.shape[1]:
            raise ValueError(
                f"{other.name} has {other.values.shape[1]} column(s), and {first.name} has "
                f"{first.values.shape[1]}"
            )


def means_all(classes: Classes) -> bool:
    return isinstance(classes, str) and classes == "all"


def names_in(classes: Classes) -> list[Any]:
    if isinstance(classes, str):
        return classes.split(",")
    return list(classes) if isinstance(classes, Iterable) else [classes]
