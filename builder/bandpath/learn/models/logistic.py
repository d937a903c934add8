"""Chooses a few features and their weights, by greedy logistic regression."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ...artifact.spec.features import Feature
from ...common.arrays import Floats
from ..dataset import CannotLearn
from ..features.table import Table
from ..rounding import short

_MOST_FEATURES = 8
_MOST_SOURCES = 4
_SHORTLIST = 20
_RIDGE = 0.001
_ALIKE = 0.98  # a copy of a chosen feature would gain only by halving the ridge
# A feature must remove this share of the loss, and one with a new source twice as much.
_WORTH = 0.005
# Few events are easily fitted by chance. So a feature must also remove these shares, over their number.
_TERM = 0.5
_SOURCE = 0.5
_SLOW = 2
_BEND = 5
_ONE_OF_MANY = 6  # for singling out one of n like channels, times log(n)


@dataclass(frozen=True)
class Fit:
    features: list[Feature]
    level: float  # at which their weighted sum makes an event as likely as not


@dataclass(frozen=True)
class _Term:
    feature: Feature
    row: Floats  # within its limits, with mean 0 and variance 1
    mean: float
    size: float


def select(found: Table, affordable: Callable[[list[Feature]], bool]) -> list[Fit]:
    """Return the fit after each feature that is added."""
    truth = found.targets.astype(float)
    counts = found.weights / found.weights.sum()
    table, limits = _standardised(found)
    squares = table * table
    sources = [feature.source for feature in found.features]
    gains = found.front_end["gains"]
    likes = np.array(
        [gains.count(gains[f.channels[0] - 1]) if len(f.channels) == 1 else 1 for f in found.features]
    )
    smooths = np.array([feature.smooth for feature in found.features])
    usual = _WORTH + np.where(smooths == smooths.max(), _TERM + _SLOW, _TERM) / found.events
    for_source = _WORTH + (_SOURCE + _ONE_OF_MANY * np.log(likes)) / found.events

    chosen: list[_Term] = []
    fits: list[Fit] = []
    rows = np.ones((1, len(truth)))
    weights, loss = _fit(rows, truth, counts, np.zeros(1))
    while len(chosen) < _MOST_FEATURES:
        features = [term.feature for term in chosen]
        used = {feature.source for feature in features}
        is_new = np.array([source not in used for source in sources])
        prices = loss * np.where(is_new, usual + for_source, usual)
        ranked = np.argsort(
            prices - _loss_reductions(table, squares, rows, weights, truth, counts), kind="stable"
        )
        allowed = (place for place in ranked if not (is_new[place] and len(used) == _MOST_SOURCES))
        shortlist = (place for place in allowed if affordable([*features, found.features[place]]))
        trials: list[tuple[float, int, _Term, Floats]] = []
        for place in islice(shortlist, _SHORTLIST):
            for bend, pair in enumerate(_limits(found.values[place], truth, limits[place])):
                term = _term(replace(found.features[place], limits=pair), found.values[place], counts)
                if np.abs(rows @ (counts * term.row)).max() > _ALIKE:
                    continue
                fitted, lower = _fit(np.vstack([rows, term.row]), truth, counts, np.append(weights, 0), 3)
                price = prices[place] + (loss * _BEND / found.events if bend else 0)
                trials.append((lower + price, len(trials), term, fitted))
        if not trials or (chosen and min(trials)[0] >= loss):
            break
        *_, term, weights = min(trials)
        chosen.append(term)
        rows = np.vstack([rows, term.row])
        weights, loss = _fit(rows, truth, counts, weights)
        fits.append(_weighted(chosen, weights))
    if not fits:
        raise CannotLearn("no feature varies, or none fits the budget")
    return fits


def _weighted(chosen: list[_Term], weights: Floats) -> Fit:
    features = [
        replace(term.feature, weight=short(float(w / term.size)))
        for term, w in zip(chosen, weights[1:], strict=True)
    ]
    mean = sum(feature.weight * term.mean for feature, term in zip(features, chosen, strict=True))
    return Fit(features, float(mean - weights[0]))


def _standardised(found: Table) -> tuple[np.ndarray, Floats]:
    """Return the table with its outliers cut back, and where each row was cut."""
    sample = found.values[:, :: found.values.shape[1] // 2000 + 1]
    limits = np.quantile(sample, [0.002, 0.998], axis=1).T.astype(np.float32)
    table = np.clip(found.values, limits[:, :1], limits[:, 1:])
    table -= table.mean(1, keepdims=True)
    table /= np.sqrt(np.einsum("ij,ij->i", table, table) / table.shape[1])[:, None] + 1e-20
    return table, limits.astype(float)


def _limits(row: np.ndarray, truth: Floats, widest: Floats) -> list[tuple[float, float]]:
    """The whole range, and its parts above and below where events lie, so that terms can make a bend."""
    low, high = map(float, widest)
    bends = np.quantile(row[truth > 0], [0.1, 0.9])
    pairs = [(low, high), *((low, bend) for bend in bends), *((bend, high) for bend in bends)]
    step = 10.0 ** np.floor(np.log10(max(high - low, 1e-20)) - 1.5)
    rounded = [tuple(short(float(round(float(end) / step) * step), 9) for end in pair) for pair in pairs]
    return [(a, b) for a, b in rounded if a < b]


def _term(feature: Feature, row: np.ndarray, counts: Floats) -> _Term:
    assert feature.limits
    limited = np.clip(row.astype(float), feature.limits[0], feature.limits[1])
    mean = float(limited @ counts)
    size = float(np.sqrt((limited - mean) ** 2 @ counts)) or 1.0
    return _Term(feature, (limited - mean) / size, mean, size)


def _probabilities(rows: Floats, weights: Floats) -> Floats:
    return np.asarray(0.5 + 0.5 * np.tanh(weights @ rows / 2))


def _loss_reductions(
    table: np.ndarray, squares: np.ndarray, rows: Floats, weights: Floats, truth: Floats, counts: Floats
) -> np.ndarray:
    """The score test: return how far one Newton step on each candidate would lower the loss."""
    probabilities = _probabilities(rows, weights)
    curvature = counts * probabilities * (1 - probabilities)
    ridge = _ridge(truth, counts)
    products = table @ np.vstack([counts * (truth - probabilities), rows * curvature]).T.astype(np.float32)
    overlap = products[:, 1:]
    explained = (
        overlap * np.linalg.solve((rows * curvature) @ rows.T + ridge * np.eye(len(rows)), overlap.T).T
    ).sum(1)
    spread = np.maximum(squares @ curvature.astype(np.float32) - explained, 0) + ridge
    return np.asarray(products[:, 0] ** 2 / spread / 2)


def _ridge(truth: Floats, counts: Floats) -> float:
    share = float(truth @ counts)
    return _RIDGE * 4 * max(share * (1 - share), 1e-6)


def _fit(
    rows: Floats, truth: Floats, counts: Floats, weights: Floats, steps: int = 12
) -> tuple[Floats, float]:
    """Take damped Newton steps, and return the weights and the loss. The first row is the constant."""
    ridge = np.full(len(rows), _ridge(truth, counts) + 1e-12)
    ridge[0] = 1e-12

    def loss_of(weights: Floats) -> float:
        logits = weights @ rows
        return float(
            counts @ (np.maximum(logits, 0) + np.log1p(np.exp(-np.abs(logits))) - truth * logits)
            + ridge @ weights**2 / 2
        )

    loss = loss_of(weights)
    for _ in range(steps):
        probabilities = _probabilities(rows, weights)
        gradient = rows @ (counts * (truth - probabilities)) - ridge * weights
        step = np.linalg.solve(
            (rows * (counts * probabilities * (1 - probabilities))) @ rows.T + np.diag(ridge), gradient
        )
        while (lower := loss_of(weights + step)) > loss + 1e-12:
            step /= 2
        weights = weights + step
        gain = loss - lower
        loss = lower
        if gain < 1e-5 * loss:
            break
    return weights, loss
