"""The exact optimum with classes, over a whole signal: with no table, no lag, and none of the runtime."""

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Floats


def best_labels(
    y: Floats, diagonal: float, link: float, mu: float, min_run: int
) -> tuple[NDArray[np.uint8], Floats, float]:
    """Take a column of y for each class, none of it negative. Return each block's label, x, and F.

    Q is tridiagonal, with `link` beside its diagonal. Background is 0, and classes count from 1.
    """
    count = y.shape[1]
    shortest = max(min_run, 1)
    # Runs that are older than this pull on the next sample alike, so the best of them stands for all.
    decay = abs(link) / (diagonal / 2 + np.sqrt(diagonal**2 / 4 - link**2))
    ages = shortest + (int(np.log(1e-9) / np.log(decay)) if decay > 1e-9 else 0) + 1
    pivots = np.full(ages + 1, diagonal)
    for age in range(1, ages + 1):
        pivots[age] -= link**2 / pivots[age - 1]
    costs = np.full((ages + 1, count), np.inf)  # a row for each length so far
    pulls = np.zeros((ages + 1, count))
    oldest = np.zeros(count, int)  # where the last row's runs began
    best = 0.0
    endings = []
    for i, row in enumerate(y):
        costs[0] = best
        pulls[0] = 0
        rest = row - pulls
        longer = costs + (mu - rest * rest / pivots[:, None])
        pulled = link * rest / pivots[:, None]
        stays = longer[-1] <= longer[-2]
        costs[1:], pulls[1:] = longer[:-1], pulled[:-1]
        costs[-1, stays], pulls[-1, stays] = longer[-1, stays], pulled[-1, stays]
        oldest = np.where(stays, oldest, i + 1 - ages)
        age, kind = divmod(int(costs[shortest:].argmin()) + shortest * count, count)
        if costs[age, kind] < best:
            best = costs[age, kind]
            endings.append((int(oldest[kind]) if age == ages else i + 1 - age, kind + 1))
        else:
            endings.append((i, 0))
    labels = np.zeros(len(y), np.uint8)
    end = len(y)
    while end:
        start, label = endings[end - 1]
        labels[start:end] = label
        end = start
    return labels, _best_x(y, labels, diagonal, link), float((y * y).sum() + best)


def _best_x(y: Floats, labels: NDArray[np.uint8], diagonal: float, link: float) -> Floats:
    from scipy.linalg import solve_banded

    own = np.where(labels > 0, y[np.arange(len(y)), np.maximum(labels, 1) - 1], 0)
    beside = np.where(labels[1:] == labels[:-1], link, 0)
    bands = np.array([np.r_[0, beside], np.full(len(y), diagonal), np.r_[beside, 0]])
    return np.asarray(solve_banded((1, 1), bands, own))


def best_chains(costs: Floats, entry: float) -> tuple[NDArray[np.uint8], float]:
    """Viterbi's algorithm. Take the cost of each block in each part of each class, where background costs 0.

    Return each block's label, and the total. An event pays the entry, and passes its parts in order.
    """
    blocks, classes, parts = costs.shape
    totals = np.full((classes, parts), np.inf)
    moved = np.zeros(costs.shape, bool)  # whether the best path into a part came from the one before
    endings = np.zeros(blocks, np.uint8)  # the label of the best whole path that ends with each block
    best = 0.0
    for block in range(blocks):
        coming = np.column_stack([np.full(classes, best + entry), totals[:, :-1]])
        moved[block] = coming < totals
        totals = np.minimum(coming, totals) + costs[block]
        if totals[:, -1].min() < best:
            endings[block] = totals[:, -1].argmin() + 1
            best = totals[:, -1].min()
    labels = np.zeros(blocks, np.uint8)
    part = -1  # between events
    for block in reversed(range(blocks)):
        if part < 0 and (label := endings[block]):
            part = parts - 1
        if part >= 0:
            labels[block] = label
            part -= int(moved[block, label - 1, part])
    return labels, float(best)
