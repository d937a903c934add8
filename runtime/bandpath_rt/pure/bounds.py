"""Intervals that hold an optimal x, which are known before the sweep."""

from math import sqrt

if False:
    from ..base import Reals
    from .sweep import Sweep


def bound(sweep: "Sweep", y: "Reals", mu: float, start: int, stop: int) -> None:
    """Set low and high on a stretch, given that x is zero off the mask. The closer, the fewer paths."""
    boxes = sweep.model.boxes
    low, high, solve = sweep.low, sweep.high, sweep.band.solve
    radius = boxes.tube * sqrt(mu) if boxes.tube else 1e37
    if not boxes.stieltjes:
        solve(sweep.rows, y, sweep.mask, low, sweep.work, start, stop)
        return sweep.by_amplitude(boxes, y, low, high, radius, start, stop)
    # The inverse of Q on any support lies between 0 and the whole inverse, entry by entry.
    falls = False
    for i in range(start, stop):
        value = y[i]
        if value < 0:
            low[i], high[i], falls = value, 0.0, True
        else:
            low[i], high[i] = 0.0, value
    solve(sweep.rows, high, sweep.mask, high, sweep.work, start, stop)
    if falls:
        solve(sweep.rows, low, sweep.mask, low, sweep.work, start, stop)
    # x also lies within the radius of Q^-1 y, which is low + high.
    trust = 1 - boxes.slack
    for i in range(start, stop):
        least, most = low[i], high[i]
        if most > radius:
            low[i] = least + most * trust - radius
        if falls and -least > radius:
            high[i] = most + least * trust + radius
