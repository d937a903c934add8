"""What is known of an optimum before the sweep: where z can be on, and intervals that hold x."""

from math import sqrt

if False:
    from ..base import Reals
    from . import Kernel


def screen(
    kernel: "Kernel",
    y: "Reals",
    low: "Reals",
    high: "Reals",
    mu: float,
    mus: "Reals | None",
    start: int,
    stop: int,
) -> list[list[int]]:
    """Mark in the mask what can be on, and return the [start, stop] of each separate stretch.

    Samples that are on and at most k apart form a cluster, and clusters do not interact. A cluster
    gains y'x and pays mu a sample, so a sample is off unless some cluster through it could pay.
    low and high bound x. y itkernel serves for both, since Q >= I keeps y'x within y'y.
    """
    k, spacing, mask = kernel.model.k, kernel.model.spacing, kernel.mask
    profits, behind = kernel.work[0], kernel.work[1]

    # The most that the part of a cluster before each sample can earn.
    recent, best = [0.0] * k, 0.0
    promising = False
    for i in range(start, stop):
        value = y[i]
        profits[i] = profit = value * (low[i] if value < 0 else high[i]) - (mus[i] if mus else mu)
        behind[i] = best
        if best or profit > 0:
            promising = True
            recent[i % k] = max(profit + best, 0.0)
            best = max(recent)
    if not promising:
        return []

    spans: list[list[int]] = []
    recent, best = [0.0] * k, 0.0
    for i in range(stop - 1, start - 1, -1):
        profit = profits[i] + best
        if best or profit > 0:
            recent[i % k] = max(profit, 0.0)
            best = max(recent)
        mask[i] = possible = profit + behind[i] > 0
        if possible:
            if spans and spans[-1][0] - i <= spacing:
                spans[-1][0] = i
            else:
                spans.append([i, i + 1])
    spans.reverse()
    return spans


def bound(kernel: "Kernel", y: "Reals", mu: float, start: int, stop: int) -> None:
    """Set low and high on a stretch, given that x is zero off the mask. The closer, the fewer paths."""
    stieltjes, _, _, tube, slack, _, _ = kernel.model.boxes
    low, high, solve = kernel.low, kernel.high, kernel.band.solve
    radius = tube * sqrt(mu) if tube else 1e37
    if not stieltjes:
        return kernel.amplitude(kernel, y, radius, start, stop)
    # The inverse of Q on any support lies between 0 and the whole inverse, entry by entry.
    falls = False
    for i in range(start, stop):
        value = y[i]
        if value < 0:
            low[i], high[i], falls = value, 0.0, True
        else:
            low[i], high[i] = 0.0, value
    solve(kernel.rows, high, kernel.mask, high, kernel.work, start, stop)
    if falls:
        solve(kernel.rows, low, kernel.mask, low, kernel.work, start, stop)
    # x also lies within the radius of Q^-1 y, which is low + high.
    trust = 1 - slack
    for i in range(start, stop):
        least, most = low[i], high[i]
        if most > radius:
            low[i] = least + most * trust - radius
        if falls and -least > radius:
            high[i] = most + least * trust + radius
