"""Reads recordings and their labels, from files or from arrays."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import number, warn
from ..files import PathLike
from ..labels import Marks, Purpose, marks_of, name_of, read_marks
from ..recording import Recording, load_recording

READING = ("column", "delimiter", "decimal", "skip", "sheet")  # the options that say how to read a file
Classes = str | int | Sequence[Any] | None  # "all", some names, or None to merge them all


@dataclass(frozen=True)
class Inputs:
    recordings: list[Recording]
    marks: list[Marks]  # empty where there are no labels
    files: list[PathLike] = field(default_factory=list)  # all that were read, with the first recording first


def is_path(given: Any) -> bool:
    return isinstance(given, str | os.PathLike)


def label_file(label: str, path: PathLike) -> str:
    """{} stands for the recording's name less its suffix; at the start, with its folder too."""
    return label.replace("{}", os.path.splitext(path)[0] if label.startswith("{}") else Path(path).stem)


def read_inputs(
    given: Any,
    labels: Any,
    reading: Mapping[str, Any],
    rate: float | None,
    classes: Classes = None,
    as_points: bool = False,
    usual_rate: float | None = None,
) -> Inputs:
    """`rate` overrides the files' own, and `usual_rate` serves those that have none."""
    sources, labels = _listed_sources(given, labels)
    if rate is not None:
        rate = number("the rate", rate, 1e-9, 1e12)
    chosen = [] if classes is None or means_all(classes) else [str(classes), *map(name_of, names_in(classes))]
    inputs = Inputs([], [])
    for place, source in enumerate(sources):
        label = labels[place % len(labels)] if labels else None
        file = label_file(str(label), source if is_path(source) else "") if is_path(label) else None
        is_column = is_path(source) and isinstance(label, str) and file == label and not os.path.isfile(label)
        if is_column and not (reading.get("column") or reading.get("usual")):
            raise ValueError("with a column of labels, name the signal with --column")
        if is_path(source):
            recording = load_recording(source, **reading, label=label if is_column else None)
            inputs.files.append(source)
        else:
            recording = _of_array(f"recording {place + 1}", source)
        recording = replace(recording, rate=rate or recording.rate or usual_rate)
        if file is not None and not is_column:
            is_shared = file == str(label) and len(labels) < len(sources)
            inputs.marks.append(
                read_marks(file, recording, Purpose(bool(classes), chosen, as_points, is_shared))
            )
            inputs.files.append(file)
        elif labels:
            inputs.marks.append(_of_each_sample(recording, recording.labels if is_column else label))
        inputs.recordings.append(replace(recording, labels=()))
    return inputs


def _listed_sources(given: Any, labels: Any) -> tuple[list[Any], list[Any]]:
    """Return a list of recordings, and their labels: none, one for all, or one for each."""
    if is_path(given) or (isinstance(given, list | tuple) and given and is_path(given[0])):
        sources = [given] if is_path(given) else list(given)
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


def _of_each_sample(recording: Recording, labels: Any) -> Marks:
    try:
        marks = marks_of(np.ma.filled(labels, 0) if np.ma.isMA(labels) else labels)
    except ValueError as error:
        raise type(error)(f"{recording.name}: {error}") from None
    if marks.codes.shape != (len(recording.values),):
        raise ValueError(
            f"{recording.name} has {len(recording.values)} samples, and labels of shape {marks.codes.shape}"
        )
    return marks


def check_alike(recordings: Sequence[Recording]) -> None:
    first = recordings[0]
    for other in recordings:
        if other.values.shape[1] != first.values.shape[1]:
            raise ValueError(
                f"{other.name} has {other.values.shape[1]} column(s), and {first.name} has "
                f"{first.values.shape[1]}"
            )
        if other.rate and first.rate and abs(other.rate / first.rate - 1) > 0.05:
            warn(f"{other.name} has {other.rate:.4g} samples a second, and {first.name} has {first.rate:.4g}")


def means_all(classes: Classes) -> bool:
    return isinstance(classes, str) and classes == "all"


def names_in(classes: Classes) -> list[Any]:
    if isinstance(classes, str):
        return classes.split(",")
    return list(classes) if isinstance(classes, Iterable) else [classes]
