"""From a dataset to the settings of an MLP: its features, pruned to fit the budget, and its int8 weights."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...artifact.spec.features import Feature
from ...artifact.spec.limits import MAX_SOURCES
from ...artifact.spec.network import ODDS_A_Y, STEPS, UNIT_SHIFT, Y_ONE
from ..budget import Settings
from ..dataset import CannotLearn, Dataset, Labelled, Marks
from ..features.table import Grid, Table, table_of
from ..proposal import Request
from ..rounding import short
from .network import Matrix, Network, ranked_inputs, trained
from .templates import blank_look

_REACH = 3  # the network's inputs lie within plus or minus this
_CROWDED = 0.75  # the log-odds that background gains by being made up, and drawn again where it is hard
_NEVER = 40  # the log-odds against a background of which there are no examples


@dataclass(frozen=True)
class Shape:
    grid: Grid
    parts: int
    features: int
    units: int
    decoder: Settings  # the cheapest settings of the decoder that are any good
    outline: Sequence[Feature] = ()  # the sources that a second look needs, which are never pruned
    effort: float = 1  # times the usual steps of training. With more, it also learns from its false alarms.


def allows(shape: Shape, dataset: Dataset, request: Request, features: Sequence[Feature] = ()) -> bool:
    """Say whether such a network keeps to the budget: with these features, or else with typical ones."""
    grid = shape.grid
    typical = [
        replace(filter, channels=group, smooth=smooth, ahead=ahead, limits=(0, 1))
        for filter in grid.filters
        for group in grid.groups
        for smooth, ahead in grid.views[::-3]
    ]
    features = features or typical[: shape.features]
    if len(features) > shape.features or len({replace(each, ahead=0) for each in features}) > MAX_SOURCES:
        return False
    outputs = len(dataset.classes) * shape.parts + 1
    sizes = (len(features), shape.units), (shape.units,), (shape.units, outputs), (outputs,)
    random = np.random.RandomState(0)  # weights that are all alike would take less room than real ones
    network = Network(*(random.randn(*size).astype("f4") for size in sizes))
    settings = {"axes": dataset.axes, "block": grid.block, "classes": dataset.classes, "features": features}
    look = blank_look(dataset, grid.block, min(len(shape.outline), len(features)))
    return request.budget.allows(
        settings | look | shape.decoder | _quantised(network, shape.parts) | dict(request.pinned)
    )


def network_for(shape: Shape, dataset: Dataset, request: Request) -> Settings:
    grid, parts = shape.grid, shape.parts
    table = table_of(dataset, grid, [_targets(item, grid.block, parts) for item in dataset.items])
    features, inputs, outline = _outline_first(*_standardised(table), shape.outline)
    shape = replace(shape, decoder=shape.decoder | blank_look(dataset, grid.block, outline))
    outputs = len(dataset.classes) * parts + 1
    # The least useful go, some at a time, so that those which stay can take over their work.
    while len(features) > max(outline, 1) and not allows(shape, dataset, request, features):
        draft = trained(inputs, table.targets, outputs, shape.units, 0.25 * shape.effort**0.35)
        ranked = [*range(outline), *(place for place in ranked_inputs(draft, inputs) if place >= outline)]
        kept = sorted(
            ranked[: max(min(shape.features, int(0.9 * len(ranked))), len(ranked) // 2, outline, 1)]
        )
        features = [features[place] for place in kept]
        inputs = inputs.take(kept, axis=1)  # unlike indexing, this keeps each row in one piece for training
    first = trained(inputs, table.targets, outputs, shape.units, 0.5) if shape.effort > 1 else None
    network = trained(inputs, table.targets, outputs, shape.units, shape.effort, first)
    if shape.effort > 1:
        network.constants[0] -= _CROWDED
    if table.targets.all():
        network.outputs[:, 0] = network.outputs[:, 1:].mean(1)
        network.constants[0] = network.constants[1:].mean() - _NEVER
    described = {"classes": list(dataset.classes), "features": [each.settings() for each in features]}
    return table.front_end | described | shape.decoder | _quantised(network, shape.parts)


def _targets(item: Labelled, block: int, parts: int) -> Marks:
    """Number the parts of all classes from 1. Each takes an equal share of its event."""
    marks = item.blocks(block)
    middles = np.arange(len(marks))[marks > 0] * block + block // 2
    starts, ends = item.truth.spans[np.searchsorted(item.truth.spans[:, 1], middles, "right")].T
    targets = marks.copy()
    targets[marks > 0] = (marks[marks > 0] - 1) * parts + 1 + (middles - starts) * parts // (ends - starts)
    return targets


def _standardised(table: Table) -> tuple[list[Feature], Matrix]:
    """Give each feature that varies its limits, and scale those to plus or minus _REACH. A row is a block."""
    firsts: dict[Feature, int] = {}  # the taps on one average share its limits
    rows = [firsts.setdefault(replace(each, ahead=0), row) for row, each in enumerate(table.features)]
    lows, highs = np.quantile(table.values[:, :: len(table.targets) // 4000 + 1], [0.002, 0.998], axis=1)[
        :, rows
    ]
    varying = np.flatnonzero(highs - lows > 1e-6)
    if not len(varying):
        raise CannotLearn("no channel varies")
    steps = 10.0 ** np.floor(np.log10(highs[varying] - lows[varying]) - 1.3)
    lows, highs = np.floor(lows[varying] / steps) * steps, np.ceil(highs[varying] / steps) * steps
    features = [
        replace(table.features[place], limits=(short(float(low), 9), short(float(high), 9)))
        for place, low, high in zip(varying, lows, highs, strict=True)
    ]
    inputs = np.ascontiguousarray(table.values[varying].T)
    inputs -= (lows + highs) / 2
    inputs *= 2 * _REACH / (highs - lows)
    return features, np.clip(inputs, -_REACH, _REACH, out=inputs)


def _outline_first(
    features: list[Feature], inputs: Matrix, sources: Sequence[Feature]
) -> tuple[list[Feature], Matrix, int]:
    """Put the features that are these sources, block by block, before the others. Also count them."""
    are_other = [replace(each, limits=None, floor=0) not in sources for each in features]
    order = np.argsort(are_other, kind="stable")
    return [features[place] for place in order], inputs.take(order, axis=1), are_other.count(False)


def _quantised(network: Network, parts: int) -> Settings:
    """Return the settings of a network whose inputs are bytes, and whose weights are whole numbers."""
    sizes = np.abs(network.weights).max(0).astype(float) * 2 * _REACH / STEPS / 127  # of a step of each unit
    alive = sizes > 1e-3 * sizes.max()
    weights = np.round(network.weights[:, alive] * 2 * _REACH / STEPS / sizes[alive]).astype(int)
    biases = np.round(network.biases[alive] / sizes[alive] - weights.sum(0) * (STEPS - 1) / 2).clip(-1e8, 1e8)
    outputs = (network.outputs[alive, 1:] - network.outputs[alive, :1]) * sizes[alive, None] / ODDS_A_Y
    constants = (network.constants[1:] - network.constants[0]).astype(float) / ODDS_A_Y
    shift = int(np.clip(np.log2(127 / (np.abs(outputs).max() * Y_ONE * 2**UNIT_SHIFT + 1e-9)), 0, 16))
    outputs = np.round(outputs * Y_ONE * 2 ** (UNIT_SHIFT + shift)).clip(-127, 127).astype(int)
    constants = np.round(constants * Y_ONE * 2**shift).clip(-1e8, 1e8).astype(int)
    units = [
        {"bias": int(bias), "weights": row, "outputs": own}
        for bias, row, own in zip(biases, weights.T.tolist(), outputs.tolist(), strict=True)
    ]
    return {"parts": parts, "shift": shift, "constants": constants.tolist(), "units": units}
