"""How well a support agrees with labels."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from statistics import fmean
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..detection import Event

Support = NDArray[np.bool_]
Spans = NDArray[np.int64]


def support_of(events: list[Event], n: int) -> Support:
    support = np.zeros(n, bool)
    for start, end, *_ in events:
        support[start:end] = True
    return support


def runs_of(support: NDArray[Any]) -> NDArray[np.int64]:
    """Return a row (start, end) for each run of ones."""
    return np.flatnonzero(np.diff(support.astype(int), prepend=0, append=0)).reshape(-1, 2)


def stretches_of(marks: NDArray[Any]) -> Spans:
    """Return a row (start, end) for each run of one mark that is not 0."""
    edges = np.flatnonzero(np.diff(marks, prepend=0, append=0))
    spans = np.column_stack([edges[:-1], edges[1:]])
    return spans[marks[spans[:, 0]] > 0]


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
        if not isinstance(other, Score):
            return NotImplemented
        return Score(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    @property
    def sample_f1(self) -> float:
        return ratio(2 * self.shared_samples, self.found_samples + self.labelled_samples)

    @property
    def event_f1(self) -> float:
        return ratio(2 * self.hits, self.found + self.labelled)

    @property
    def constant_f1(self) -> float:
        """The sample F1 of calling everything an event."""
        return ratio(2 * self.labelled_samples, self.samples + self.labelled_samples)

    def report(self) -> dict[str, Any]:
        """Return every figure by name. The edges' errors are mean distances in raw samples."""
        return {
            "sample_precision": ratio(self.shared_samples, self.found_samples, not self.labelled),
            "sample_recall": ratio(self.shared_samples, self.labelled_samples),
            "sample_f1": self.sample_f1,
            "event_precision": ratio(self.hits, self.found, not self.labelled),
            "event_recall": ratio(self.hits, self.labelled),
            "event_f1": self.event_f1,
            "false_alarms_an_hour": 3600 * (self.found - self.hits) / self.seconds
            if self.seconds > 0
            else None,
            "start_error": self.start_errors / self.hits if self.hits else None,
            "end_error": self.end_errors / self.hits if self.hits else None,
            **{key: getattr(self, key) for key in ("found", "labelled", "hits", "samples")},
        }


def ratio(part: int, whole: int, of_nothing: float = 1) -> float:
    return part / whole if whole else float(of_nothing)


def paired(found: Spans, labelled: Spans) -> tuple[Spans, Spans, int]:
    """Take two lists of events, in order. Return the hits' rows in each, and the samples that they share."""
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
    return ours[hits], theirs[hits], int(shared.sum())


def compared(found: Spans, labelled: Spans, samples: int, rate: float | None = None) -> Score:
    ours, theirs, shared = paired(found, labelled)
    start_errors, end_errors = np.abs(found[ours] - labelled[theirs]).sum(0)
    return Score(
        samples=samples,
        found_samples=int(np.diff(found).sum()),
        labelled_samples=int(np.diff(labelled).sum()),
        shared_samples=shared,
        found=len(found),
        labelled=len(labelled),
        hits=len(ours),
        start_errors=int(start_errors),
        end_errors=int(end_errors),
        seconds=samples / rate if rate else np.nan,
    )


@dataclass(frozen=True)
class ClassScores:
    """A Score for each class. Its own figures are means over the classes that occur. They add up."""

    classes: dict[str, Score]
    # Events, with a row for each labelled class and a column for each found one. The last of each is none:
    # so the last column has the misses, and the last row the false alarms.
    confusion: NDArray[np.int64]

    def __add__(self, other: "ClassScores | Score") -> "ClassScores":
        if isinstance(other, Score):  # the empty one, from which a sum starts
            return self if other == Score() else NotImplemented
        classes = {name: score + other.classes[name] for name, score in self.classes.items()}
        return ClassScores(classes, self.confusion + other.confusion)

    __radd__ = __add__

    def _occurring(self) -> list[Score]:
        return [score for score in self.classes.values() if score.found or score.labelled] or [Score()]

    @property
    def sample_f1(self) -> float:
        return fmean(score.sample_f1 for score in self._occurring())

    @property
    def event_f1(self) -> float:
        return fmean(score.event_f1 for score in self._occurring())

    @property
    def constant_f1(self) -> float:
        """The sample F1 of calling everything the commonest class."""
        return max(score.constant_f1 for score in self._occurring()) / len(self._occurring())

    def report(self) -> dict[str, Any]:
        any_class = next(iter(self.classes.values()))
        total = replace(
            sum(self.classes.values(), Score()), samples=any_class.samples, seconds=any_class.seconds
        )
        report = total.report()
        for key in report:
            if key.startswith(("sample_", "event_")):
                report[key] = fmean(score.report()[key] for score in self._occurring())
        each = {name: score.report() for name, score in self.classes.items()}
        return report | {"classes": each, "confusion": self.confusion.tolist()}


def compared_by_class(
    events: list[Event], marks: NDArray[Any], names: Sequence[str], rate: float | None = None
) -> ClassScores:
    """The marks give each sample's class, counted from 1."""
    found = spans_of(events)
    labelled = stretches_of(marks)
    ours = np.array([names.index(event[3]) for event in events], int)
    theirs = marks[labelled[:, 0]] - 1
    classes = {
        name: compared(found[ours == kind], labelled[theirs == kind], len(marks), rate)
        for kind, name in enumerate(names)
    }
    confusion = np.zeros((len(names) + 1, len(names) + 1), np.int64)
    rows, others, _ = paired(found, labelled)
    np.add.at(confusion, (theirs[others], ours[rows]), 1)
    confusion[:-1, -1] = np.bincount(np.delete(theirs, others), minlength=len(names))
    confusion[-1, :-1] = np.bincount(np.delete(ours, rows), minlength=len(names))
    return ClassScores(classes, confusion)


def spans_of(events: list[Event]) -> Spans:
    return np.array([event[:2] for event in events], int).reshape(-1, 2)
