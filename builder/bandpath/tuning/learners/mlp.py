"""Several classes: an MLP on int8 features gives each class a y. docs/classes.md has the recipe."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...problem.classes import STEPS
from ...problem.features import Feature
from ...problem.limits import MAX_CLASS_AHEAD, MAX_SOURCES
from ..budget import Settings
from ..dataset import Dataset
from ..features.table import Grid, Table, View, changes, table_of
from ..models.network import Matrix, Network, trained
from ..proposal import Proposal, Request
from ..rounding import short

_REACH = 3  # the network's inputs lie within plus or minus this
_LEAD_TO_Y = 0.25
_LEVELS = (-0.2, -0.1, 0.0, 0.1, 0.2)
_STRICT_LEVELS = (0.35, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0)  # for a budget of false alarms


@dataclass(frozen=True)
class _Size:
    blocks: int  # in a shortish event
    features: int  # the fewest that are worth blocks so short
    units: int


_MOST_FEATURES = 128
# The first that a budget allows is taken.
_SIZES = (
    _Size(12, 48, 16),
    _Size(9, 48, 14),
    _Size(7, 36, 12),
    _Size(5, 24, 12),
    _Size(4, 12, 8),
    _Size(3, 1, 6),
)


def propose(dataset: Dataset, request: Request) -> list[Proposal]:
    length = dataset.event_length(0.35)
    filters = [Feature(measure="mean"), *changes(length)[-7:]]
    channels = [(axis,) for axis in range(1, dataset.axes + 1)]
    for size in _SIZES:
        block = request.block or min(max(1, round(length / size.blocks)), request.budget.longest_block(12))
        views = _views(length / block, min(request.budget.blocks(block) // 3, MAX_CLASS_AHEAD))
        typical = [
            replace(filter, channels=group, smooth=smooth, ahead=ahead, limits=(0, 1))
            for smooth, ahead in views[::-1]
            for filter in filters[:3]
            for group in channels
        ]
        # The cheapest decoder that is any good.
        frame = {"axes": dataset.axes, "block": block, "classes": list(dataset.classes), "lam": 0.1}
        frame["min_run"] = min(round(length / block / 4), request.budget.blocks(block) // 3, 50)
        if _fits((typical * size.features)[: size.features], size.units, frame, request):
            break

    grid = Grid(block, filters, channels, views, 40_000)
    table = table_of(dataset, grid, [item.blocks(block) for item in dataset.items])
    features, inputs = _standardised(table)
    outputs = len(dataset.classes) + 1
    # The least important go, a few at a time, so that those which stay can take over their work.
    while len(features) > 1 and not _fits(features, size.units, frame, request):
        ranked = np.argsort(
            -trained(inputs, table.targets, outputs, size.units, 0.25).importance, kind="stable"
        )
        count = max(min(len(ranked) - 1, _MOST_FEATURES), int(0.6 * len(ranked)))
        while count > 0.6 * len(ranked) and not _fits(
            [features[i] for i in ranked[:count]], size.units, frame, request
        ):
            count -= 1 + count // 30
        kept = np.sort(ranked[: max(count, 1)])
        features = [features[place] for place in kept]
        inputs = inputs[:, kept]
    network = _quantised(trained(inputs, table.targets, outputs, size.units))
    described = {"classes": frame["classes"], "features": [feature.settings() for feature in features]}
    levels = _LEVELS + _STRICT_LEVELS if request.budget.false_alarms else _LEVELS
    return [Proposal(table.front_end | described | network, [{"level": level} for level in levels])]


def _fits(features: Sequence[Feature], units: int, frame: Settings, request: Request) -> bool:
    """Say whether a network on these features would keep to the budget."""
    if len(features) > _MOST_FEATURES or len({feature.source for feature in features}) > MAX_SOURCES:
        return False
    random = np.random.RandomState(0)  # weights that are all alike would take less room than real ones
    network = Network(*(random.randn(*shape).astype("f4") for shape in _shapes(len(features), units, frame)))
    return request.budget.allows(
        frame | {"features": list(features)} | _quantised(network) | dict(request.pinned)
    )


def _shapes(features: int, units: int, frame: Settings) -> list[tuple[int, ...]]:
    outputs = len(frame["classes"]) + 1
    return [(features, units), (units,), (units, outputs), (outputs,)]


def _views(length: float, most_ahead: int) -> list[View]:
    quarter = max(round(length / 4), 1)
    views = [(1, 0), (1, 1), (quarter, 0), (quarter, quarter), (quarter, 2 * quarter)]
    views += [(4 * quarter, 0), (4 * quarter, 2 * quarter), (32 * quarter, 0)]
    return sorted({(float(min(smooth, 10**6)), min(ahead, most_ahead)) for smooth, ahead in views})


def _standardised(table: Table) -> tuple[list[Feature], Matrix]:
    """Give each feature that varies its limits, and scale those to plus or minus _REACH. A row is a block."""
    lows, highs = np.quantile(table.values[:, :: len(table.targets) // 4000 + 1], [0.002, 0.998], axis=1)
    varying = np.flatnonzero(highs - lows > 1e-6)
    if not len(varying):
        raise ValueError("no channel varies")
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


def _quantised(network: Network) -> Settings:
    """Return the settings of a network whose inputs are bytes, and whose first weights are whole numbers."""
    weights = network.weights.astype(float) * 2 * _REACH / STEPS
    outputs = (network.outputs[:, 1:] - network.outputs[:, :1]).astype(float) * _LEAD_TO_Y
    sizes = np.abs(weights).max(0) / 127
    units = []
    for unit in np.flatnonzero(sizes > 1e-3 * sizes.max()):
        whole = np.round(weights[:, unit] / sizes[unit]).astype(int)
        bias = network.biases[unit] / sizes[unit] - whole.sum() * (STEPS - 1) / 2
        scaled = [short(float(output * sizes[unit])) for output in outputs[unit]]
        units.append(
            {"bias": int(np.clip(round(bias), -(10**8), 10**8)), "weights": whole.tolist(), "outputs": scaled}
        )
    constants = (network.constants[1:] - network.constants[0]) * _LEAD_TO_Y
    return {"constants": [short(float(each)) for each in constants], "units": units}
