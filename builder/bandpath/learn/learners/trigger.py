"""A trigger: a y that rises right after an onset. docs/triggers.md has the recipe."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from ...artifact.spec.features import Feature
from ...artifact.spec.settings import make_spec
from ...common.arrays import Floats
from ..dataset import Dataset, Labelled, Marks
from ..decoder import Decoder
from ..features.table import Grid, Table, channel_groups, filters_for, floor_of, table_of
from ..models.logistic import select
from ..proposal import Proposal, Request
from ..rounding import resolved, short
from ..thresholds import thresholds_over

_BLOCKS_A_DELAY = 5
_VIEWS = [(smooth, 0) for smooth in (1.0, 2.0, 4.0, 10.0, 30.0, 150.0)]
_RATIOS = 8  # that are proposed
_SPARE = 0.3  # of the gap to the next onset, which the refractory period is sure to cover
_DOUBT = 0.005  # of merit, for each weight that is fitted


def propose(dataset: Dataset, request: Request) -> list[Proposal]:
    allowed = request.trigger
    block = request.block or request.budget.block_for(allowed - allowed % _BLOCKS_A_DELAY, _BLOCKS_A_DELAY)
    gap = dataset.onset_gap()
    targets = [_targets(item, block, allowed, gap) for item in dataset.items]
    grid = Grid(block, filters_for(4 * allowed, dataset.rate), channel_groups(dataset.axes), _VIEWS)
    energies = [replace(filter, measure="energy") for filter in grid.filters if filter.measure == "log"]
    table = table_of(dataset, grid, targets)
    front_end = table.front_end | {"rectify": True, "mu": 1.0}
    spec = make_spec(front_end | {"features": [{}]} | dict(request.pinned))
    root = (spec.mu or 0) ** 0.5
    decoder = Decoder(dataset)
    is_known = np.concatenate([item.blocks(block) for item in dataset.items]) >= 0
    share = dataset.events / is_known.sum()

    def affordable(features: list[Feature]) -> bool:
        return request.budget.affords_sum(features, dataset.axes, block)

    def signal(*features: Feature) -> Floats:
        return np.concatenate(decoder.signals(replace(spec, features=features)))[is_known]

    def of_sum(features: list[Feature]) -> Proposal:
        settings = front_end | {"features": [feature.settings() for feature in features]}
        levels = [resolved(level - root, 0.1) for level in thresholds_over(signal(*features), share)]
        return Proposal(settings, [{"level": level} for level in levels], doubt=_DOUBT * len(features))

    def of_ratio(quick: Feature, slow: Feature) -> Proposal:
        """STA/LTA. A short average less r times a long one passes 0 where their ratio passes r."""
        floor = floor_of(signal(slow)) / 100
        weight = short((root or 1) / floor, 2)
        first = quick.settings() | {"weight": weight}
        logs = np.log1p(np.maximum(signal(quick) - floor, 0) / (signal(slow) + 1e-30))
        multiples = [short(-weight * float(np.expm1(each)), 4) for each in thresholds_over(logs, share)]
        thresholds = [{"features": [first, slow.settings() | {"weight": each}]} for each in multiples]
        return Proposal(front_end | thresholds[0], thresholds, doubt=_DOUBT)

    sums = [of_sum(fit.features) for fit in select(table, affordable)]
    pairs = _best_ratios(table_of(dataset, replace(grid, filters=energies), targets))
    return sums + [of_ratio(*pair) for pair in list(filter(affordable, pairs))[:_RATIOS]]


def _targets(item: Labelled, block: int, allowed: int, gap: float) -> Marks:
    """Blocks that end soon after an onset are examples. Those in the refractory period are left out."""
    lasts = np.arange(1, len(item.marks) // block + 1) * block - 1
    onsets = np.r_[-np.inf, item.truth.spans[:, 0]]
    since = lasts - onsets[np.searchsorted(onsets, lasts, "right") - 1]
    targets = np.where(since <= max(min(2 * allowed, 0.7 * gap), _SPARE * gap), -1, 0)
    targets[(since >= allowed // 4) & (since <= allowed)] = 1
    return np.where(item.blocks(block) < 0, -1, targets).astype(np.int8)


def _best_ratios(table: Table) -> list[list[Feature]]:
    """Rank pairs of a short and a long average by the F1 with which their ratio picks out the examples."""
    examples = table.targets > 0
    price = table.weights[~examples][0] / table.weights[examples].sum()  # of a false block
    recalls = np.arange(0.9, 0, -0.1)

    def best_f1(pair: tuple[int, int]) -> float:
        ratios = table.values[pair[0]] / (table.values[pair[1]].astype(float) + 1e-30)
        cuts = np.quantile(ratios[examples][:: examples.sum() // 500 + 1], 1 - recalls)
        others = np.sort(ratios[(ratios >= cuts[0]) & ~examples])
        return float(
            (2 * recalls / (1 + recalls + price * (len(others) - np.searchsorted(others, cuts)))).max()
        )

    lengths = [(quick, slow) for quick, slow in combinations(range(len(_VIEWS)), 2) if slow > quick + 1]
    pairs = [
        (first + quick, first + slow)
        for first in range(0, len(table.features), len(_VIEWS))
        for quick, slow in lengths
    ]
    return [[table.features[row] for row in pair] for pair in sorted(pairs, key=best_f1, reverse=True)]
