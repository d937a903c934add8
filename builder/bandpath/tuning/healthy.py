"""A detector of anything unusual, from a recording in which nothing happens."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..artifact.build import build
from ..artifact.stored import open_artifact
from ..detection import preprocess, run_detector
from ..errors import warn
from ..problem.features import Feature
from ..progress import tracked
from ..recording import Recording
from . import front
from .budget import pinned_block
from .candidates import scales
from .rounding import resolved, short

_USUAL = 2  # standard deviations, within which a measure adds nothing
_FARTHEST = 1000  # and beyond which it adds no more


def watching(recordings: list[Recording], pinned: Mapping[str, Any], most_block: int) -> dict[str, Any]:
    """Return a front end whose y is how far each channel's level and loudness lie outside their
    usual ranges.
    """
    offset, gains = scales([each.values for each in recordings])
    values = [(front.filled(each.values) - offset) * gains for each in recordings]
    count = sum(map(len, values))
    if count < 100:
        raise ValueError("tuning needs 100 samples, and there are fewer")
    block = min(max(count // 500, 4), max(round(recordings[0].rate or 64), 16), most_block)
    if "block" in pinned:
        block = pinned_block(pinned)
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


def lowest_mu(
    settings: Mapping[str, Any], quiet: list[Recording], budget: float, floor: float
) -> tuple[float, str]:
    """Return the lowest mu, down to the floor, that keeps to so many events a second; and the reason."""
    rate = quiet[0].rate or settings.get("rate")
    if not rate:
        raise ValueError("a false-alarm budget needs the sampling rate: give --rate")
    seconds = sum(len(each.values) for each in quiet) / rate
    allowed = math.floor(budget * seconds)
    artifact = open_artifact(build(**settings))
    # From above, since a mu low enough to join everything into one event would also pass.
    top = max(floor, *(float(np.abs(preprocess(each, artifact.spec, 0)[1]).max()) ** 2 for each in quiet))
    mu = short(top * 1.01)
    count = 0
    for step in tracked("trying mu", range(1, 200)):
        lower = short(top * 0.85**step)
        if lower < floor:
            break
        found = sum(len(run_detector(artifact, each, lower)[0]) for each in quiet)
        if found > allowed:
            break
        mu = lower
        count = found
    if budget * seconds < 3:  # with no event seen, the rate may still be 3 in that time, at 95% confidence
        warn(
            f"the quiet recording is too short to support this budget: it lasts {seconds / 3600:.3g} hours, "
            f"and {3 / budget / 3600:.3g} are needed"
        )
    return (
        mu,
        f"mu = {mu:g} is the lowest that stays within the budget: {count} event(s) in "
        f"{seconds / 60:.3g} quiet minutes.",
    )
