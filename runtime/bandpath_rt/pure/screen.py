"""Finds where z can be on, before a window is swept."""

if False:
    from ..base import Reals
    from .sweep import Sweep


def screen(
    sweep: "Sweep",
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
    low and high bound x. y itself serves for both, since Q >= I keeps y'x within y'y.
    """
    k, spacing, mask = sweep.model.k, sweep.model.spacing, sweep.mask
    profits, behind = sweep.work[0], sweep.work[1]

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
