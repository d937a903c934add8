"""Scores a finished artifact, and cross-validates all that learns or chooses."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

import bandpath_rt

from ..artifact.build import build
from ..artifact.running.detection import Event, events_in_file
from ..artifact.stored import Artifact, open_artifact
from ..common.errors import warn
from ..common.progress import tracked
from .budget import Settings
from .clips import as_used
from .dataset import CannotLearn, Dataset, Labelled, Marks
from .folds import FOLDS
from .metrics import AnyScore, total

_DEAF = 1e30  # a mu at which nothing is an event


def events_of(
    artifact: Artifact, dataset: Dataset, mu: float | None = None, level: float | None = None
) -> list[list[Event]]:
    detector = bandpath_rt.detector(artifact.data, mu=artifact.mu(mu), level=level)
    return [events_in_file(detector, artifact, item.recording) for item in dataset.items]


def score_of(
    artifact: Artifact, dataset: Dataset, mu: float | None = None, level: float | None = None
) -> AnyScore:
    events = events_of(artifact, dataset, mu, level)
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


class CrossValidation:
    """Scores each fold by a detector that was tuned, from the start, on the others."""

    def __init__(self, fit: Callable[[Dataset], list[Settings]], dataset: Dataset, whole: Artifact) -> None:
        """`fit` gives settings, and then ever stricter ones. `whole` was tuned on all folds."""
        self._whole = whole
        self._folds: list[tuple[Dataset, list[Settings]]] = []
        parts = dataset.split(FOLDS)
        self.folds = len(parts)
        for fold in tracked("cross-validating", parts):
            others = [item for other in parts if other is not fold for item in other.items]
            try:
                ladder = fit(replace(dataset, items=others))
            except CannotLearn as cause:
                warn(f"one fold's events count as missed, since the other folds gave no detector: {cause}")
                ladder = []
            is_stream = dataset.are_clips and not whole.spec.states
            self._folds.append((as_used(fold) if is_stream else fold, ladder))

    def score(self, rung: int = 0) -> AnyScore:
        """With each threshold so many steps stricter."""
        return total(
            [
                score_of(open_artifact(build(**ladder[min(rung, len(ladder) - 1)])), fold)
                if ladder
                else score_of(self._whole, fold, _DEAF)
                for fold, ladder in self._folds
            ]
        )
