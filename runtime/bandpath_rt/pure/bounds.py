"""What is known of an optimum before the sweep: where z can be on, and intervals that hold x."""

from math import sqrt

if False:
    from collections.abc import Iterable

    from ..base import Reals
    from .sweep import Sweep


def screen(
    sweep: "Sweep",
    y: "Reals",
    low: "Reals",
    high: "Reals",
    mu: float,
    mus: "Reals | None",
    paying: "Iterable[int]",
    start: int,
    stop: int,
) -> list[list[int]]:
    """Mark in the mask what can be on, and return the [start, stop] of each separate stretch.

    Samples that are on and at most k apart form a cluster, and clusters do not interact. A cluster
    gains y'x and pays mu a sample, so a sample is off unless some cluster through it could pay.
    low and high bound x. y itself serves for both, since Q >= I keeps y'x within y'y.
    Only the surroundings of `paying` are looked at: it must hold the first of each row of samples that pay.
    """
    k, spacing, mask, most = sweep.model.k, sweep.model.spacing, sweep.mask, max
    profits, behind = sweep.work[0], sweep.work[1]

    # The most that the part of a cluster before each sample can earn, for as long as that is anything.
    reached, seen = start, []
    for first in paying:
        if first >= reached:
            recent, best = [0.0] * k, 0.0
            for i in range(first, stop):
                value = y[i]
                profits[i] = profit = value * (low[i] if value < 0.0 else high[i]) - (mus[i] if mus else mu)
                behind[i] = best
                recent[i % k] = best = profit + best
                if k > 1:
                    best = most(recent)
                if best <= 0.0:
                    break
            reached = i + 1
            if reached > first + 1 or best > 0.0:
                seen.append((first, reached))

    # The same from the other side, which also reaches before those samples.
    spans: list[list[int]] = []
    recent, best, earliest = [0.0] * k, 0.0, stop + spacing + 1
    mask[start:stop] = bytes(stop - start)
    while seen:
        first, reached = seen.pop()
        for i in range(reached - 1, (seen[-1][1] if seen else start) - 1, -1):
            if i >= first:
                profit = profits[i] + best
                possible = profit > 0.0 or profit + behind[i] > 0.0
            elif best:
                value = y[i]
                profit = value * (low[i] if value < 0.0 else high[i]) - (mus[i] if mus else mu) + best
                possible = profit > 0.0
            else:
                break
            recent[i % k] = best = profit if profit > 0.0 else 0.0
            if k > 1:
                best = most(recent)
            if possible:
                mask[i] = 1
                if earliest - i > spacing:
                    spans.append(span := [i, i + 1])
                span[0] = earliest = i
    spans.reverse()
    return spans


def bound(sweep: "Sweep", y: "Reals", mu: float, start: int, stop: int) -> None:
    """Set low and high on a stretch, given that x is zero off the mask. The closer, the fewer paths."""
    boxes = sweep.model.boxes
    low, high, solve = sweep.low, sweep.high, sweep.band.solve
    radius = boxes.tube * sqrt(mu) if boxes.tube else 1e37
    if not boxes.stieltjes:
        solve(sweep.rows, y, sweep.mask, low, sweep.work, start, stop)
        return sweep.by_amplitude(boxes, y, low, high, sweep.work[0], radius, start, stop)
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
