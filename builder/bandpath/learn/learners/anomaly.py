"""Anomaly detection: from a recording in which nothing happens, a detector of anything unusual."""

from dataclasses import replace

import numpy as np

from ...artifact.spec.features import Feature
from ..budget import Settings
from ..dataset import Dataset
from ..features import front
from ..features.table import scales
from ..proposal import Proposal, Request
from ..report import duration
from ..rounding import resolved, short
from ..thresholds import quiet_thresholds

_USUAL = 2  # standard deviations, within which a measure adds nothing
_FARTHEST = 1000  # and beyond which it adds no more


def propose(dataset: Dataset, request: Request) -> list[Proposal]:
    if dataset.samples < 100:
        raise ValueError("tuning needs 100 samples, and there are fewer")
    longest = min(request.budget.longest_block(12), (request.event_length or 10**7) // 4 or 1)
    block = request.block or min(max(dataset.samples // 500, 4), max(round(dataset.rate or 64), 16), longest)
    settings = _watching(dataset, block)
    # Longer blocks are cheaper.
    while not request.block and not request.budget.allows(settings | dict(request.pinned)):
        if (block := 2 * block) > min(longest, dataset.samples // 100):
            break
        settings = _watching(dataset, block)
    brief = duration(3 * settings["block"], dataset.rate)
    reasons = [
        "The recording is taken as normal. It watches each channel's level and loudness, both ways.",
        f"It cannot see a change shorter than about {brief}, a change of pitch at the same loudness, "
        "or channels that disagree while each stays in its own usual range.",
    ]
    return [Proposal(settings, quiet_thresholds(settings, dataset, request, 0.01), reasons=reasons)]


def _watching(dataset: Dataset, block: int) -> Settings:
    """Return a front end whose y is how far each channel's level and loudness lie outside their ranges."""
    offset, gains = scales([item.values for item in dataset.items])
    values = [(front.filled(item.values) - offset) * gains for item in dataset.items]
    features = []
    level = 0.0
    for kind in (Feature(measure="mean"), Feature(difference=True)):
        blocks = np.concatenate([front.channel_blocks(each, kind, block, None) for each in values])
        for axis, channel in enumerate(blocks.T, 1):
            source = replace(kind, channels=(axis,))
            if kind.difference:
                source = replace(source, floor=short(max(float(channel.mean()) / 100, 1e-6), 2))
            series = front.measured(channel, source)
            spread = short(max(float(series.std()), 1e-3))
            for side in (1, -1):
                near, far = (
                    resolved(series.mean() + side * each * spread, spread) for each in (_USUAL, _FARTHEST)
                )
                features.append(
                    replace(source, limits=(min(near, far), max(near, far)), weight=short(side / spread))
                )
                level += features[-1].weight * near
    described = [feature.settings() for feature in features]
    front_end = {"offset": offset, "gains": gains, "block": block, "features": described, "rectify": True}
    return front_end | {"level": short(level, 7), "lam": 2.0, "min_run": 3, "clip": 2.0}
