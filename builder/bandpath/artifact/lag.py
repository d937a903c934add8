"""Measures how long a detector must wait for its decisions to be final."""

import math

import numpy as np

from bandpath_rt.artifact.table import parse

from ..problem.banded import Floats
from ..problem.limits import MAX_LAG
from .as_board import board_detector

_WORK = 300_000  # samples times paths in one trial, which bounds a build's time
_STEP = 1.3
_MARGIN = 2


def measured_lag(data: bytes) -> int:
    """Take an artifact that has no preprocessing but its clip, and no lag. Return the lag to store."""
    model = parse(data)
    least, states = max(model.k, model.min_lag), model.rules.states if model.rules else 0
    scale = max(least, 4, round(1 / (1.001 - model.boxes.decay)))
    y = probe(scale, _WORK // (model.paths + states))
    if len(y) < 30 * scale:
        return model.lag  # the runtime's own generous choice

    def doubts(lag: int) -> int:
        detector = board_detector(data, 1, lag)
        detector.process(y)
        return int(detector.unproven)

    # From above, since a lag that is too short has loose bounds, and is slow. Some decisions are
    # never final: where max_run cuts a long event depends on its far end.
    lag = min(2 * model.lag, MAX_LAG)
    unavoidable = doubts(lag)
    while (shorter := int(lag / _STEP)) >= 2 * scale and doubts(shorter) <= 1.25 * unavoidable:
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
