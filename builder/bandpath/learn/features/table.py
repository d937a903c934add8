"""The table that learners choose from: many features, worked out on a sample of the known blocks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...artifact.spec.features import Feature
from ...artifact.spec.limits import MAX_OCTAVE
from ...common.arrays import Floats
from ...common.units import is_sound
from ..dataset import CannotLearn, Dataset, Marks
from ..metrics import Integers
from ..rounding import short
from . import front

_MOST_CELLS = 25_000_000
View = tuple[float, int]  # of a source: the blocks that it is averaged over, and how many it is read ahead


@dataclass(frozen=True)
class Grid:
    """The features to try: each filter, on each group of channels, in each view."""

    block: int
    filters: Sequence[Feature]
    groups: Sequence[tuple[int, ...]]  # a mean takes only those of one channel
    views: Sequence[View]
    rows: int = 20_000  # the most blocks to sample


@dataclass(frozen=True)
class Table:
    features: list[Feature]
    values: NDArray[np.float32]  # a row for each feature, and a column for each sampled block
    targets: Integers
    weights: Floats  # the blocks that each sampled one stands for
    front_end: dict[str, Any]  # the settings that the features go with
    events: int


def table_of(dataset: Dataset, grid: Grid, targets: list[Marks]) -> Table:
    """`targets` has each recording's for each block. A negative one leaves its block out."""
    if len({*np.concatenate(targets).tolist()} - {-1}) < 2:
        raise CannotLearn(f"in blocks of {grid.block}, the labels show no events with background between")
    offset, gains = scales([item.values[item.marks >= 0] for item in dataset.items])
    most = len(grid.filters) * len(grid.groups) * len(grid.views)
    places, weights = _sampled(targets, min(grid.rows, _MOST_CELLS // most))
    sampled = np.concatenate([each[chosen] for each, chosen in zip(targets, places, strict=True)]).astype(int)
    used = [(item, chosen) for item, chosen in zip(dataset.items, places, strict=True) if len(chosen)]
    signals = [(front.filled(item.values) - offset) * gains for item, _ in used]

    features = list[Feature]()
    values = np.empty((most, len(sampled)), np.float32)
    for filter in grid.filters:
        groups = [group for group in grid.groups if len(group) == 1 or filter.measure != "mean"]
        members = np.array([[axis + 1 in group for group in groups] for axis in range(dataset.axes)], float)
        totals = [front.channel_blocks(each, filter, grid.block, dataset.rate) @ members for each in signals]
        floors = np.zeros(len(groups))
        if filter.measure in ("log", "change"):
            known = [
                total[item.blocks(grid.block) >= 0] for total, (item, _) in zip(totals, used, strict=True)
            ]
            floors = np.array([floor_of(column) for column in np.concatenate(known).T])
        sources = [front.measured(total, filter, floors) for total in totals]
        rows = values[len(features) :][: len(groups) * len(grid.views)]
        _fill(rows.reshape(len(groups), len(grid.views), -1), sources, [each for _, each in used], grid.views)
        features += [
            replace(filter, channels=group, floor=float(floor), smooth=smooth, ahead=ahead)
            for group, floor in zip(groups, floors, strict=True)
            for smooth, ahead in grid.views
        ]
    front_end = {"axes": dataset.axes, "offset": offset, "gains": gains, "block": grid.block}
    return Table(features, values[: len(features)], sampled, weights[sampled], front_end, dataset.events)


def _fill(
    cells: NDArray[np.float32], sources: list[Floats], places: list[Integers], views: Sequence[View]
) -> None:
    """The cells are by group of channels, by view and by sampled block."""
    first = 0
    for source, chosen in zip(sources, places, strict=True):
        averages = {smooth: front.averaged(source, smooth) for smooth in {smooth for smooth, _ in views}}
        for view, (smooth, ahead) in enumerate(views):
            cells[:, view, first : first + len(chosen)] = front.ahead_of(averages[smooth], chosen, ahead).T
        first += len(chosen)


def _sampled(targets: list[Marks], rows: int) -> tuple[list[Integers], Floats]:
    """Return the blocks to use from each recording, and how many one of each target stands for.

    The commonest targets are thinned first.
    """
    totals = np.bincount(np.concatenate(targets).astype(int) + 1)[1:]
    most = totals.max()
    while np.minimum(totals, most).sum() > rows:
        most = int(0.95 * most)
    shares = np.minimum(most / np.maximum(totals, 1), 1)
    random = np.random.RandomState(0)
    known = [np.flatnonzero(each >= 0) for each in targets]
    pairs = zip(targets, known, strict=True)
    return [places[random.rand(len(places)) < shares[each[places]]] for each, places in pairs], 1 / shares


def scales(recordings: list[Floats]) -> tuple[list[float], list[float]]:
    """Return each channel's offset and gain. Channels of much the same size are taken to have one unit."""
    step = sum(map(len, recordings)) // 200_000 + 1
    values = np.concatenate([front.filled(each)[::step] for each in recordings])
    middles = np.median(values, 0)
    sizes = np.abs(values - middles).mean(0)
    sizes = np.where(sizes > 0, sizes, 1)
    for group in channel_groups(len(sizes))[len(sizes) :]:
        members = np.array(group) - 1
        if sizes[members].max() < 4 * sizes[members].min():
            sizes[members] = sizes[members].mean()
    steps = 10.0 ** np.floor(np.log10(sizes))
    offset = [short(float(value), 12) for value in np.round(middles / steps) * steps + 0.0]
    return offset, [short(float(1 / size), 1) for size in sizes]


def channel_groups(axes: int) -> list[tuple[int, ...]]:
    """Each channel alone, then threes as in an IMU, then all."""
    groups: list[tuple[int, ...]] = [(channel,) for channel in range(1, axes + 1)]
    if axes > 3 and axes % 3 == 0:
        groups += [(first, first + 1, first + 2) for first in range(1, axes, 3)]
    if axes > 1:
        groups.append(tuple(range(1, axes + 1)))
    return groups


def changes(samples: float) -> list[Feature]:
    """Return the octaves that change at least twice in an event of so many samples."""
    return [
        Feature(measure="change", octave=j) for j in range(MAX_OCTAVE + 1) if not j or 2 ** (j + 1) <= samples
    ]


def filters_for(samples: float, rate: float | None) -> list[Feature]:
    """A signed mean, changes, a difference, and octave bands in half steps, down to a swing an event."""
    unit = rate or 1
    highs = [high for step in range(3, 28) if (high := 2 ** (-step / 2)) * samples >= 1]
    return [
        Feature(measure="mean"),
        *changes(samples),
        Feature(difference=True),
        Feature(highpass=short(unit / 4, 5)),
        *(
            Feature(bandpass=(short(unit * short(high / 2), 5), short(unit * short(high), 5)))
            for high in highs
        ),
    ]


def network_grid(dataset: Dataset, block: int, samples: float, views: Sequence[View]) -> Grid:
    """Each channel alone, in bands down to a swing in so many samples."""
    channels = [(axis,) for axis in range(1, dataset.axes + 1)]
    return Grid(block, _bands(samples, dataset.rate), channels, views, 40_000)


def _bands(samples: float, rate: float | None) -> list[Feature]:
    """The mean and the changes. Sound needs finer bands: band-passes that are evenly spaced in mels."""
    if not rate or not is_sound(rate):
        return [Feature(measure="mean"), *changes(samples)[-7:]]
    top = min(0.475 * rate, 7600)
    mels = np.linspace(np.log(700 + 110), np.log(700 + top), 13 if top < 5000 else 15)
    return [
        Feature(bandpass=(short(low), short(high)), order=2)
        for low, high in pairwise((np.exp(mels) - 700).tolist())
    ]


def floor_of(energy: Floats) -> float:
    """Below its tenth percentile, the logarithm of an energy is only noise."""
    return short(
        float(max(np.quantile(energy, 0.1), 1e-3 * np.median(energy), 1e-6 * energy.mean(), 1e-20)), 2
    )
