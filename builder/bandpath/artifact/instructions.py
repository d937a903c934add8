"""Estimates the instructions that a detector takes."""

import math
from collections import defaultdict
from collections.abc import Sequence

from ..problem.features import Feature
from ..problem.spec import Spec

# The instructions of each kind of work. Fitted to 44 random detectors on the emulated M4F, to within 16%.
_PRICES = {
    # For each raw sample
    "sample": 690,
    "axis": 1300,  # of a plain front end
    "channel": 980,  # of a source that is not a change
    "section": 4500,  # of its filter
    "pyramid": 840,  # an axis that has changes
    "change": 310,  # at the full rate
    # For each block
    "block": 10_000,
    "path": 2900,
    "source": 7800,
    "meter": 6100,  # a channel, as above
    "octave": 2200,  # a channel of a change
    "climb": 4600,  # from one octave to the next
    "sum": 11_000,  # of the terms
    "term": 1600,
    "average": 3400,
    "byte": 6400,  # a feature of a network
    "weight": 320,
    "output": 1500,
}


def sections_of(feature: Feature) -> int:
    count = len(feature.notch)
    for edge in (feature.highpass, feature.lowpass):
        if edge:
            count += math.ceil(feature.order / 2)
    return count + feature.order if feature.bandpass else count


def cost_of(spec: Spec) -> int:
    return instructions(
        spec.features, spec.axes, spec.block, spec.min_run, len(spec.classes), len(spec.units)
    )


def instructions(
    features: Sequence[Feature], axes: int, block: int, min_run: int, classes: int = 0, units: int = 0
) -> int:
    """Estimate those of a raw sample of whole numbers, in pure Python on a Cortex-M4F."""
    return round(
        sum(
            _PRICES[name] * count
            for name, count in work(features, axes, block, min_run, classes, units).items()
        )
    )


def work(
    features: Sequence[Feature], axes: int, block: int, min_run: int, classes: int, units: int
) -> dict[str, float]:
    """Count each kind of work that a raw sample takes."""
    each: dict[str, float] = defaultdict(float, sample=1, axis=0 if features else axes)
    a_block: dict[str, float] = defaultdict(float, block=1, path=classes * (min_run + 3) or min_run + 1)
    octaves = defaultdict(set)
    for source in {feature.source for feature in features}:
        a_block["source"] += 1
        for channel in source.channels:
            if source.measure == "change":
                octaves[channel].add(source.octave)
                a_block["octave"] += 1
            else:
                each["channel"] += 1
                each["section"] += sections_of(source)
                a_block["meter"] += 1
    for wanted in octaves.values():
        each["pyramid"] += 1
        each["change"] += sum(0.5**octave for octave in (*wanted, *range(min(wanted), max(wanted))))
        a_block["climb"] += min(max(wanted), max(block.bit_length(), min(wanted))) - min(wanted) + 1
    if classes:
        a_block.update({"byte": len(features), "weight": len(features) * units, "output": classes * units})
    elif features:
        a_block.update({"sum": 1, "term": len(features), "average": sum(f.smooth > 1 for f in features)})
    return each | {name: count / block for name, count in a_block.items()}
