"""What is known of an optimum before the sweep: intervals that hold x."""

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
        return sweep.by_amplitude(boxes, y, low, high, sweep.work[0], radius, start, stop)
    # The inverse of Q on any support lies between 0 and the whole inverse, entry by entry.
    # x also lies within the radius of Q^-1 y.
    trust = 1 - boxes.slack
    for i in range(start, stop):
        if y[i] < 0.0:
            break
    else:
        solve(sweep.rows, y, sweep.mask, high, sweep.work, start, stop)
        for i in range(start, stop):
            most = high[i]
            low[i] = most * trust - radius if most > radius else 0.0
        return
    for i in range(start, stop):
        value = y[i]
        if value < 0.0:
            low[i], high[i] = value, 0.0
        else:
            low[i], high[i] = 0.0, value
    solve(sweep.rows, high, sweep.mask, high, sweep.work, start, stop)
    solve(sweep.rows, low, sweep.mask, low, sweep.work, start, stop)
    for i in range(start, stop):
        least, most = low[i], high[i]
        if most > radius:
            low[i] = least + most * trust - radius
        if -least > radius:
            high[i] = most + least * trust + radius
