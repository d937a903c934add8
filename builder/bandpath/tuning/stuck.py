"""Tells a sensor that is stuck, or unplugged, from one whose rest is exactly constant."""

from dataclasses import dataclass

import numpy as np

from ..problem.banded import Floats
from .rest import BLOCK, FEWEST_SAMPLES, measure_rest
from .scores import runs_of


@dataclass(frozen=True)
class Live:
    values: Floats  # the samples that say something of the rest
    stuck: Floats | None = None  # the sample that was repeated, if any were left out
    constant: Floats | None = None  # the sample that it rests at exactly, if it does
    step: float = 0  # of a coarse ADC


def without_stuck(values: Floats) -> Live:
    runs = runs_of((values[1:] == values[:-1]).all(1))
    runs = runs[np.diff(runs)[:, 0] >= BLOCK]
    flat = np.zeros(len(values), bool)
    for start, end in runs:
        flat[start : end + 1] = True
    if not len(runs) or flat.all():
        return Live(values)
    sample = values[runs[np.diff(runs)[:, 0].argmax(), 0]]
    others = values[~flat]
    away = (others - sample)[(others != sample).any(1) & np.isfinite(others).all(1)]
    sizes = np.abs(away).max(1) if len(away) else np.zeros(1)
    if np.median(np.diff(runs_of(~flat))) >= FEWEST_SAMPLES and _has_own_rest(others, sample):
        return Live(others, stuck=sample)
    # A coarse ADC flickers by one count either way, and that is noise.
    least = away[sizes <= 1.001 * sizes.min()] if len(away) else away
    if min((least > 0).sum(), (least < 0).sum()) > 0.02 * len(sizes) + 2:
        return Live(values, step=float(sizes.min()))
    mostly = (values[flat] == sample).all(1).mean() > 0.5 and (values == sample).all(1).mean() > 0.2
    return Live(values, constant=sample if mostly and len(away) else None)


def _has_own_rest(others: Floats, sample: Floats) -> bool:
    """Say whether the live samples rest around the stuck one, or show both rest and activity of their own."""
    axis = int(np.nanstd(others, 0).argmax())
    try:
        rest = measure_rest(others[:, axis])
    except ValueError:
        return False
    lively = (np.abs(others[:, axis] - rest.level) > 4 * rest.noise).mean() > 0.005
    return rest.noise > 0 and bool(lively or abs(rest.level - sample[axis]) < 3 * rest.noise)
