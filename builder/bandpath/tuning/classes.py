"""From recordings with several classes to a network's settings. docs/classes.md has the recipe."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..problem.banded import Floats
from ..problem.classes import STEPS
from ..problem.features import Feature
from ..problem.limits import MAX_CLASS_AHEAD, MAX_SOURCES
from . import front
from .budget import Budget, instructions, pinned_block
from .candidates import changes, floor_of, scales
from .labelled import Labelled, event_lengths
from .network import Network, Table, trained
from .rounding import short

_BLOCKS_AN_EVENT = 12
_FEATURES = 128
_UNITS = 16
_MOST_ROWS = 40_000
_REACH = 3  # the network's inputs lie within plus or minus this
_LEAD_TO_Y = 0.25
_ENOUGH_FEATURES = 48  # with a budget that allows fewer, blocks grow


@dataclass(frozen=True)
class Plan:
    """What all folds share. It is worked out from the labels' lengths, and the signals' sizes."""

    block: int
    length: float  # of a shortish event, in blocks
    units: int
    most_ahead: int
    budget: Budget


def planned(pieces: list[Labelled], pinned: Mapping[str, Any], budget: Budget) -> Plan:
    shortish = float(np.quantile(event_lengths(pieces), 0.35))
    axes = pieces[0].values.shape[1]
    classes = len(pieces[0].classes)
    block = max(1, round(shortish / _BLOCKS_AN_EVENT))
    units = _UNITS
    some = [
        replace(change, channels=(axis,)) for change in changes(shortish)[:3] for axis in range(1, axes + 1)
    ]
    usual = (some * _ENOUGH_FEATURES)[:_ENOUGH_FEATURES]
    while block < shortish / 4 and not budget.allows(instructions(usual, axes, block, 3, classes, units)):
        block += 1 + block // 10
        units = max(units - 1, min(classes, 12), 6)
    if budget.delay:
        block = min(block, max(budget.delay // 12, 1))
    if "block" in pinned:
        block = pinned_block(pinned)
    most_ahead = min(budget.delay // block // 3, MAX_CLASS_AHEAD) if budget.delay else MAX_CLASS_AHEAD
    return Plan(block, shortish / block, units, most_ahead, budget)


def learn_network(pieces: list[Labelled], plan: Plan, most: int = _FEATURES) -> dict[str, Any]:
    """Return the settings of the front end, with at most so many features."""
    names = pieces[0].classes
    offset, gains = scales([piece.values for piece in pieces])
    features, table, truth = _examples(pieces, plan, offset, gains)
    features, table = _standardised(features, table)

    def fits(chosen: Sequence[Feature]) -> bool:
        cost = instructions(chosen, len(gains), plan.block, round(plan.length / 2), len(names), plan.units)
        is_small = len(chosen) <= most and len({feature.source for feature in chosen}) <= MAX_SOURCES
        return is_small and plan.budget.allows(cost)

    # The least important go, a few at a time, so that those which stay can take over their work.
    while not fits(features):
        if len(features) < 2:
            raise ValueError("found no detector within the budget: allow more instructions")
        ranked = np.argsort(
            -trained(table, truth, len(names) + 1, plan.units, 0.25).importance, kind="stable"
        )
        count = len(ranked) - 1
        while count > 0.6 * len(ranked) and not fits([features[place] for place in ranked[:count]]):
            count -= 1
        kept = np.sort(ranked[: max(count, 1)])
        features = [features[place] for place in kept]
        table = table[:, kept]
    network = trained(table, truth, len(names) + 1, plan.units)
    front_end = {"axes": len(gains), "offset": offset, "gains": gains, "block": plan.block}
    return (
        front_end
        | {"classes": list(names), "features": [each.settings() for each in features]}
        | _whole(network)
    )


def _views(plan: Plan) -> list[tuple[float, int]]:
    """Return the ways to look at a source: over how many blocks it is averaged, and how far ahead."""
    quarter = max(round(plan.length / 4), 1)
    views = [(1, 0), (1, 1), (quarter, 0), (quarter, quarter), (quarter, 2 * quarter)]
    views += [(4 * quarter, 0), (4 * quarter, 2 * quarter), (32 * quarter, 0)]
    return sorted({(float(min(smooth, 10**6)), min(ahead, plan.most_ahead)) for smooth, ahead in views})


def _examples(
    pieces: list[Labelled], plan: Plan, offset: list[float], gains: list[float]
) -> tuple[list[Feature], Table, NDArray[np.int32]]:
    """Return every feature, its values in a sample of the blocks, and those blocks' classes."""
    block = plan.block
    pieces = [piece for piece in pieces if len(piece.values) >= block]
    values = [(front.filled(piece.values) - offset) * gains for piece in pieces]
    truths = [
        piece.marks[block // 2 :: block][: len(piece.marks) // block]
        for piece in pieces
        if piece.marks is not None
    ]
    places = _sampled(truths)
    features = []
    columns = []
    for kind in [Feature(measure="mean"), *changes(plan.length * block)[-7:]]:
        blocks = [front.channel_blocks(each, kind, block, None) for each in values]
        for axis in range(len(gains)):
            source = replace(kind, channels=(axis + 1,))
            if kind.measure == "change":
                source = replace(source, floor=floor_of(np.concatenate([each[:, axis] for each in blocks])))
            series = [front.measured(each[:, axis], source) for each in blocks]
            for smooth, ahead in _views(plan):
                parts = zip(series, places, strict=True)
                column = [
                    front.ahead_of(front.averaged(each, smooth), chosen, ahead) for each, chosen in parts
                ]
                columns.append(np.concatenate(column).astype(np.float32))
                features.append(replace(source, smooth=smooth, ahead=ahead))
    truth = np.concatenate([each[chosen] for each, chosen in zip(truths, places, strict=True)])
    return features, np.column_stack(columns), truth


def _sampled(truths: list[NDArray[np.int32]]) -> list[NDArray[np.int64]]:
    """Return the blocks to use from each piece. The commonest classes are thinned first."""
    totals = np.bincount(np.concatenate(truths))
    most = totals.max()
    while np.minimum(totals, most).sum() > _MOST_ROWS:
        most = int(0.9 * most)
    shares = most / np.maximum(totals, 1)
    random = np.random.RandomState(0)
    return [np.flatnonzero(random.rand(len(truth)) < shares[truth]) for truth in truths]


def _standardised(features: list[Feature], table: Table) -> tuple[list[Feature], Table]:
    """Give each feature that varies its limits, and put those at -_REACH and _REACH in the table."""
    lows, highs = np.quantile(table[:: len(table) // 4000 + 1], [0.002, 0.998], axis=0)
    varying = np.flatnonzero(highs - lows > 1e-6)
    if not len(varying):
        raise ValueError("no channel varies")
    steps = 10.0 ** np.floor(np.log10(highs[varying] - lows[varying]) - 1.3)
    limits = (
        np.column_stack([np.floor(lows[varying] / steps), np.ceil(highs[varying] / steps)]) * steps[:, None]
    )
    limited = [
        replace(features[place], limits=(short(float(low), 9), short(float(high), 9)))
        for place, (low, high) in zip(varying, limits, strict=True)
    ]
    shares: Floats = np.clip((table[:, varying] - limits[:, 0]) / np.diff(limits)[:, 0], 0, 1)
    return limited, ((2 * shares - 1) * _REACH).astype(np.float32)


def _whole(network: Network) -> dict[str, Any]:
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
