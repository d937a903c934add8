"""The intervals for a Q that has positive entries off its diagonal."""

from math import sqrt

if False:
    from ..artifact import Boxes
    from ..base import Reals
    from .rows import Layers


def by_amplitude(sweep: "Layers", boxes: "Boxes", y: "Reals", radius: float, start: int, stop: int) -> None:
    """x is limited by the energy of y nearby, and lies within the radius of Q^-1 y, which `low` holds."""
    low, high, energies = sweep.low, sweep.high, sweep.work[0]
    theta, slack = boxes.theta, boxes.slack
    root = sqrt(boxes.kappa)
    energy = 0.0
    for i in range(start, stop):
        high[i] = energy = theta * energy + y[i] * y[i]
    energy = 0.0
    for i in range(stop - 1, start - 1, -1):
        energies[i] = high[i] + energy
        size = root * sqrt(energies[i])
        energy = theta * (energy + y[i] * y[i])
        centre = low[i]
        reach = radius + slack * size
        low[i], high[i] = max(centre - reach, -size), min(centre + reach, size)
