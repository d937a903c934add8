"""One class: y is the log-odds of a logistic regression on a few features."""

from collections.abc import Iterator

import numpy as np

from ...artifact.spec.features import Feature
from ..dataset import CannotLearn, Dataset
from ..features.table import Grid, channel_groups, filters_for, table_of
from ..models.logistic import select
from ..proposal import Proposal, Request
from ..rounding import short

_BLOCKS_AN_EVENT = (6, 12)  # long blocks are cheap, and short ones exact
_SHIFTS = np.arange(-3, 2.1, 0.5).tolist()  # the log-odds at which y passes sqrt(mu)
_STRICT_SHIFTS = [3, 4, 6, 8, 12, 20, 50]  # for a budget of false alarms


def propose(dataset: Dataset, request: Request) -> list[Proposal]:
    length = dataset.event_length()
    blocks = {request.block or request.budget.block_for(length, count) for count in _BLOCKS_AN_EVENT}
    proposals: list[Proposal] = []
    for block in sorted(blocks, reverse=True):
        try:
            proposals += _in_blocks_of(block, dataset, request)
        except CannotLearn:
            if block == min(blocks) and not proposals:
                raise
    return proposals


def _in_blocks_of(block: int, dataset: Dataset, request: Request) -> Iterator[Proposal]:
    """Yield one for each number of features: what fits the blocks better need not find the events better."""
    length = dataset.event_length() / block
    smooths = sorted({max(1.0, float(round(share * length))) for share in (0, 1 / 8, 1 / 4, 1, 8)})
    most_ahead = request.budget.blocks(block) // 3
    aheads = sorted({min(round(share * length), most_ahead) for share in (0, 1 / 16, 1 / 6, 1 / 2)})
    views = [(smooth, ahead) for smooth in smooths for ahead in aheads]
    grid = Grid(block, filters_for(length * block, dataset.rate), channel_groups(dataset.axes), views)
    table = table_of(dataset, grid, [item.blocks(block) for item in dataset.items])

    def affordable(features: list[Feature]) -> bool:
        return request.budget.affords_sum(features, dataset.axes, block)

    root = request.pinned.get("mu", 4.0) ** 0.5
    scale = short(root / 2, 6)
    shifts = _SHIFTS + _STRICT_SHIFTS if request.budget.false_alarms else _SHIFTS
    for fit in select(table, affordable):
        settings = table.front_end | {"features": [feature.settings() for feature in fit.features]}
        settings |= {"rectify": True, "clip": 2.0, "mu": 4.0, "scale": scale}
        yield Proposal(
            settings, [{"level": short(scale * (fit.level + shift) - root, 5)} for shift in shifts]
        )
