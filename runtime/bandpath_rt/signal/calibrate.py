"""Measures the resting level and the noise on the device, in four bytes a block."""

from ..base import MAX_MU, NAN, const, reals
from .chain import Chain

if False:
    from collections.abc import MutableSequence
    from typing import Any

    from ..artifact import Signal
    from ..base import Reals, Samples

_FEWEST = const(20)
_MAD_TO_SIGMA = 1.4826


class Calibration:
    """The resting level and the noise's standard deviation after preprocessing, and the mu chosen."""

    def __init__(self, level: float, noise: float, mu: float) -> None:
        self.level = level
        self.noise = noise
        self.mu = mu


def calibrate(signal: "Signal", mu: float | None, buffer: "Any", sigmas: float) -> tuple[Calibration, float]:
    """Return the level and mu = (sigmas * noise)^2, and what rounding took from level / |scale|."""
    if not sigmas > 0:
        raise ValueError(f"sigmas must be positive, not {sigmas}")
    if not Chain(signal, 0, 0, 0).is_plain(buffer, False):
        from .buffers import mended

        buffer = mended(signal, buffer)
    if mu is not None and _is_learned(signal):
        return Calibration(signal.level, 0.0, mu), signal.level_rest
    ys = _known(signal, buffer, 0)
    if len(ys) < _FEWEST:
        raise ValueError(f"calibration needs {_FEWEST} samples after preprocessing, not {len(ys)}")
    # Measured from the first y, the others are small enough to be exact in single precision.
    first = ys[0]
    del ys
    above, noise = level_and_noise(_known(signal, buffer, first))
    if not noise:
        raise ValueError("the calibration samples are all equal: is the sensor connected?")
    level = first + above
    size = abs(signal.scale)
    level_rest = first / size - level / size + above / size
    return Calibration(level, noise, min((sigmas * noise) ** 2, MAX_MU)), level_rest


def _is_learned(signal: "Signal") -> bool:
    """Its y is a score that labels have set, and the noise at rest says nothing of where to put
    its threshold.
    """
    features = signal.features
    if not features:
        return False
    is_limited = all([term.high - term.low < 1e28 for term in features.terms])
    return bool(signal.classes or signal.trigger or (features.rectify and is_limited))


def _known(signal: "Signal", samples: "Samples", level: float) -> "Reals":
    """Return the y of each block that has a good sample."""
    ys = reals(0)
    for y in Chain(signal, 0, level, 0, NAN).process(samples):
        if y == y:
            ys.append(y)
    return ys


def level_and_noise(values: "MutableSequence[float]") -> tuple[float, float]:
    """Return the median and the scaled median absolute deviation, which a twitch does not move.

    The values are overwritten.
    """
    level = _median(values)
    for i in range(len(values)):
        values[i] = abs(values[i] - level)
    # A coarse ADC may repeat one count most of the time: then the mean deviation has to serve.
    return level, _MAD_TO_SIGMA * (_median(values) or sum(values) / len(values))


def _median(values: "MutableSequence[float]") -> float:
    return (_select(values, len(values) // 2) + _select(values, (len(values) - 1) // 2)) / 2


def _select(values: "MutableSequence[float]", rank: int) -> float:
    """Return the value that sorting would put at this place. An array has no sort, and a list takes RAM."""
    low, high = 0, len(values) - 1
    while low < high:
        pivot = values[rank]
        i, j = low, high
        while i <= j:
            while values[i] < pivot:
                i += 1
            while values[j] > pivot:
                j -= 1
            if i <= j:
                values[i], values[j] = values[j], values[i]
                i += 1
                j -= 1
        if j < rank:
            low = i
        if rank < i:
            high = j
    return values[rank]
