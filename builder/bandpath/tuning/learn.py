"""From labelled recordings to a detector's settings: what to listen for, then how to decide."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..detection import preprocess
from ..problem.banded import Floats
from ..problem.features import Feature
from ..problem.spec import FRONT_KEYS, Spec, make_spec
from . import decisions, front
from .budget import Budget, cost_of, instructions, pinned_block, within
from .candidates import candidates
from .labelled import Labelled, event_lengths
from .measures import Listener
from .rounding import resolved, short
from .selection import Fit, select

_BLOCKS_AN_EVENT = (6, 12)
_LEAST_DELAY = 8  # blocks


@dataclass(frozen=True)
class _Found:
    settings: dict[str, Any]
    worth: float  # its merit, less the price of its instructions


def learn(pieces: list[Labelled], pinned: Mapping[str, Any], budget: Budget) -> dict[str, Any]:
    """Return settings. What is pinned stays as it is; if that is any part of a front end, none is learned."""
    pinned = {"axes": pieces[0].values.shape[1], **pinned}
    if pinned.keys() & FRONT_KEYS:
        found = [_with_front(pieces, pinned, budget)]
    else:
        found = _with_learned_fronts(pieces, pinned, budget)
        # A plain front end is cheaper, and boards with an older runtime can load it.
        with suppress(ValueError):
            found.insert(0, _with_front(pieces, _plain_front(pieces, pinned, budget) | pinned, budget))
    problems = []
    for each in sorted(found, key=lambda each: -each.worth):
        try:
            return within(each.settings, budget)
        except ValueError as error:
            problems.append(error)
    raise ValueError(f"found no detector within the budget: {problems[0]}")


def _plain_front(pieces: list[Labelled], pinned: Mapping[str, Any], budget: Budget) -> dict[str, Any]:
    """Return the one with no features that goes best with the labels."""
    block = _blocks(pieces, pinned, budget)[-1]
    truth = np.concatenate([piece.blocks(block) for piece in pieces])
    plain = Listener([piece.values for piece in pieces], [""] * pinned["axes"]).plain(block)
    if not plain or truth.all() or not truth.any():
        raise ValueError("there is none")
    series = [np.concatenate(measure.series) for measure in plain]
    place = int(
        np.argmax([(each[truth].mean() - each[~truth].mean()) / (each.std() or 1) for each in series])
    )
    level = resolved(float(np.median(series[place][~truth])), float(series[place].std()) or 1)
    return plain[place].settings | {"level": level}


def _blocks(pieces: list[Labelled], pinned: Mapping[str, Any], budget: Budget) -> list[int]:
    if "block" in pinned:
        return [pinned_block(pinned)]
    return [_block(float(np.median(event_lengths(pieces))), count, budget) for count in _BLOCKS_AN_EVENT]


def _with_learned_fronts(pieces: list[Labelled], pinned: Mapping[str, Any], budget: Budget) -> list[_Found]:
    """Return some detectors for each length of block. Long blocks are cheap, and short ones exact."""
    typical = float(np.median(event_lengths(pieces)))
    found = []
    problems = []
    for block in dict.fromkeys(_blocks(pieces, pinned, budget)):
        try:
            found += _in_blocks_of(block, typical, pieces, pinned, budget)
        except ValueError as error:
            problems.append(error)
    if not found:
        raise problems[0]
    return found


def _block(typical: float, count: int, budget: Budget) -> int:
    block = max(1, round(typical / count))
    while block < typical / 3 and not budget.allows(instructions([Feature(measure="mean")], 0, block, 2)):
        block += 1 + block // 10
    return min(block, max(budget.delay // _LEAST_DELAY, 1)) if budget.delay else block


def _in_blocks_of(
    block: int, typical: float, pieces: list[Labelled], pinned: Mapping[str, Any], budget: Budget
) -> list[_Found]:
    if len({*np.concatenate([piece.blocks(block) for piece in pieces]).tolist()}) < 2:
        raise ValueError(f"in blocks of {block}, the labels show no events with rest between")
    pool = candidates(pieces, block, typical / block, _allowed_blocks(budget, block) // 3, pinned.get("rate"))

    def affordable(features: list[Feature]) -> bool:
        return budget.allows(instructions(features, pinned["axes"], block, 0))

    def decided(fit: Fit) -> _Found:
        settings = {"offset": pool.offset, "gains": pool.gains, "rectify": True, "clip": 2.0, "mu": 4.0}
        settings |= {**pinned, "block": block, "features": [feature.settings() for feature in fit.features]}
        return _on_logits(pieces, settings, fit.level, budget)

    # A feature that fits the blocks better need not find the events better.
    return [decided(fit) for fit in select(pool, affordable)]


def _on_logits(pieces: list[Labelled], settings: dict[str, Any], level: float, budget: Budget) -> _Found:
    """y is the logit, shifted and scaled so that sqrt(mu) is near even odds."""
    spec = make_spec(settings)
    logits = [front.weighted_sum(spec, piece.values) - level for piece in pieces]

    def signals(trial: Mapping[str, Any]) -> list[Floats]:
        return [np.maximum(1 + (each - trial["shift"]) * trial["gain"] / 2, 0) for each in logits]

    choices = {
        "shift": [-0.5, 0, -1, 0.5, -1.5, 1, -2, 1.5, -2.5, -3],
        **_choices(pieces, spec, budget),
        "gain": [1, 0.5, 2],
    }
    best, worth = _searched(pieces, spec, settings, signals, choices)
    shift = best.pop("shift")
    gain = best.pop("gain")
    root = (spec.mu or 0) ** 0.5
    scale = short(root * gain / 2, 6)
    return _Found(
        {**best, **settings, "scale": scale, "level": short(scale * (level + shift) - root, 5)}, worth
    )


def _with_front(pieces: list[Labelled], settings: Mapping[str, Any], budget: Budget) -> _Found:
    """Choose mu and the rest for a front end that is given."""
    spec = make_spec(settings)
    usable = [piece for piece in pieces if len(piece.values) >= spec.block]
    truth = np.concatenate([piece.blocks(spec.block) for piece in usable] or [np.zeros(0, bool)])
    if not truth.any() or truth.all():
        raise ValueError(f"in blocks of {spec.block}, the labels show no events with rest between")
    # A baseline knows an event by mu. For these trials it goes by the steps between neighbours.
    plain = [preprocess(piece.recording, spec, 0)[1] for piece in usable]
    rough = float(np.median(np.abs(np.diff(np.concatenate(plain))))) * 2
    ys = (
        [preprocess(piece.recording, spec, spec.mu or rough**2)[1] for piece in usable]
        if spec.baseline
        else plain
    )
    sizes = np.abs(np.concatenate(ys))
    low = sizes[~truth].mean() / 2
    high = max(np.quantile(sizes[truth], 0.75), 4 * sizes[~truth].mean())
    roots = np.geomspace(max(low, high / 1e4, 1e-12), max(high, 1e-12), 24)
    choices = {
        "mu": [short(float(root**2)) for root in roots[::-1]],
        **_choices(usable, spec, budget),
        "clip": [2.0, 0.0],
    }
    best, worth = _searched(
        usable, spec, settings, lambda trial: [y / (trial["mu"] or 1e-18) ** 0.5 for y in ys], choices
    )
    return _Found({**best, **settings}, worth)


def _searched(
    pieces: list[Labelled],
    spec: Spec,
    settings: Mapping[str, Any],
    signals: Any,
    choices: dict[str, list[Any]],
) -> tuple[dict[str, Any], float]:
    fixed = {key: getattr(spec, key) for key in (*decisions.KEYS, "mu", "lag") if key in settings}
    free = {key: values for key, values in choices.items() if key not in fixed}

    def cost(trial: Mapping[str, Any]) -> int:
        return cost_of(replace(spec, min_run=trial.get("min_run", 0)))

    best, score = decisions.search(pieces, spec.block, signals, free, fixed, cost)
    worth = decisions.merit(score) - decisions.price(cost(fixed | best))
    return {key: value for key, value in best.items() if value or key == "shift"}, worth


def _choices(pieces: list[Labelled], spec: Spec, budget: Budget) -> dict[str, list[Any]]:
    """The cheapest comes first in each."""
    length = float(np.median(event_lengths(pieces))) / spec.block
    allowed = _allowed_blocks(budget, spec.block)

    def affordable(run: int) -> bool:
        cheap = instructions(spec.features, spec.axes, spec.block, run) <= (budget.instructions or np.inf)
        return run <= min(allowed // 3, spec.max_run or 50, (spec.lag or 99) + 1) and cheap

    runs = {0, *filter(affordable, (round(share * length) for share in (1 / 8, 1 / 4, 1 / 2, 3 / 4)))}
    joins = {min(round(share * length), allowed // 6) for share in (0, 1 / 8, 1 / 4, 1 / 2, 1)}
    return {
        "min_run": sorted(runs),
        "join": sorted(joins),
        "lam": [0.5, 0.1, 2.0, 8.0][: 4 if allowed > 30 else 2],
    }


def _allowed_blocks(budget: Budget, block: int) -> int:
    return budget.delay // block - 1 if budget.delay else 10**6
