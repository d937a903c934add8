"""Intervals low..high that hold every optimal x. The narrower they are, the fewer paths survive."""

from math import sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..base import Reals
    from .kernel import Workspace


def bound(space: "Workspace", y: "Reals", mu: float, start: int, stop: int, leak: float = 0) -> None:
    """Bound x on a stretch, given that it is zero off the mask.

    `leak` widens the last interval, and less and less those before it, for samples not yet seen.
    """
    theta, kappa, tube, slack, _, decay = space.model.boxes
    low, high = space.low, space.high
    radius = tube * sqrt(mu) if tube else float("inf")
    if space.model.stieltjes:
        _by_sign(space, y, radius, 1 - slack, start, stop)
    else:
        space.solve(y, space.mask, low, start, stop)
        _by_amplitude(y, low, high, theta, kappa, radius, slack, start, stop)
    if leak:
        for i in range(stop - 1, start - 1, -1):
            low[i] -= leak
            high[i] += leak
            leak *= decay


def _by_sign(space: "Workspace", y: "Reals", radius: float, trust: float, start: int, stop: int) -> None:
    """The inverse of Q on any support lies between 0 and the whole inverse, entry by entry."""
    low, high = space.low, space.high
    falls = False
    for i in range(start, stop):
        value = y[i]
        if value < 0:
            low[i], high[i], falls = value, 0.0, True
        else:
            low[i], high[i] = 0.0, value
    space.solve(high, space.mask, high, start, stop)
    if falls:
        space.solve(low, space.mask, low, start, stop)
    # x also lies within the radius of Q^-1 y, which is low + high.
    for i in range(start, stop):
        least, most = low[i], high[i]
        if most > radius:
            low[i] = least + most * trust - radius
        if falls and -least > radius:
            high[i] = most + least * trust + radius


def _by_amplitude(
    y: "Reals",
    low: "Reals",
    high: "Reals",
    theta: float,
    kappa: float,
    radius: float,
    slack: float,
    start: int,
    stop: int,
) -> None:
    """x is limited by the energy of y nearby, and lies near Q^-1 y, which `low` holds on entry."""
    energy = 0.0
    for i in range(start, stop):
        high[i] = energy = theta * energy + y[i] * y[i]
    energy = 0.0
    for i in range(stop - 1, start - 1, -1):
        size = sqrt(kappa) * sqrt(high[i] + energy)
        energy = theta * (energy + y[i] * y[i])
        centre, reach = low[i], radius + slack * size
        low[i], high[i] = max(centre - reach, -size), min(centre + reach, size)
