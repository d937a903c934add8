"""Lasting states: an MLP that reads nothing ahead. docs/classes.md has the recipe."""

from ..dataset import Dataset
from ..features.table import network_grid
from ..models.classifier import Shape, allows, network_for
from ..proposal import Proposal, Request
from ..thresholds import network_levels

_BLOCKS = (1, 0.5)  # seconds
_USUAL_RATE = 32  # where none is known
_VIEWS = [(1.0, 0), (3.0, 0), (8.0, 0)]
_SIZES = ((48, 16), (16, 8))  # features and units. A budget takes the first that it allows.


def propose(dataset: Dataset, request: Request) -> list[Proposal]:
    longest = min(dataset.event_length(0.35) / 4, request.budget.longest_block(4))
    lengths = [min(seconds * (dataset.rate or _USUAL_RATE), longest) for seconds in _BLOCKS]
    has_background = any((item.marks == 0).any() for item in dataset.items)
    levels = network_levels(request) if has_background else [{}]
    proposals = []
    for block in dict.fromkeys(request.block or max(round(each), 1) for each in lengths):
        lag = max(min(request.budget.blocks(block), 16), 1)
        grid = network_grid(dataset, block, 4 * block, _VIEWS)
        shapes = [Shape(grid, 1, features, units, {"states": True, "lag": lag}) for features, units in _SIZES]
        shape = next((each for each in shapes if allows(each, dataset, request)), shapes[-1])
        proposals.append(Proposal(network_for(shape, dataset, request), levels, {"entry": [4.0, 2.0, 8.0]}))
    return proposals
