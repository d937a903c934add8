"""Measures the resting level and the noise on the device."""

from array import array

from ..base import REAL
from ..checks import MAX_MU
from .preprocess import Preprocessor

if False:
    from collections.abc import Iterable
    from typing import Any

    from ..solver import Solver

_FEWEST = 20
_MAD_TO_SIGMA = 1.4826


class Calibration:
    """The resting level and the noise's standard deviation after preprocessing, and the mu chosen."""

    def __init__(self, level: float, noise: float, mu: float) -> None:
        self.level = level
        self.noise = noise
        self.mu = mu


def level_and_noise(values: "Iterable[float]") -> tuple[float, float]:
    """Return the median and the scaled median absolute deviation, which a twitch does not move."""
    ordered = sorted(values)
    level = _middle(ordered)
    misses = ordered  # in place, for a board's sake
    for i in range(len(misses)):
        misses[i] = abs(misses[i] - level)
    misses.sort()
    # A coarse ADC may repeat one count most of the time: then the mean deviation has to serve.
    return level, _MAD_TO_SIGMA * (_middle(misses) or sum(misses) / len(misses))


def _middle(ordered: list[float]) -> float:
    return (ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2


def calibrate(solver: "Solver", samples: "Iterable[Any]", sigmas: float) -> Calibration:
    """Set the solver's level, and its mu to (sigmas * noise)^2."""
    if not sigmas > 0:
        raise ValueError(f"sigmas must be positive, not {sigmas}")
    front = Preprocessor(solver._model.signal, 0, 0)
    values = array(REAL)
    for sample in samples:
        value = front.push(sample)
        if value is not None and front.known:
            values.append(value)  # type: ignore[arg-type]
    if len(values) < _FEWEST:
        raise ValueError(f"calibration needs {_FEWEST} samples after preprocessing, not {len(values)}")
    level, noise = level_and_noise(values)
    if not noise:
        raise ValueError("the calibration samples are all equal: is the sensor connected?")
    solver.level, solver.mu = level, min((sigmas * noise) ** 2, MAX_MU)
    return Calibration(level, noise, solver.mu)
