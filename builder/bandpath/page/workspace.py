"""The recordings that were named, and their labels. The label files on disk are the only copy of those."""

import os
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from ..common.errors import one_warning_of_each_kind
from ..data.inputs import Wanted, check_alike, label_file, read_inputs
from ..data.inputs.clips import are_long, examples_in, marks_of_clip, read_files, rows_of
from ..data.inputs.folders import NoRecording, entries_of, halves_of
from ..data.labels import UNSEEN, FileLabel, background_among, own
from ..data.labels.own import Span
from ..data.recording import Recording, load_recording
from .views import Outline


class Conflict(Exception):
    """The labels are not those that an edit was made on."""


@dataclass(frozen=True, eq=False)
class Item:
    path: Path
    recording: Recording
    first_spans: list[Span]  # until there is a label file of our own
    is_clip: bool = False

    @property
    def count(self) -> int:
        return len(self.recording.values)

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.recording.values)

    @property
    def is_saved(self) -> bool:
        return own.is_own(own.path_beside(self.path))

    def spans(self) -> list[Span]:
        return own.read(own.path_beside(self.path), self.count) if self.is_saved else self.first_spans


class Workspace:
    def __init__(self, data: Sequence[Path], labels: Sequence[str], wanted: Wanted, partial: bool) -> None:
        """`labels` are the starting point. With `partial`, what they leave blank has not been reviewed."""
        wanted = replace(wanted, reading={"axes": 0, **wanted.reading}, classes="all", as_stored=True)
        with one_warning_of_each_kind():
            self.items = _with_labels(data, labels, wanted, partial) if labels else _without(data, wanted)
        self.are_clips = any(item.is_clip for item in self.items)
        self.are_states = wanted.as_states
        # What `tune` is to be given. It takes a folder for one of clips.
        self.sources = list(data) if self.are_clips else [item.path for item in self.items]
        self._lock = threading.Lock()
        if self.items:
            check_alike([item.recording for item in self.items])
        self._names: list[str] = []
        self.names(sorted(name for item in self.items for _, _, name in item.spans()))

    def names(self, more: Sequence[str] = ()) -> list[str]:
        """Return every name so far, in the order of their keys, which is the same in all tabs."""
        with self._lock:
            self._names = [name for name in dict.fromkeys([*self._names, *more]) if name != UNSEEN]
            return self._names

    def edit(self, item: Item, start: int, end: int, before: list[Span], after: list[Span]) -> None:
        """Replace the labels of a stretch. Edits from several tabs add up, unless they meet."""
        with self._lock:
            spans = item.spans()
            cuts_an_event = any(
                name != UNSEEN and (first < start < last or first < end < last) for first, last, name in spans
            )
            if cuts_an_event or within(spans, start, end) != before:
                raise Conflict("these labels were changed in another tab: here they are, so try again")
            if within(after, start, end) != after:
                raise ValueError("an edit must stay within its stretch")
            edited = own.checked(within(spans, 0, start) + after + within(spans, end, item.count), item.count)
            own.write(own.path_beside(item.path), _with_unseen_merged(edited))
        self.names([name for _, _, name in own.checked(after, item.count)])

    def save_all(self) -> None:
        """Write the labels that came from elsewhere too, so that `tune` needs no --labels."""
        with self._lock:
            for item in self.items:
                if not (item.is_saved or item.is_clip or item.first_spans == own.unseen(item.count)):
                    own.write(own.path_beside(item.path), item.first_spans)

    def classes(self) -> list[str]:
        names = {name for item in self.items for _, _, name in item.spans()} - {UNSEEN}
        return sorted(names - background_among(names, self.are_clips, self.are_states, True))


def within(spans: list[Span], start: int, end: int) -> list[Span]:
    cut = ((max(first, start), min(last, end), name) for first, last, name in spans)
    return [span for span in cut if span[0] < span[1]]


def _with_unseen_merged(spans: list[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end, name in spans:
        if merged and name == UNSEEN and merged[-1][1:] == (start, UNSEEN):
            start = merged.pop()[0]
        merged.append((start, end, name))
    return merged


def _without(data: Sequence[Path], wanted: Wanted) -> list[Item]:
    items = []
    for path in data:
        if path.is_dir():
            items += _of_folder(path, wanted)
        elif not own.is_own(path):
            items.append(_unseen(_checked(path), load_recording(path, **wanted.reading), wanted))
    return items


def _checked(path: Path) -> Path:
    if os.fspath(path) == "-" or (path.exists() and not path.is_file()):
        raise ValueError(f"{path} is no file, so its labels could not be saved beside it")
    return path


def _unseen(path: Path, recording: Recording, wanted: Wanted) -> Item:
    own.lies_beside(path)  # so that a damaged one is refused now
    return Item(path, recording.at_rate(wanted.rate), own.unseen(len(recording.values)))


def _of_folder(folder: Path, wanted: Wanted) -> list[Item]:
    try:
        entries = [entry for half in filter(None, halves_of(folder)) for entry in entries_of(half)]
        files = list(read_files(entries or entries_of(folder), wanted.reading))
    except NoRecording:
        return []
    items = [_unseen(path, recording, wanted) for path, recording, _ in files]
    if are_long(folder, files):
        return items
    return [
        replace(item, first_spans=_spans_of_clip(item.recording, label, wanted), is_clip=True)
        for item, (_, _, label) in zip(items, files, strict=True)
    ]


def _spans_of_clip(recording: Recording, label: FileLabel, wanted: Wanted) -> list[Span]:
    spans = []
    for example in examples_in(recording) if isinstance(label, str) else [recording]:
        first = rows_of(example, recording).start
        marks = marks_of_clip(example, label, not wanted.as_states)
        spans += [(first + start, first + end, name) for start, end, name in own.spans_from(marks)]
    return spans


def _with_labels(data: Sequence[Path], labels: Sequence[str], wanted: Wanted, partial: bool) -> list[Item]:
    paths = [
        each for path in data for each in ([e.path for e in entries_of(path)] if path.is_dir() else [path])
    ]
    paths = [_checked(path) for path in paths if not own.is_own(path) and os.fspath(path) not in labels]
    for saved in filter(own.is_own, map(own.path_beside, paths)):
        if all(
            Path(label_file(label, saved.with_suffix(""))).resolve() != saved.resolve() for label in labels
        ):
            raise ValueError(
                f"there are labels in both {saved} and --labels {labels[0]}: "
                "leave out --labels to go on with the first, or move that away to start from the second"
            )
    inputs = read_inputs(paths, list(labels), wanted)
    if len(inputs.recordings) != len(paths):
        raise ValueError("files of several examples take no --labels here: name their folder alone")
    items = []
    for path, recording, marks in zip(paths, inputs.recordings, inputs.marks, strict=True):
        # Among blanks, even a word for background was given on purpose, and is shown.
        has_blanks = any(not marks.names[code] for code in np.unique(marks.codes))
        background = inputs.background(marks.names) if partial or not has_blanks else set()
        names = ["" if name in background else name or UNSEEN * partial for name in marks.names]
        items.append(Item(path, recording, own.spans_from(replace(marks, names=names))))
    return items
