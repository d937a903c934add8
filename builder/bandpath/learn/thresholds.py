"""The thresholds that are worth trying on a y."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..artifact.running.detection import preprocess
from ..artifact.spec.settings import Spec, make_spec
from ..common.arrays import Floats
from ..data.recording import Recording
from .budget import Settings
from .dataset import CannotLearn, Dataset, Marks
from .decoder import Decoder, has_shortcut
from .proposal import Request
from .rounding import short

_QUIET_STEP = 0.85  # from one mu to the next
# Levels to try, with a second look.
STRICTER = (0.02, 0.04, 0.06, 0.08, 0.1, 0.13, 0.16, 0.2, 0.3, 0.5, 1.0, 2.0, 8.0)


def thresholds_over(values: Floats, share: float) -> list[float]:
    """Return rising thresholds for values of which about this share should pass. The last lets none pass."""
    values = values[np.isfinite(values)]
    quantiles = np.quantile(values, np.clip(1 - share * np.geomspace(0.1, 200, 28), 0.4, 1))
    top = values.max() + 0.01 * (values.max() - quantiles.min())
    return sorted({*quantiles.tolist(), *np.linspace(quantiles.min(), top, 12).tolist()})


def network_levels(request: Request) -> list[Settings]:
    """A network errs less on its own data than it will elsewhere, so its threshold stays near even odds."""
    strict = (0.35, 0.5, 0.75, 1.0, 1.5, 2.0, 8.0) if request.budget.false_alarms else ()
    return [{"level": level} for level in (-0.2, -0.1, 0.0, 0.1, 0.2, *strict)]


def quiet_thresholds(settings: Settings, dataset: Dataset, request: Request, least: float) -> list[Settings]:
    """Return each mu from the least, up to one at which the background gives no event."""
    spec = make_spec(settings | dict(request.pinned))
    top = 1.01 * max(least, float(np.abs(known_signal(spec, dataset)[0]).max()) ** 2)
    steps = range(min(int(math.log(least / top, _QUIET_STEP)), 200), -1, -1)
    return [{"mu": short(top * _QUIET_STEP**step)} for step in steps]


def known_signal(spec: Spec, dataset: Dataset) -> tuple[Floats, Marks]:
    """Return y in the known blocks, and their marks, for a front end whose mu is still to be chosen."""
    items = [item for item in dataset.items if len(item.marks) >= spec.block and item.truth.known]
    if not items:
        raise CannotLearn(f"no recording is as long as one block of {spec.block}")
    if has_shortcut(spec):
        y = np.concatenate(Decoder(replace(dataset, items=items)).signals(spec))
    else:
        mu = rough_mu(spec, [item.recording for item in items])
        y = np.concatenate([preprocess(item.recording, spec, mu)[1] for item in items])
    marks = np.concatenate([item.blocks(spec.block) for item in items])
    return np.maximum(y, 0 if spec.rectify else -np.inf)[marks >= 0], marks[marks >= 0]


def rough_mu(spec: Spec, recordings: Sequence[Recording]) -> float:
    """A baseline knows an event by mu. Until that is chosen, it goes by the steps between neighbours."""
    if spec.mu or not spec.baseline:
        return spec.mu or 0
    steps = np.concatenate([np.abs(np.diff(preprocess(each, spec, 0)[1])) for each in recordings])
    return float(2 * (np.median(steps) or steps.mean())) ** 2
