"""Every feature that tuning may choose, worked out on a sample of the blocks.

One recipe serves all sensors.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..problem.banded import Floats
from ..problem.features import Feature
from ..problem.limits import MAX_OCTAVE
from . import front
from .labelled import Labelled, event_lengths
from .rounding import short

_MOST_ROWS = 20_000
_MOST_CELLS = 30_000_000


@dataclass(frozen=True)
class Candidates:
    features: list[Feature]
    table: NDArray[np.float32]  # a row for each feature, and a column for each sampled block
    truth: Floats
    counts: Floats  # the blocks that each sampled one stands for
    offset: list[float]
    gains: list[float]
    events: int


@dataclass(frozen=True)
class Grid:
    block: int
    longest_swing: float  # in raw samples
    smooths: list[float]
    aheads: list[int]
    rate: float | None


def candidates(
    pieces: list[Labelled], block: int, length: float, most_ahead: int, rate: float | None
) -> Candidates:
    """length is a typical event's, in blocks."""
    smooths = sorted({max(1.0, float(round(share * length))) for share in (0, 1 / 8, 1 / 4, 1, 8)})
    aheads = sorted({min(round(share * length), most_ahead) for share in (0, 1 / 16, 1 / 6, 1 / 2)})
    truths = [piece.blocks(block).astype(int) for piece in pieces]
    return pool_of(pieces, truths, Grid(block, length * block, smooths, aheads, rate))


def pool_of(pieces: list[Labelled], truths: list[NDArray[np.int64]], grid: Grid) -> Candidates:
    """Each block's truth is 1 for an example, 0 for a counterexample, or -1 to leave it out."""
    block, smooths, aheads, rate = grid.block, grid.smooths, grid.aheads, grid.rate
    offset, gains = scales([piece.values for piece in pieces])
    values = [(front.filled(piece.values) - offset) * gains for piece in pieces]
    filters = list(_filters(grid.longest_swing, rate))
    groups = _groups(len(gains))
    most = len(filters) * len(groups) * len(smooths) * len(aheads)
    places, counts = _sampled(truths, min(_MOST_ROWS, _MOST_CELLS // most))
    truth = np.concatenate([each[chosen] for each, chosen in zip(truths, places, strict=True)])

    features = list[Feature]()
    table = np.empty((most, len(truth)), np.float32)
    for filter in filters:
        blocks = [front.channel_blocks(each, filter, block, rate) for each in values]
        for channels in groups[: len(gains)] if filter.measure == "mean" else groups:
            source = replace(filter, channels=channels)
            totals = [front.summed(each, source) for each in blocks]
            if filter.measure != "mean":
                source = replace(source, floor=floor_of(np.concatenate(totals)))
            series = [front.measured(total, source) for total in totals]
            for smooth in smooths:
                averages = [front.averaged(each, smooth) for each in series]
                for ahead in aheads:
                    parts = [
                        front.ahead_of(each, chosen, ahead)
                        for each, chosen in zip(averages, places, strict=True)
                    ]
                    table[len(features)] = np.concatenate(parts)
                    features.append(replace(source, smooth=smooth, ahead=ahead))
    return Candidates(
        features,
        table[: len(features)],
        truth.astype(float),
        counts[truth.astype(int)],
        offset,
        gains,
        len(event_lengths(pieces)),
    )


def scales(recordings: list[Floats]) -> tuple[list[float], list[float]]:
    """Return each channel's offset and gain. Channels of much the same size are taken to have one unit."""
    values = np.concatenate([front.filled(each) for each in recordings])
    values = values[:: len(values) // 200_000 + 1]
    middles = np.median(values, 0)
    sizes = np.abs(values - middles).mean(0)
    sizes = np.where(sizes > 0, sizes, 1)
    for group in _groups(len(sizes))[len(sizes) :]:
        members = np.array(group) - 1
        if sizes[members].max() < 4 * sizes[members].min():
            sizes[members] = sizes[members].mean()
    steps = 10.0 ** np.floor(np.log10(sizes))
    offset = [short(float(value), 12) for value in np.round(middles / steps) * steps + 0.0]
    return offset, [short(float(1 / size), 1) for size in sizes]


def _groups(axes: int) -> list[tuple[int, ...]]:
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


def _filters(samples: float, rate: float | None) -> Iterator[Feature]:
    """A signed mean, changes, a difference, and octave bands in half steps, down to a swing an event."""
    yield Feature(measure="mean")
    yield from changes(samples)
    yield Feature(difference=True)
    unit = rate or 1
    yield Feature(highpass=short(unit / 4, 5))
    for step in range(3, 28):
        if (high := 2 ** (-step / 2)) * samples < 1:
            break
        yield Feature(bandpass=(short(unit * short(high / 2), 5), short(unit * short(high), 5)))


def floor_of(energy: Floats) -> float:
    """Below its tenth percentile, the logarithm of an energy is only noise."""
    return short(
        float(max(np.quantile(energy, 0.1), 1e-3 * np.median(energy), 1e-6 * energy.mean(), 1e-20)), 2
    )


def _sampled(truths: list[NDArray[np.int64]], rows: int) -> tuple[list[NDArray[np.int64]], Floats]:
    """Return the blocks to use from each piece, and how many one at rest, and one in an event, stands for."""
    totals = np.bincount(np.concatenate(truths) + 1, minlength=3)[1:]
    shares = np.minimum(np.maximum(rows / 2, rows - totals[::-1]) / np.maximum(totals, 1), 1)
    random = np.random.RandomState(0)
    return [
        np.flatnonzero((random.rand(len(truth)) < shares[truth]) & (truth >= 0)) for truth in truths
    ], 1 / shares
