"""Measures the resting level and the noise on the device."""

from ..base import borrow
from ..checks import MAX_MU
from ..signal.buffers import mended

if False:
    from collections.abc import Iterable
    from typing import Any

    from ..model import Model, Signal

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


def calibrate(signal: "Signal", buffer: "Any", sigmas: float) -> tuple[Calibration, float]:
    """Return the level and mu = (sigmas * noise)^2, and what rounding took from level / |scale|."""
    if not sigmas > 0:
        raise ValueError(f"sigmas must be positive, not {sigmas}")
    samples = mended(signal, buffer)

    def known(level: float) -> "Iterable[float]":
        ys, _, _ = borrow("signal.chain", "make", signal, 0, level, 0, float("nan"))
        return (y for y in ys(samples) if y == y)

    # Measured from the first y, the others are small enough to be exact in single precision.
    count, first = 0, 0.0
    for y in known(0):
        count, first = count + 1, first if count else y
    if count < _FEWEST:
        raise ValueError(f"calibration needs {_FEWEST} samples after preprocessing, not {count}")
    above, noise = level_and_noise(known(first))
    if not noise:
        raise ValueError("the calibration samples are all equal: is the sensor connected?")
    level, size = first + above, abs(signal.scale)
    return Calibration(
        level, noise, min((sigmas * noise) ** 2, MAX_MU)
    ), first / size - level / size + above / size


def apply(model: "Model", buffer: "Any", sigmas: float) -> Calibration:
    """Calibrate, and give the model the result."""
    rest, model.signal.level_rest = calibrate(model.signal, buffer, sigmas)
    model.mu, model.signal.level = rest.mu, rest.level
    return rest
