"""Chooses the settings that turn y into events, by running the detector on y."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, TypeVar

import numpy as np

import bandpath_rt

from ..artifact.build import build_spec
from ..problem.banded import Floats
from ..problem.limits import MAX_LAG
from ..problem.spec import make_spec
from .labelled import Labelled
from .scores import ClassScores, Score, compared, runs_of, spans_of

# The settings that matter once there is a y.
KEYS = (
    "filter",
    "k",
    "lam",
    "weights",
    "anchor_start",
    "min_run",
    "max_run",
    "min_gap",
    "automaton",
    "clip",
    "sign",
    "join",
    "min_above",
)
S = TypeVar("S", Score, ClassScores)
_TIE = 0.001

_TWICE = 0.015
_built = lru_cache(maxsize=128)(build_spec)  # every fold tries much the same settings


def merit(score: Score | ClassScores) -> float:
    """Mostly the samples; but one event that is cut in two is an error too."""
    return score.sample_f1 + 0.3 * score.event_f1


def price(instructions: float) -> float:
    """In merit: a detector that costs twice as much must be better by a set amount."""
    return _TWICE * math.log2(instructions)


def search(
    pieces: list[Labelled],
    block: int,
    signals: Callable[[Mapping[str, Any]], list[Floats]],
    choices: Mapping[str, Sequence[Any]],
    fixed: Mapping[str, Any],
    cost: Callable[[Mapping[str, Any]], float],
) -> tuple[dict[str, Any], Score]:
    """signals gives each piece's y for the settings, scaled so that mu is 1; cost, its instructions."""
    labelled = [runs_of(piece.truth) for piece in pieces]

    def scored(trial: Mapping[str, Any]) -> Score:
        settings = {**fixed, **trial}
        problem = {key: settings[key] for key in KEYS if key in settings}
        lag = settings.get("lag") or min(8 * max(settings.get("min_run", 0), 25), MAX_LAG)
        detector = bandpath_rt.detector(_built(make_spec(problem | {"mu": 1, "paths": 64, "lag": lag})))
        found = [spans_of(detector.process(y) + detector.flush()) * block for y in signals(settings)]
        return sum(map(compared, found, labelled, (len(piece.truth) for piece in pieces)), Score())

    return improved(choices, scored, 3, lambda trial: price(cost({**fixed, **trial})))


def improved(
    choices: Mapping[str, Sequence[Any]],
    scored: Callable[[Mapping[str, Any]], S],
    rounds: int,
    price: Callable[[Mapping[str, Any]], float] = lambda _: 0,
) -> tuple[dict[str, Any], S]:
    """Improve one setting at a time. Each list of choices starts with the one to keep in a tie."""

    @cache
    def score_of(*values: Any) -> S:
        return scored(dict(zip(choices, values, strict=True)))

    def worth(*values: Any) -> float:
        return merit(score_of(*values)) - price(dict(zip(choices, values, strict=True)))

    best = [values[0] for values in choices.values()]
    for _ in range(rounds):
        before = best.copy()
        for place, values in enumerate(choices.values()):
            merits = np.array([worth(*best[:place], value, *best[place + 1 :]) for value in values])
            best[place] = values[int(np.argmax(merits >= merits.max() - _TIE))]
        if best == before:
            break
    return dict(zip(choices, best, strict=True)), score_of(*best)
