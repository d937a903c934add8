"""What is known of an optimum before the sweep: where z can be on, and intervals that hold x."""

from math import sqrt

if False:
    from collections.abc import Iterable

    from ..base import Reals
    from .sweep import Sweep


def screen(
    sweep: "Sweep", y: "Reals", mu: float, mus: "Reals | None", paying: "Iterable[int]", n: int
) -> list[list[int]]:
    """Mark in the mask what can be on, and return the [start, stop] of each separate stretch.

    Samples that are on and at most k apart form a cluster, and clusters do not interact. A cluster
    gains at most y'y and pays mu a sample, so a sample is off unless some cluster through it could pay.
    Only the surroundings of `paying` are looked at: it must hold the first of each row of samples that pay.
    """
    k, spacing, mask = sweep.model.k, sweep.model.spacing, sweep.mask
    # A cluster earns at most all that pays, less the cheapest of each k samples in a row that do not.
    reached, seen = 0, []
    for first in paying:
        if first >= reached:
            credit, peak, left, cheapest = 0.0, 0.0, k, -1e37
            for i in range(first, n):
                value = y[i]
                profit = value * value - (mus[i] if mus else mu)
                if profit > 0.0:
                    credit, left, cheapest = credit + profit, k, -1e37
                    if credit > peak:
                        peak = credit
                    continue
                if not credit:
                    break
                if profit > cheapest:
                    cheapest = profit
                left -= 1
                if not left:
                    credit, left, cheapest = credit + cheapest, k, -1e37
                    if credit <= 0.0:
                        i -= k - 1
                        break
            else:
                i = n
            if peak:
                seen.append((first, i, peak))
                reached = i

    # What each of those can earn also pays for samples before it.
    spans: list[list[int]] = []
    credit, mask[:n] = 0.0, bytes(n)
    while seen:
        i, reached, peak = seen.pop()
        credit, left, cheapest, before = peak + max(credit, 0.0), k, -1e37, seen[-1][1] if seen else 0
        while i > before:
            i -= 1
            value = y[i]
            profit = value * value - (mus[i] if mus else mu)
            if profit > cheapest:
                cheapest = profit
            left -= 1
            if not left:
                credit, left, cheapest = credit + cheapest, k, -1e37
                if credit <= 0.0:
                    i += k
                    break
        mask[i:reached] = b"\1" * (reached - i)
        if spans and spans[-1][0] - reached < spacing:
            spans[-1][0] = i
        else:
            spans.append([i, reached])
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
