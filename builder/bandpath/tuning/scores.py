"""How well a support agrees with labels."""

from dataclasses import astuple, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..detection import Event

Support = NDArray[np.bool_]
Spans = NDArray[np.int64]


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
    ours = runs_of(found)
    theirs = runs_of(truth)
    i = j = matched = 0
    while i < len(ours) and j < len(theirs):
        if ours[i, 1] <= theirs[j, 0]:
            i += 1
        elif theirs[j, 1] <= ours[i, 0]:
            j += 1
        else:
            i = i + 1
            j = j + 1
            matched = matched + 1
    return 2 * matched / (len(ours) + len(theirs)) if len(ours) + len(theirs) else 1.0


@dataclass(frozen=True)
class Score:
    """How events agree with labels, counted in raw samples. Scores add up.

    A found event is a hit if it overlaps a labelled one by 0.3 of their union, and each is paired once.
    """

    samples: int = 0
    found_samples: int = 0
    labelled_samples: int = 0
    shared_samples: int = 0
    found: int = 0
    labelled: int = 0
    hits: int = 0
    start_errors: int = 0  # summed over the hits
    end_errors: int = 0
    seconds: float = 0.0  # NaN where a rate is not known

    def __add__(self, other: "Score") -> "Score":
        return Score(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    @property
    def sample_f1(self) -> float:
        return _ratio(2 * self.shared_samples, self.found_samples + self.labelled_samples)

    @property
    def event_f1(self) -> float:
        return _ratio(2 * self.hits, self.found + self.labelled)

    @property
    def constant_f1(self) -> float:
        """The sample F1 of calling everything an event."""
        return _ratio(2 * self.labelled_samples, self.samples + self.labelled_samples)

    def report(self) -> dict[str, float | None]:
        """Return every figure by name. The edges' errors are mean distances in raw samples."""
        return {
            "sample_precision": _ratio(self.shared_samples, self.found_samples, not self.labelled),
            "sample_recall": _ratio(self.shared_samples, self.labelled_samples),
            "sample_f1": self.sample_f1,
            "event_precision": _ratio(self.hits, self.found, not self.labelled),
            "event_recall": _ratio(self.hits, self.labelled),
            "event_f1": self.event_f1,
            "false_alarms_an_hour": 3600 * (self.found - self.hits) / self.seconds
            if self.seconds > 0
            else None,
            "start_error": self.start_errors / self.hits if self.hits else None,
            "end_error": self.end_errors / self.hits if self.hits else None,
            **{key: getattr(self, key) for key in ("found", "labelled", "hits", "samples")},
        }


def _ratio(part: int, whole: int, of_nothing: float = 1) -> float:
    return part / whole if whole else float(of_nothing)


def compared(found: Spans, labelled: Spans, samples: int, rate: float | None = None) -> Score:
    """Each is a row (start, end) for each event, in order."""
    firsts = np.searchsorted(labelled[:, 1], found[:, 0], "right")
    counts = np.maximum(np.searchsorted(labelled[:, 0], found[:, 1]) - firsts, 0)
    ours = np.repeat(np.arange(len(found)), counts)  # every pair that overlaps
    theirs = np.arange(len(ours)) + np.repeat(firsts - np.cumsum(counts) + counts, counts)
    a = found[ours]
    b = labelled[theirs]
    shared = np.minimum(a[:, 1], b[:, 1]) - np.maximum(a[:, 0], b[:, 0])
    overlap = shared / (np.maximum(a[:, 1], b[:, 1]) - np.minimum(a[:, 0], b[:, 0]))
    hits: list[int] = []
    for pair in np.flatnonzero(overlap >= 0.3).tolist():
        if not hits or (ours[pair] != ours[hits[-1]] and theirs[pair] != theirs[hits[-1]]):
            hits.append(pair)
    sizes = np.diff(found).sum(), np.diff(labelled).sum(), shared.sum(), len(found), len(labelled), len(hits)
    totals = map(int, (*sizes, *np.abs(a - b)[hits].sum(0)))
    return Score(samples, *totals, seconds=samples / rate if rate else np.nan)  # type: ignore[misc]


def spans_of(events: list[Event]) -> Spans:
    return np.array([event[:2] for event in events], int).reshape(-1, 2)
