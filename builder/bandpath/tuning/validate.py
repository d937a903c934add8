"""Scores a finished artifact, and cross-validates all that learns or chooses."""

from collections.abc import Callable
from dataclasses import replace

from ..artifact.build import build
from ..artifact.stored import Artifact, open_artifact
from ..detection import Event, run_detector
from ..progress import tracked
from .budget import Settings
from .dataset import Dataset
from .metrics import AnyScore, total

FOLDS = 3


def events_of(artifact: Artifact, dataset: Dataset, mu: float | None = None) -> list[list[Event]]:
    return [
        run_detector(artifact, item.recording, mu)[0] if len(item.marks) >= artifact.spec.block else []
        for item in dataset.items
    ]


def score_of(artifact: Artifact, dataset: Dataset, mu: float | None = None) -> AnyScore:
    return dataset.scored(events_of(artifact, dataset, mu), artifact.spec.trigger)


def cross_validated(
    fit: Callable[[Dataset], Settings], dataset: Dataset, trigger: int
) -> tuple[AnyScore, int]:
    """Score each fold by a detector that was tuned, from the start, on the others. Also count the folds."""
    folds = dataset.split(FOLDS)
    scores = []
    for fold in tracked("cross-validating", folds):
        others = [item for other in folds if other is not fold for item in other.items]
        try:
            settings = fit(replace(dataset, items=others))
        except ValueError:  # the others are too few to learn from, so this fold's events are missed
            scores.append(fold.scored([[] for _ in fold.items], trigger))
        else:
            scores.append(score_of(open_artifact(build(**settings)), fold))
    return total(scores), len(folds)
