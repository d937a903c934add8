"""The search for the decoder's settings, which turn a learner's y into events. It serves every learner."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from ..artifact.build import build
from ..artifact.costs.instructions import cost_of
from ..artifact.spec.settings import Spec, make_spec
from ..artifact.stored import open_artifact
from ..common.arrays import Floats
from .budget import Budget, OverBudget, Settings
from .dataset import Dataset
from .decoder import Decoder
from .metrics import AnyScore, StateScores, TriggerScore
from .proposal import Proposal, Request
from .validate import score_of

_HANDFUL = 12  # of events
_ROUNDS = 3
_TIE = 0.001
_TWICE = 0.025  # of merit: by so much must a detector be better that costs twice the instructions
_OVER = 10  # more than any merit
_MOST_BLOCKS = 60_000
_MOST_SAMPLES = 2_000_000


@dataclass(frozen=True)
class _Result:
    worth: float
    ladder: list[Settings]  # the best settings, and then the same with each stricter threshold


def merit(score: AnyScore) -> float:
    """Mostly the samples; but one event that is cut in two is an error too."""
    if isinstance(score, StateScores):
        return 1.3 * score.live_f1
    return 1.3 * score.event_f1 if isinstance(score, TriggerScore) else score.sample_f1 + 0.3 * score.event_f1


def best_settings(proposals: Sequence[Proposal], dataset: Dataset, request: Request) -> list[Settings]:
    """Return the best settings that keep to the budget, and then those with stricter thresholds."""
    if proposals[0].is_settled:
        (proposal,) = proposals
        rungs = proposal.thresholds[: 1 if "level" in request.pinned else None]
        settings = proposal.settings | dict(request.pinned)
        return _finished(
            [rung | settings for rung in rungs], dataset, replace(request.budget, false_alarms=None)
        )
    block = min(make_spec({**each.settings, **request.pinned}).block for each in proposals)
    decoder = Decoder(dataset.thinned(min(_MOST_BLOCKS * block, _MOST_SAMPLES)))
    results = sorted((_searched(each, decoder, request) for each in proposals), key=lambda each: -each.worth)
    problems: list[OverBudget] = []
    for result in [each for each in results if each.worth > -_OVER / 2] or results[:1]:
        for rung in range(len(result.ladder) if request.budget.false_alarms else 1):
            try:
                return _finished(result.ladder[rung:], dataset, request.budget)
            except OverBudget as problem:
                problems.append(problem)
    raise min(problems, key=lambda problem: problem.excess)


def _finished(ladder: list[Settings], dataset: Dataset, budget: Budget) -> list[Settings]:
    settings = budget.applied(ladder[0])
    if budget.delay or budget.ram or budget.instructions or budget.false_alarms:
        artifact = open_artifact(build(**settings))
        budget.check(artifact)
        if budget.false_alarms:
            budget.check_alarms(score_of(artifact, dataset))
    return [settings | rung for rung in ladder]


def _searched(proposal: Proposal, decoder: Decoder, request: Request) -> _Result:
    """Improve one setting at a time. Each list of choices starts with the one to keep in a tie."""
    budget, pinned = request.budget, dict(request.pinned)
    has_events = decoder.dataset.events > 0
    choices = (
        _usual_choices(make_spec(proposal.settings | pinned), decoder.dataset, budget) if has_events else {}
    )
    choices = {key: values for key, values in {**choices, **proposal.choices}.items() if key not in pinned}
    rungs = range(1 if pinned.keys() >= proposal.thresholds[0].keys() else len(proposal.thresholds))

    def settings_of(rung: int, values: tuple[Any, ...]) -> Settings:
        chosen = {key: value for key, value in zip(choices, values, strict=True) if value}
        return proposal.settings | proposal.thresholds[rung] | chosen | pinned

    @cache
    def sized(values: tuple[Any, ...]) -> tuple[Settings, float]:
        """Return the lag that the budget asks for, and the price in merit. No threshold changes them."""
        settings = settings_of(0, values)
        try:
            lag = {"lag": budget.applied(settings).get("lag")}
        except OverBudget as problem:
            return {}, _OVER + math.log(problem.excess)
        return lag, _TWICE * math.log2(cost_of(make_spec(settings), budget.instructions_target))

    @cache
    def tried(rung: int, values: tuple[Any, ...]) -> tuple[float, float]:
        """Return the merit, and the price."""
        lag, price = sized(values)
        score = decoder.score(make_spec(settings_of(rung, values) | lag))
        try:
            budget.check_alarms(score)
        except OverBudget as problem:
            price += _OVER + math.log(problem.excess)
        return merit(score) if has_events else 0, price

    def best_rung(values: tuple[Any, ...]) -> tuple[int, float]:
        """A threshold is judged with its neighbours, and lies in the middle of those that tie."""
        merits, prices = np.array([tried(rung, values) for rung in rungs]).T
        worths: Floats = np.convolve(np.pad(merits, 1, "edge"), [0.25, 0.5, 0.25], "valid") - prices
        ties = np.flatnonzero(worths >= worths.max() - _TIE)
        return int(ties[len(ties) // 2 if has_events else 0]), float(worths.max())

    best = tuple(values[0] for values in choices.values())
    if not decoder.dataset.truth.known:
        return _Result(0, [settings_of(0, best)])
    rung, worth = best_rung(best)
    for _ in range(_ROUNDS):
        before = best
        for place, values in enumerate(choices.values()):
            trials = [(*best[:place], value, *best[place + 1 :]) for value in values]
            worths = np.array([np.subtract(*tried(rung, trial)) for trial in trials])
            best = trials[int(np.argmax(worths >= worths.max() - _TIE))]
        if best == before:
            break
        rung, worth = best_rung(best)
    return _Result(worth - proposal.doubt, [settings_of(each, best) for each in rungs[rung:]])


def _usual_choices(spec: Spec, dataset: Dataset, budget: Budget) -> dict[str, Sequence[Any]]:
    """The cheapest comes first in each."""
    if spec.trigger:
        gap = dataset.onset_gap() / spec.block
        return {"hold_off": list(dict.fromkeys(round(share * gap) for share in (1 / 2, 1 / 4, 3 / 4)))}
    length = dataset.event_length(0.35 if spec.classes else 0.5) / spec.block
    allowed = budget.blocks(spec.block)
    longest_run = min(allowed // 3, spec.max_run or 50, (spec.lag or 99) + 1)
    runs, joins = [0, 1 / 8, 1 / 4, 1 / 2, 3 / 4], [0, 1 / 8, 1 / 4, 1 / 2, 1]
    if spec.states:
        return {}
    # A network, or a model of a handful of events, errs less on its own data than it will elsewhere.
    if spec.classes:
        runs, joins = [0], [0, 1 / 4, 1 / 2]
    elif dataset.events <= _HANDFUL:
        runs, joins = [1 / 4, *runs], [1 / 4, *joins]
    return {
        "min_run": list(dict.fromkeys(min(round(share * length), longest_run) for share in runs)),
        "join": list(dict.fromkeys(min(round(share * length), allowed // 6) for share in joins)),
        "lam": [0.5, 0.1, 2.0, 8.0][: 4 if allowed > 30 else 2] if not spec.classes else [0],
    }
