"""What a detector costs, and what a user allows it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..artifact.build import build
from ..artifact.stored import open_artifact
from ..problem.features import Feature


@dataclass(frozen=True)
class Budget:
    delay: int | None = None  # raw samples
    ram: int | None = None
    instructions: int | None = None  # a raw sample, in pure Python on a Cortex-M4F


def sections_of(feature: Feature) -> int:
    count = len(feature.notch)
    for edge in (feature.highpass, feature.lowpass):
        if edge:
            count += math.ceil(feature.order / 2)
    return count + feature.order if feature.bandpass else count


def instructions(features: Sequence[Feature], axes: int, block: int, min_run: int) -> int:
    """Estimate those of a raw sample of whole numbers, in pure Python on a Cortex-M4F."""
    sources = set(feature.source for feature in features)
    channels = sum(len(source.channels) for source in sources)
    each = (
        sum(len(source.channels) * (1500 + 5500 * sections_of(source)) for source in sources) or 1100 * axes
    )
    a_block = 30_000 + 3000 * min_run + 8000 * len(sources) + 3500 * channels + 4500 * len(features)
    return round(each + a_block / block)


def within(settings: dict[str, Any], budget: Budget) -> dict[str, Any]:
    """Shorten the lag if the delay needs that, or raise an error that says what is over."""
    if budget.ram:
        settings = {**settings, "max_ram": budget.ram, "detector_only": True}
    artifact = open_artifact(build(**settings))
    spec = artifact.spec
    over = (artifact.delay or 0) - (budget.delay or np.inf)
    if over > 0:
        lag = artifact.model.lag - int(np.ceil(over / spec.block))
        if "lag" in settings or lag < max(spec.min_run - 1, spec.k or 1):
            raise ValueError(f"its delay would be over {budget.delay:,} raw samples")
        settings = {**settings, "lag": lag}
    if (cost := instructions(spec.features, spec.axes, spec.block, spec.min_run)) > (
        budget.instructions or np.inf
    ):
        raise ValueError(f"it would take about {cost:,} instructions a sample")
    return settings
