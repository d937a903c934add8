"""Estimates the instructions that a detector takes."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ..spec.features import Feature
from ..spec.settings import Spec, Target
from .stages import STAGES

PRICES = {kind: price for stage in STAGES.values() for kind, price in stage.prices.items()}


def sections_of(feature: Feature) -> int:
    count = len(feature.notch)
    for edge in (feature.highpass, feature.lowpass):
        if edge:
            count += math.ceil(feature.order / 2)
    return count + feature.order if feature.bandpass else count


def cost_of(spec: Spec, target: Target) -> int:
    """Estimate those of a raw sample of whole numbers, on a Cortex-M4F."""
    return _priced(work_of(spec), target)


def instructions(features: Sequence[Feature], axes: int, block: int, min_run: int, target: Target) -> int:
    """The same for a weighted sum of features that is not a spec yet."""
    return _priced(_work(features, axes, block, _of_a_sum(features, min_run)), target)


def work_of(spec: Spec) -> dict[str, float]:
    """Count each kind of work that a raw sample takes."""
    deciding = _of_a_network(spec) if spec.classes else _of_a_sum(spec.features, spec.min_run)
    return _work(spec.features, spec.axes, spec.block, deciding)


def _priced(work: dict[str, float], target: Target) -> int:
    column = 1 if target == "c" else 0
    return round(sum(PRICES[kind][column] * count for kind, count in work.items()))


def _of_a_sum(features: Sequence[Feature], min_run: int) -> dict[str, int]:
    return {"sum": bool(features), "term": len(features), "path": min_run + 1}


def _of_a_network(spec: Spec) -> dict[str, int]:
    inputs, units, outputs = len(spec.features), len(spec.units), len(spec.constants)
    lines = len({replace(feature, ahead=0) for feature in spec.features})
    layers = {"product": inputs * units, "unit": units, "score": outputs * units}
    return {"line": lines, "tap": inputs, **layers, "part": outputs}


def _work(features: Sequence[Feature], axes: int, block: int, deciding: dict[str, int]) -> dict[str, float]:
    each: dict[str, float] = defaultdict(float, sample=1, axis=0 if features else axes)
    a_block: dict[str, float] = defaultdict(float, deciding, block=1)
    octaves = defaultdict(set)
    for source in {feature.source for feature in features}:
        a_block["source"] += 1
        for channel in source.channels:
            if source.measure == "change":
                octaves[channel].add(source.octave)
            else:
                each["channel"] += 1
                each["section"] += sections_of(source)
                a_block["meter"] += 1
    for wanted in octaves.values():
        each["pyramid"] += 1
        each["change"] += sum(0.5**octave for octave in (*wanted, *range(min(wanted), max(wanted))))
        a_block["climb"] += min(max(wanted), max(block.bit_length(), min(wanted))) - min(wanted) + 1
    return each | {name: count / block for name, count in a_block.items()}
