"""Scores a finished artifact, and cross-validates all that learns or chooses."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

import bandpath_rt

from ..artifact.build import build
from ..artifact.running.detection import Event, events_from
from ..artifact.stored import Artifact, open_artifact
from ..common.errors import warn
from ..common.progress import tracked
from .budget import Settings
from .clips import padded
from .dataset import CannotLearn, Dataset, Labelled, Marks
from .metrics import AnyScore, total

FOLDS = 3
_DEAF = 1e30  # a mu at which nothing is an event


def events_of(artifact: Artifact, dataset: Dataset, mu: float | None = None) -> list[list[Event]]:
    detector = bandpath_rt.detector(artifact.data, mu=artifact.mu(mu))
    return [
        _events(detector, artifact, item, dataset.are_clips and not artifact.spec.states)
        for item in dataset.items
    ]


def margin_of_clip(artifact: Artifact, count: int) -> int:
    """Return the samples of padding on either side, in which a detector warms up and decides."""
    return max(count, 2 * (artifact.warm_up + artifact.spec.block))


def _events(detector: Any, artifact: Artifact, item: Labelled, is_clip: bool) -> list[Event]:
    count = len(item.marks)
    if not is_clip:
        return events_from(detector, artifact.spec, item.recording) if count >= artifact.spec.block else []
    margin = margin_of_clip(artifact, count)
    events = events_from(
        detector, artifact.spec, replace(item.recording, values=padded(item, margin), lines=None)
    )
    return [
        (max(start - margin, 0), min(end - margin, count), *rest)
        for start, end, *rest in events
        if 0 <= (start + end) / 2 - margin < count
    ]


def score_of(artifact: Artifact, dataset: Dataset, mu: float | None = None) -> AnyScore:
    events = events_of(artifact, dataset, mu)
    if not artifact.spec.states:
        return dataset.scored(events, artifact.spec.trigger)
    detector = bandpath_rt.detector(artifact.data, mu=mu)
    return dataset.scored_live(
        events, [_answers(detector, item, artifact.spec.block) for item in dataset.items]
    )


def _answers(detector: Any, item: Labelled, block: int) -> Marks:
    """Return, for each sample, the class that was current when it came."""
    numbers = {name: number for number, name in enumerate((None, *detector.classes))}
    answers = np.zeros(len(item.marks), np.int8)
    for end in range(block, len(answers), block):
        detector.process(item.values[end - block : end])
        answers[end : end + block] = numbers[detector.current]
    detector.flush()
    return answers


def cross_validated(
    fit: Callable[[Dataset], Settings], dataset: Dataset, whole: Artifact
) -> tuple[AnyScore, int]:
    """Score each fold by a detector that was tuned, from the start, on the others. Also count the folds.

    `whole` is the one that was tuned on all of them.
    """
    folds = dataset.split(FOLDS)
    scores = []
    for fold in tracked("cross-validating", folds):
        others = [item for other in folds if other is not fold for item in other.items]
        try:
            settings = fit(replace(dataset, items=others))
        except CannotLearn as cause:
            warn(f"one fold's events count as missed, since the other folds gave no detector: {cause}")
            scores.append(score_of(whole, fold, _DEAF))
        else:
            scores.append(score_of(open_artifact(build(**settings)), fold))
    return total(scores), len(folds)
