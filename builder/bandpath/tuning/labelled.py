"""Recordings with their labels, and how they are split so that a score is from unseen data."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import cycle, pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import number
from ..files import PathLike
from ..problem.banded import Floats
from ..recording import Recording, load_recording
from ..recording.columns import wanted_list
from ..recording.labels import read_labels
from .scores import Support, runs_of

FOLDS = 3


@dataclass(frozen=True)
class Labelled:
    recording: Recording
    truth: Support  # for each raw sample, whether it is in an event

    @property
    def values(self) -> Floats:
        return self.recording.values

    def blocks(self, block: int) -> Support:
        """Return, for each whole block, whether most of it is in an event."""
        whole = self.truth[: len(self.truth) // block * block].reshape(-1, block)
        return np.asarray(whole.mean(1) >= 0.5)

    def part(self, start: int, end: int) -> "Labelled":
        recording = replace(self.recording, values=self.values[start:end], lines=None, times=None)
        return Labelled(recording, self.truth[start:end])


def load_labelled(
    paths: Sequence[PathLike],
    labels: Sequence[str],
    rate: float | None,
    reading: Mapping[str, Any],
    usual_rate: float | None = None,
) -> list[Labelled]:
    """Each of the labels is a column's name, or a file."""
    if len(labels) not in (1, len(paths)):
        raise ValueError(f"give --labels once, or once for each of the {len(paths)} recordings")
    if rate is not None:
        rate = number("--rate", rate, 1e-9, 1e12)
    pieces = []
    for path, label in zip(paths, cycle(labels)):
        file = label_file(label, path)
        is_column = file == label and not os.path.isfile(file)
        if is_column and not reading["column"]:
            raise ValueError("with a column of labels, name the signal with --column")
        if not is_column and file == label and len(labels) < len(paths):
            raise ValueError(
                f"{label} cannot label {len(paths)} recordings: give one for each, or a name such as {{}}.txt"
            )
        wanted = wanted_list(reading["column"])
        if is_column:
            wanted.append(label)
        both = load_recording(path, **{**reading, "column": wanted})
        both = replace(both, rate=rate or both.rate or usual_rate)
        if is_column:
            recording = replace(both, values=both.values[:, :-1], columns=both.columns[:-1])
            pieces.append(Labelled(recording, np.nan_to_num(both.values[:, -1]) != 0))
        else:
            pieces.append(Labelled(both, read_labels(file, both)))
    return pieces


def label_file(label: str, path: PathLike) -> str:
    """{} stands for the recording's name less its suffix; at the start, with its folder too."""
    return label.replace("{}", os.path.splitext(path)[0] if label.startswith("{}") else Path(path).stem)


def event_lengths(pieces: list[Labelled]) -> Floats:
    return np.concatenate([np.diff(runs_of(piece.truth))[:, 0] for piece in pieces]).astype(float)


def folds(pieces: list[Labelled]) -> list[list[Labelled]]:
    """Share the events out: by whole files where enough have events, or else by stretches."""
    counts = [len(runs_of(piece.truth)) for piece in pieces]
    if sum(counts) < 2 or all(piece.truth.all() for piece in pieces):
        raise ValueError(
            f"cross-validation needs 2 or more labelled events with rest between, not {sum(counts)}"
        )
    if max(counts) > 0.7 * sum(counts):
        pieces = [part for piece in pieces for part in _stretches(piece)]
        counts = [len(runs_of(piece.truth)) for piece in pieces]
    groups: list[list[int]] = [[] for _ in range(min(FOLDS, int(np.count_nonzero(counts))))]
    for place in sorted(range(len(pieces)), key=lambda place: -counts[place]):
        min(groups, key=lambda group: (sum(counts[i] for i in group), len(group))).append(place)
    return [[pieces[place] for place in sorted(group)] for group in groups]


def _stretches(piece: Labelled) -> list[Labelled]:
    runs = runs_of(piece.truth)
    firsts = [part[0] for part in np.array_split(np.arange(len(runs)), FOLDS) if len(part)][1:]
    cuts = [0, *((runs[i - 1, 1] + runs[i, 0]) // 2 for i in firsts), len(piece.truth)]
    return [piece.part(start, end) for start, end in pairwise(cuts)]
