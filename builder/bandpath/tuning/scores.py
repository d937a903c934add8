"""How well a support agrees with labels."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..detection import Event

Support = NDArray[np.bool_]


def support_of(events: list[Event], n: int) -> Support:
    support = np.zeros(n, bool)
    for start, end, _ in events:
        support[start:end] = True
    return support


def runs_of(support: NDArray[Any]) -> NDArray[np.int64]:
    """Return a row (start, end) for each run of ones."""
    return np.flatnonzero(np.diff(support.astype(int), prepend=0, append=0)).reshape(-1, 2)


def support_f1(found: Support, truth: Support) -> float:
    total = found.sum() + truth.sum()
    return float(2 * (found & truth).sum() / total) if total else 1.0


def event_f1(found: Support, truth: Support) -> float:
    """Each true event is matched with at most one found event that overlaps it."""
    ours, theirs = runs_of(found), runs_of(truth)
    i = j = matched = 0
    while i < len(ours) and j < len(theirs):
        if ours[i, 1] <= theirs[j, 0]:
            i += 1
        elif theirs[j, 1] <= ours[i, 0]:
            j += 1
        else:
            i, j, matched = i + 1, j + 1, matched + 1
    return 2 * matched / (len(ours) + len(theirs)) if len(ours) + len(theirs) else 1.0
