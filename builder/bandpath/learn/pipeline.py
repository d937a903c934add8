"""From a dataset to settings: learners propose, the search chooses, and cross-validation scores the two."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from bandpath_rt.memory import LEAST_DETECTOR

from ..artifact.build import build
from ..artifact.spec.settings import make_spec
from ..artifact.stored import Artifact, open_artifact
from ..common.errors import warn
from . import report
from .budget import Settings
from .clips import as_recordings
from .dataset import CannotLearn, Dataset
from .learners import learners_for
from .metrics import AnyScore, pooled
from .proposal import Proposal, Request
from .search import best_settings
from .validate import cross_validated, score_of

T = TypeVar("T")
_MOST_VALUES = 4_000_000  # to learn from, where they hold enough events
_SETTLING = 8  # events' lengths, as the slowest average has
_TRIGGER_REACH = 5  # the times allowed for a firing that are known around a marked onset


def reach_of(dataset: Dataset, request: Request) -> int:
    """Return an event's length: how far from each mark a partial label file is taken to be complete."""
    return request.event_length or max(round(dataset.event_length()), _TRIGGER_REACH * request.trigger)


def on_a_target(tune: Callable[[Dataset, Request], T], dataset: Dataset, request: Request) -> T:
    """With no target stated, budgets are for MicroPython. RAM that is too little for that is for C."""
    budget = request.budget
    if target := make_spec({"target": request.pinned.get("target")}).target:
        return tune(
            dataset, replace(request, budget=replace(budget, ram_target=target, instructions_target=target))
        )
    if not budget.ram:
        return tune(dataset, request)
    if budget.ram >= LEAST_DETECTOR:
        with suppress(CannotLearn):
            return tune(dataset, request)
    return tune(dataset, replace(request, budget=replace(budget, ram_target="c")))


def tune_unlabelled(dataset: Dataset, request: Request) -> tuple[Settings, list[str], Proposal]:
    (proposal,) = _proposals(dataset, request)
    settings = best_settings([proposal], dataset, request)
    artifact = open_artifact(build(**settings))
    return (
        settings,
        [*proposal.reasons, *_alarms(artifact, dataset, request), report.cost(artifact)],
        proposal,
    )


def tune_labelled(dataset: Dataset, request: Request) -> tuple[Settings, list[str], AnyScore]:
    has_background = (
        dataset.classes or dataset.are_clips or any((item.marks == 0).any() for item in dataset.items)
    )
    if dataset.events < 2 or not has_background:
        raise ValueError(
            f"cross-validation needs 2 or more labelled events with background between, not {dataset.events}"
        )
    report.warn_of_labels(dataset, bool(request.pinned.get("states")))
    known = _known_part(dataset, request)
    settings = fitted(known, request)
    artifact = open_artifact(build(**settings))
    unseen, folds = cross_validated(lambda others: fitted(others, request), known, artifact)
    if not _suggests_partial(dataset, request, unseen):
        report.warn_of_weakness(unseen, dataset)
    reasons = [*report.account(artifact, dataset.items[0].recording.columns), report.cost(artifact)]
    reasons += [
        (report.clip_counts if dataset.are_clips else report.knowledge)(dataset),
        *_alarms(artifact, known, request, unseen),
    ]
    return settings, [*reasons, report.validation(unseen, folds, dataset)], unseen


def fitted(dataset: Dataset, request: Request) -> Settings:
    """All that learns or chooses."""
    share = dataset.thinned(_MOST_VALUES / dataset.axes)
    if dataset.are_clips:
        dataset = share = as_recordings(share, has_gaps=not request.pinned.get("states"))
    return best_settings(_proposals(share, request), dataset, request)


def _proposals(dataset: Dataset, request: Request) -> list[Proposal]:
    proposals = []
    learners = learners_for(dataset, request)
    for learner in learners:
        try:
            proposals += learner(dataset, request)
        except CannotLearn:
            if learner is learners[-1] and not proposals:
                raise
    return proposals


def _known_part(dataset: Dataset, request: Request) -> Dataset:
    return dataset.trimmed(_SETTLING * reach_of(dataset, request))


def _alarms(
    artifact: Artifact, dataset: Dataset, request: Request, unseen: AnyScore | None = None
) -> list[str]:
    return (
        [report.alarms(score_of(artifact, dataset), request.budget, unseen)]
        if request.budget.false_alarms
        else []
    )


def _suggests_partial(dataset: Dataset, request: Request, unseen: AnyScore) -> bool:
    """Warn if the marks cover little, can be learned, and then much else looks like them."""
    around = dataset.partial(reach_of(dataset, request))
    is_sparse = dataset.truth.known == dataset.samples and around.truth.known < 0.6 * dataset.samples
    if (
        dataset.are_clips
        or not is_sparse
        or unseen.event_f1 > 0.8
        or dataset.events > 25 * max(len(dataset.classes), 1)
    ):
        return False
    known = _known_part(around, request)
    plain = Request(request.pinned)
    artifact = open_artifact(build(**fitted(known, plain)))
    near_marks, _ = cross_validated(lambda others: fitted(others, plain), known, artifact)
    if near_marks.event_f1 < max(0.6, unseen.event_f1) or not report.beats_a_constant(near_marks):
        return False
    alike = pooled(score_of(artifact, dataset)).false_alarms
    if alike < dataset.events:
        return False
    warn(
        f"{alike} stretches that are not marked look like the {dataset.events} events that are, and count as "
        "background. If you marked only some of the events, give --partial"
    )
    return True
