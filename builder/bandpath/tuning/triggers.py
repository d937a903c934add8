"""Tunes a trigger: a score that rises right after an onset, its threshold, and its hold-off."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..detection import preprocess
from ..problem.banded import Floats
from ..problem.features import Feature
from ..problem.spec import FRONT_KEYS, SIGNS, make_spec
from . import front
from .budget import Budget, instructions, within
from .candidates import Candidates, Grid, pool_of
from .firings import TriggerScore, compared_with_onsets
from .labelled import Labelled
from .rounding import resolved, short
from .selection import select

_BLOCKS_A_DELAY = 5
_SMOOTHS = [1.0, 2.0, 4.0, 10.0, 30.0, 150.0]
_SIMPLE_ONES = 24
_A_FEATURE = 0.004  # of F1, which each must gain
_SPARE = 0.3  # of the gap to the next onset, which the hold-off is sure to cover


@dataclass(frozen=True)
class _Setting:
    threshold: float
    hold_off: int
    score: TriggerScore
    worth: float


def learn_trigger(pieces: list[Labelled], pinned: Mapping[str, Any], budget: Budget) -> dict[str, Any]:
    """Return settings.

    `trigger` is among the pinned ones; if a front end is too, only the threshold is learned.
    """
    pinned = {"axes": pieces[0].values.shape[1], **pinned}
    if pinned.keys() & FRONT_KEYS:
        spec = make_spec(pinned)
        ys = [preprocess(piece.recording, spec, spec.mu or 0)[1] for piece in pieces]
        ys = [y * SIGNS[spec.sign] if SIGNS[spec.sign] else np.abs(y) for y in ys]
        best = _best_setting(ys, pieces, pinned, budget)
        return within({"mu": short(max(best.threshold, 0) ** 2), "hold_off": best.hold_off} | pinned, budget)
    allowed = make_spec(pinned | {"envelope": "mean"})
    pinned["block"] = block = (
        allowed.block if "block" in pinned else max(allowed.trigger // _BLOCKS_A_DELAY, 1)
    )
    truths = [_examples(piece, block, allowed.trigger, _usual_gap(pieces)) for piece in pieces]
    if not any((truth == 1).any() for truth in truths) or not any((truth == 0).any() for truth in truths):
        raise ValueError(
            f"in blocks of {block}, the labels show no onsets with rest between: shorten the trigger"
        )
    pool = pool_of(pieces, truths, Grid(block, 4 * allowed.trigger, _SMOOTHS, [0], allowed.rate))

    def affordable(features: list[Feature]) -> bool:
        return budget.allows(instructions(features, pinned["axes"], block, 0))

    def tried(features: list[Feature]) -> tuple[float, dict[str, Any]]:
        settings = {"offset": pool.offset, "gains": pool.gains, **pinned, "rectify": True}
        settings["features"] = [feature.settings() for feature in features]
        spec = make_spec(settings)
        ys = [front.weighted_sum(spec, piece.values) for piece in pieces]
        best = _best_setting(ys, pieces, settings, budget)
        level = resolved(best.threshold - (spec.mu or 1) ** 0.5, 0.1)
        return best.worth - _A_FEATURE * len(features), {
            "mu": 1.0,
            "level": level,
            "hold_off": best.hold_off,
        } | settings

    sums = [fit.features for fit in select(pool, affordable)] + list(filter(affordable, _simple_ones(pool)))
    return within(max(map(tried, sums), key=lambda each: each[0])[1], budget)


def _usual_gap(pieces: list[Labelled]) -> float:
    """Return a shortish time between onsets. With one in each recording, that is the time left after it."""
    gaps = np.concatenate([np.diff(piece.spans()[:, 0]) for piece in pieces])
    if len(gaps) < len(pieces) / 2:
        return float(np.median([len(piece.truth) for piece in pieces]))
    return float(np.quantile(gaps, 0.1))


def _examples(piece: Labelled, block: int, allowed: int, gap: float) -> NDArray[np.int64]:
    """Blocks that end soon after an onset are examples.

    Those around them, which a hold-off covers, are left out.
    """
    lasts = np.arange(1, len(piece.truth) // block + 1) * block - 1
    onsets = np.r_[-np.inf, piece.spans()[:, 0]]
    since = lasts - onsets[np.searchsorted(onsets, lasts, "right") - 1]
    truth = np.where(since <= max(min(2 * allowed, 0.7 * gap), _SPARE * gap), -1, 0)
    truth[(since >= allowed // 4) & (since <= allowed)] = 1
    return truth


def _simple_ones(pool: Candidates) -> list[list[Feature]]:
    """Return the single features, and the short averages less long ones, whose highest values are
    most often examples.
    """
    some = np.flatnonzero(pool.counts > 0)
    truth, counts = pool.truth[some], pool.counts[some]
    ranked = []
    for first in range(0, len(pool.features), len(_SMOOTHS)):
        for quick in range(first, first + 4):
            for slow in (None, *range(quick + 2, first + len(_SMOOTHS))):
                row = pool.table[quick] if slow is None else pool.table[quick] - pool.table[slow]
                order = np.argsort(row)
                for sign, ordered in ((-1, order), (1, order[::-1])):
                    hits = np.cumsum(counts[ordered] * truth[ordered])
                    quality = (2 * hits / (np.cumsum(counts[ordered]) + hits[-1])).max()
                    weight = short(sign / (float(row.std()) or 1))
                    features = [replace(pool.features[quick], weight=weight)]
                    if slow is not None:
                        features.append(replace(pool.features[slow], weight=-weight))
                    ranked.append((quality, features))
    ranked.sort(key=lambda each: -each[0])
    return [features for _, features in ranked[:_SIMPLE_ONES]]


def _best_setting(
    ys: list[Floats], pieces: list[Labelled], settings: Mapping[str, Any], budget: Budget
) -> _Setting:
    """Try thresholds and hold-offs.

    A threshold is judged with its neighbours, so that it lies on a plateau.
    """
    spec = make_spec(settings)
    onsets = [piece.spans()[:, 0] for piece in pieces]
    values = np.concatenate(ys)
    values = values[np.isfinite(values)]
    share = sum(map(len, onsets)) / len(values)
    thresholds = np.quantile(values, np.clip(1 - share * np.geomspace(0.1, 200, 34), 0.4, 1))
    thresholds = np.unique(np.r_[thresholds, np.linspace(thresholds.min(), values.max(), 16)])
    gap = _usual_gap(pieces) / spec.block
    hold_offs = (
        [spec.hold_off]
        if "hold_off" in settings
        else sorted({round(part * gap) for part in (0.25, 0.5, 0.75)})
    )
    rises = [
        [np.flatnonzero(np.diff((y > each).astype(np.int8), prepend=0) > 0) for y in ys]
        for each in thresholds
    ]
    tried: list[_Setting] = []
    for hold_off in hold_offs:
        scores = [TriggerScore()] * len(thresholds)
        for place, each in enumerate(rises):
            for blocks, marked, piece in zip(each, onsets, pieces, strict=True):
                firings = [(first + 1) * spec.block - 1 for first in _after_hold_off(blocks, hold_off)]
                scores[place] += compared_with_onsets(
                    firings, marked, spec.trigger, len(piece.truth), spec.rate
                )
        worths = np.convolve(
            np.pad([score.event_f1 for score in scores], 1, "edge"), [0.25, 0.5, 0.25], "valid"
        )
        tried += map(_Setting, thresholds.tolist(), [hold_off] * len(scores), scores, worths)
    most = np.inf if budget.false_alarms is None else budget.false_alarms
    within_budget = [
        each
        for each in tried
        if each.score.found - each.score.hits <= most * each.score.samples / (spec.rate or 1)
    ]
    return max(within_budget, key=lambda each: each.worth)


def _after_hold_off(rises: NDArray[np.int64], hold_off: int) -> list[int]:
    firings: list[int] = []
    for block in rises.tolist():
        if not firings or block > firings[-1] + hold_off:
            firings.append(block)
    return firings
