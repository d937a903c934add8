"""Tuning and scoring, for the commands and for Python."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..artifact.build import build
from ..artifact.stored import Artifact, open_artifact
from ..detection import Event, run_detector
from ..errors import integer, number, refuse_unknown, warn
from ..files import PathLike
from ..problem.spec import KEYS
from ..problem.units import blocks_of, byte_count
from ..progress import tracked
from ..recording import Recording
from . import words
from .budget import Budget
from .labelled import Labelled, folds
from .learn import learn
from .scores import Score, compared, runs_of, spans_of
from .unlabelled import tune_unlabelled


@dataclass(frozen=True)
class Tuning:
    settings: dict[str, Any]  # for `bandpath.build`
    reasons: list[str]  # what was chosen, in plain words
    score: Score | None = None  # on data that was held out, if there were labels


def tune(
    recordings: Any,
    labels: Any = None,
    *,
    max_delay: int | str | None = None,
    max_ram: int | str | None = None,
    max_instructions: int | None = None,
    event_length: int | str | None = None,
    **pinned: Any,
) -> Tuning:
    """Choose settings for an array with a row for each sample, or for a list of such arrays.

    labels are non-zero in events, one for each sample. Any setting that is given stays as it is.
    """
    budget = checked_budget(max_delay, max_ram, max_instructions, pinned.get("rate"))
    if labels is None:
        length = event_length and integer(
            "event_length", blocks_of("event_length", event_length, pinned.get("rate")), 1, 10**8
        )
        return Tuning(
            *tune_unlabelled(_recordings(recordings, pinned.get("rate")), pinned, budget, length or None)
        )
    return tune_labelled(_labelled(recordings, labels, pinned.get("rate")), pinned, budget)


def score(artifact: PathLike | bytes, recordings: Any, labels: Any, rate: float | None = None) -> Score:
    """Run an artifact's detector over one array or a list of them, and compare its events with the labels."""
    opened = open_artifact(artifact)
    return sum((scored(opened, piece)[0] for piece in _labelled(recordings, labels, rate)), Score())


def checked_budget(delay: Any, ram: Any, instructions: Any, rate: float | None) -> Budget:
    return Budget(
        None if delay is None else integer("max_delay", blocks_of("max_delay", delay, rate), 2, 10**12),
        None if ram is None else byte_count("max_ram", ram),
        None if instructions is None else integer("max_instructions", instructions, 1, 10**12),
    )


def scored(artifact: Artifact, piece: Labelled, mu: float | None = None) -> tuple[Score, list[Event]]:
    events = run_detector(artifact, piece.recording, mu)[0] if len(piece.truth) >= artifact.spec.block else []
    rate = piece.recording.rate or artifact.spec.rate
    return compared(spans_of(events), runs_of(piece.truth), len(piece.truth), rate), events


def tune_labelled(pieces: list[Labelled], pinned: Mapping[str, Any], budget: Budget) -> Tuning:
    """Each fold is scored by a detector that was tuned, from the start, on the others alone."""
    refuse_unknown(pinned, KEYS)
    groups = folds(pieces)
    unseen = Score()
    settings: dict[str, Any] = {}
    for held_out in tracked("learning", [None, *groups]):
        if held_out is None:
            settings = learn(pieces, pinned, budget)
            continue
        others = [piece for group in groups if group is not held_out for piece in group]
        artifact = open_artifact(build(**learn(others, pinned, budget)))
        for piece in held_out:
            if np.isnan(piece.values).any() and artifact.spec.missing == "error":
                artifact = open_artifact(build(**artifact.spec.settings() | {"missing": "hold"}))
            unseen += scored(artifact, piece)[0]
    reasons = words.account(open_artifact(build(**settings)), pieces[0].recording.columns)
    reasons.append(
        f"On parts held out from the tuning ({len(groups)} folds): event F1 {unseen.event_f1:.2f}, "
        f"support F1 {unseen.sample_f1:.2f}, which counts raw samples."
    )
    if unseen.sample_f1 <= unseen.constant_f1 + 0.05 * (1 - unseen.constant_f1):
        warn(
            "THIS DETECTOR IS NO BETTER THAN A CONSTANT ANSWER: its sample F1 is "
            f"{unseen.sample_f1:.2f}, and calling "
            f"everything an event gives {unseen.constant_f1:.2f}. Check the columns and the "
            "labels, or label more"
        )
    return Tuning(settings, reasons, unseen)


def _is_list(given: Any, depth: int) -> bool:
    """Say whether this holds several recordings, and not the rows of one."""
    if not isinstance(given, list | tuple) or not given:
        return False
    return (hasattr(given[0], "shape") and np.ndim(given[0]) > 0) or np.ndim(given[0]) > depth


def _array(name: str, given: Any) -> Any:
    try:
        return np.ma.filled(np.ma.asarray(given, float), np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of numbers: {error}") from None


def _recordings(given: Any, rate: float | None, several: bool | None = None) -> list[Recording]:
    recordings = []
    for place, each in enumerate(
        given if (_is_list(given, 1) if several is None else several) else [given], 1
    ):
        values = _array(f"recording {place}", each)
        if values.ndim not in (1, 2) or not values.size:
            raise ValueError(
                f"recording {place} must have a row for each sample, and its shape is {values.shape}"
            )
        recordings.append(Recording(f"recording {place}", values.reshape(len(values), -1), []))
    return with_one_rate(recordings, rate)


def _labelled(given: Any, labels: Any, rate: float | None) -> list[Labelled]:
    several = _is_list(labels, 0)
    recordings = _recordings(given, rate, several)
    marks = labels if several else [labels]
    if len(recordings) != len(marks):
        raise ValueError(f"there are {len(recordings)} recordings and {len(marks)} sets of labels")
    pieces = [
        Labelled(each, np.nan_to_num(_array("labels", mark)) != 0)
        for each, mark in zip(recordings, marks, strict=True)
    ]
    for piece in pieces:
        if piece.truth.shape != (len(piece.values),):
            raise ValueError(
                f"{piece.recording.name} has {len(piece.values)} samples, and labels of shape "
                f"{piece.truth.shape}"
            )
    return pieces


def with_one_rate(recordings: Sequence[Recording], rate: float | None) -> list[Recording]:
    """Check that recordings go together, and give them the rate if there is one."""
    first = recordings[0]
    for other in recordings:
        if other.values.shape[1] != first.values.shape[1]:
            raise ValueError(
                f"{other.name} has {other.values.shape[1]} column(s), and {first.name} has "
                f"{first.values.shape[1]}"
            )
        if rate is None and other.rate and first.rate and abs(other.rate / first.rate - 1) > 0.05:
            warn(f"{other.name} has {other.rate:.4g} samples a second, and {first.name} has {first.rate:.4g}")
    return [
        each if rate is None else replace(each, rate=number("rate", rate, 1e-9, 1e12)) for each in recordings
    ]
