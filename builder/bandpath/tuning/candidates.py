"""Every feature that tuning may choose, worked out on a sample of the blocks.

One recipe serves all sensors.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..problem.banded import Floats
from ..problem.features import Feature
from . import front
from .labelled import Labelled, event_lengths
from .preprocessing import short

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


def candidates(
    pieces: list[Labelled], block: int, length: float, most_ahead: int, rate: float | None
) -> Candidates:
    """length is a typical event's, in blocks."""
    offset, gains = _scales(pieces)
    values = [(front.filled(piece.values) - offset) * gains for piece in pieces]
    filters = list(_filters(length * block, rate))
    groups = _groups(len(gains))
    smooths = sorted({max(1.0, float(round(share * length))) for share in (0, 1 / 8, 1 / 4, 1, 8)})
    aheads = sorted({min(round(share * length), most_ahead) for share in (0, 1 / 16, 1 / 6, 1 / 2)})
    most = len(filters) * len(groups) * len(smooths) * len(aheads)
    truths = [piece.blocks(block) for piece in pieces]
    places, counts = _sampled(truths, min(_MOST_ROWS, _MOST_CELLS // most))
    truth = np.concatenate([each[chosen] for each, chosen in zip(truths, places, strict=True)])

    features = list[Feature]()
    table = np.empty((most, len(truth)), np.float32)
    for filter in filters:
        blocks = [front.channel_blocks(each, filter, block, rate) for each in values]
        for channels in groups if filter.measure == "log" else groups[: len(gains)]:
            source = replace(filter, channels=channels)
            totals = [front.summed(each, source) for each in blocks]
            if filter.measure == "log":
                source = replace(source, floor=_floor(np.concatenate(totals)))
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


def _scales(pieces: list[Labelled]) -> tuple[list[float], list[float]]:
    """Return each channel's offset and gain. Channels of much the same size are taken to have one unit."""
    values = np.concatenate([front.filled(piece.values) for piece in pieces])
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


def _filters(samples: float, rate: float | None) -> Iterator[Feature]:
    """A signed mean, a difference, and octave bands in half steps down to a swing an event."""
    yield Feature(measure="mean")
    yield Feature(difference=True)
    unit = rate or 1
    yield Feature(highpass=short(unit / 4, 5))
    for step in range(3, 28):
        if (high := 2 ** (-step / 2)) * samples < 1:
            break
        yield Feature(bandpass=(short(unit * short(high / 2), 5), short(unit * short(high), 5)))


def _floor(energy: Floats) -> float:
    """Below its tenth percentile, the logarithm of an energy is only noise."""
    return short(
        float(max(np.quantile(energy, 0.1), 1e-3 * np.median(energy), 1e-6 * energy.mean(), 1e-20)), 2
    )


def _sampled(truths: list[NDArray[np.bool_]], rows: int) -> tuple[list[NDArray[np.int64]], Floats]:
    """Return the blocks to use from each piece, and how many one at rest, and one in an event, stands for."""
    totals = np.bincount(np.concatenate(truths), minlength=2)
    shares = np.minimum(np.maximum(rows / 2, rows - totals[::-1]) / np.maximum(totals, 1), 1)
    random = np.random.RandomState(0)
    return [
        np.flatnonzero(random.rand(len(truth)) < shares[truth.astype(int)]) for truth in truths
    ], 1 / shares
