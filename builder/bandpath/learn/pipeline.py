"""From a dataset to settings: learners propose, the search chooses, and cross-validation scores the two."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

import numpy as np

from bandpath_rt.memory import LEAST_DETECTOR

from ..artifact.build import build
from ..artifact.spec.settings import make_spec
from ..artifact.stored import open_artifact
from ..common.errors import warn
from . import report
from .alarms import alarms_in, an_hour, rounded
from .budget import Budget, Settings
from .clips import scenes
from .dataset import CannotLearn, Dataset
from .learners import learners_for
from .metrics import AnyScore, pooled
from .proposal import Proposal, Request
from .search import best_settings
from .validate import CrossValidation, score_of

T = TypeVar("T")
_MOST_VALUES = 4_000_000  # to learn from, where they hold enough events
_LEAST_FOUND = 0.5  # of the events that a detector finds with no budget of false alarms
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
    settings = best_settings([proposal], dataset, request)[0]
    artifact = open_artifact(build(**settings))
    reasons = list(proposal.reasons)
    if request.budget.false_alarms:
        score = score_of(artifact, dataset)
        report.warn_of_too_little(score, request.budget.false_alarms)
        reasons.append(f"On what it was tuned on, it gives {alarms_in(score, dataset.rate)}.")
    return settings, [*reasons, report.cost(artifact)], proposal


def tune_labelled(dataset: Dataset, request: Request) -> tuple[Settings, list[str], AnyScore]:
    are_states = bool(request.pinned.get("states"))
    _refuse_too_few(dataset)
    report.warn_of_labels(dataset, are_states)
    known = _known_part(dataset, request)
    ladder = fitted(known, request)
    validation = CrossValidation(
        lambda others: fitted(others, request), known, open_artifact(build(**ladder[0]))
    )
    rung, unseen = _within_budget(validation, ladder, known, request.budget)
    artifact = open_artifact(build(**ladder[rung]))
    if not _suggests_partial(dataset, request, unseen):
        report.refuse_uselessness(unseen, dataset)
    report.warn_of_weakness(unseen)
    reasons = [
        *report.account(artifact, dataset.items[0].recording.columns),
        report.cost(artifact),
        (report.clip_counts if dataset.are_clips else report.knowledge)(dataset),
    ]
    if not are_states:
        reasons.append(f"On what it had not learned from, it gave {alarms_in(unseen, dataset.rate)}.")
    return ladder[rung], [*reasons, report.validation(unseen, validation.folds, dataset)], unseen


def _refuse_too_few(dataset: Dataset) -> None:
    has_background = (
        dataset.classes or dataset.are_clips or any((item.marks == 0).any() for item in dataset.items)
    )
    if dataset.events < 2 or not has_background:
        raise ValueError(
            f"cross-validation needs 2 or more labelled events with background between, not {dataset.events}"
        )
    if np.bincount(dataset.truth.kinds).max() < 2:
        raise ValueError(
            "each class has only one example, and cross-validation needs 2 or more: five is a good start"
        )


def _within_budget(
    validation: CrossValidation, ladder: list[Settings], dataset: Dataset, budget: Budget
) -> tuple[int, AnyScore]:
    """Return the first threshold whose false alarms keep to the budget, held out or not, with its score."""
    best = validation.score()
    if not budget.false_alarms:
        return 0, best
    last = best
    for rung in range(len(ladder)):
        score = validation.score(rung) if rung else best
        if pooled(score).hits < _LEAST_FOUND * pooled(best).hits or not pooled(score).hits:
            break
        on_its_own = score_of(open_artifact(build(**ladder[rung])), dataset)
        if max(an_hour(score), an_hour(on_its_own)) <= 3600 * budget.false_alarms:
            report.warn_of_too_little(score, budget.false_alarms)
            return rung, score
        last = score
    offers = (
        f"{pooled(each).hits / pooled(each).labelled:.0%} of them "
        f"at {rounded(an_hour(each))} false alarms an hour"
        for each in (best, last)
    )
    raise ValueError(
        "within that budget of false alarms, a detector would miss most events. In cross-validation it finds "
        f"{', or '.join(dict.fromkeys(offers))}: allow more, or add examples and background"
    )


def fitted(dataset: Dataset, request: Request) -> list[Settings]:
    """All that learns or chooses. Return the best settings, and then those with stricter thresholds."""
    if not dataset.events:
        raise CannotLearn("they have no event")
    share = dataset.thinned(_MOST_VALUES / dataset.axes)
    if dataset.are_clips:
        longest = max(len(item.marks) for item in dataset.items if len(item.truth.spans))
        request = replace(request, pinned={"longest_clip": longest, **request.pinned})
        dataset = share = scenes(share, bool(request.pinned.get("states")))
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
    artifact = open_artifact(build(**fitted(known, plain)[0]))
    near_marks = CrossValidation(lambda others: fitted(others, plain), known, artifact).score()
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
