"""Measures how long a detector must wait for its decisions to be final."""

import math

import numpy as np

from bandpath_rt.artifact.fields import parse
from bandpath_rt.detect.detector import Detector
from bandpath_rt.kernels import choose_kernel

from ..common.arrays import Floats
from .spec.limits import MAX_LAG

# These bound a build's time. In one trial: samples times paths; and the same for samples that are
# swept again, as a whole lag of them is after each doubt.
_WORK = 300_000
_REPEATED_WORK = 3_000_000
_CHUNK = 50
_STEP = 1.3
_MARGIN = 2


def board_detector(data: bytes, mu: float, lag: int | None = None) -> Detector:
    """Return a detector that has no more room for paths than a board gives it."""
    model = parse(data)
    model.mu = mu
    model.lag = lag or model.lag
    return Detector(model, choose_kernel(None))


def measured_lag(data: bytes) -> int:
    """Take an artifact that has no preprocessing but its clip, and no lag. Return the lag to store."""
    model = parse(data)
    least, states = max(model.k, model.min_lag), model.rules.states if model.rules else 0
    scale = max(least, 4, round(1 / (1.001 - model.boxes.decay)))
    paths = model.paths + states

    def trial(y: Floats, lag: int, most: float) -> tuple[Floats, int]:
        """Stop after more than `most` doubts. Return the part of y that was taken, and the doubts."""
        detector, taken = board_detector(data, 1, lag), 0
        while taken < len(y) and detector.unproven <= most:
            detector.process(y[taken : taken + _CHUNK])
            taken += _CHUNK
        return y[:taken], int(detector.unproven)

    # From above, since a lag that is too short has loose bounds, and is slow. Some decisions are
    # never final: where max_run cuts a long event depends on its far end.
    lag = min(2 * model.lag, MAX_LAG)
    y, unavoidable = trial(probe(scale, _WORK // paths), lag, _REPEATED_WORK // (paths * lag))
    if len(y) < max(30 * scale, 2 * lag):
        return model.lag  # too little to go by: the runtime's own generous choice
    allowed = 1.25 * unavoidable
    while (shorter := int(lag / _STEP)) >= 2 * scale and trial(y, shorter, allowed)[1] <= allowed:
        lag = shorter
    return min(math.ceil(lag * _MARGIN), MAX_LAG)


def probe(scale: int, longest: int) -> Floats:
    """Return seeded bursts in noise, for mu = 1. Many are barely worth switching on, and slow to settle."""
    random, parts = np.random.RandomState(2), []
    for size in (1.0, 2, -1.2, 6, 0.9, 1.5, -3, 1.1, 20, 1.3) * 40:
        parts += [
            np.zeros(random.randint(scale, 5 * scale)),
            np.full(random.randint(scale // 2, 5 * scale), size),
        ]
    y: Floats = np.concatenate(parts)[:longest]
    return y + 0.5 * random.randn(len(y))
