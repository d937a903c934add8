"""How well events agree with labels. What lies where nobody has looked counts for nothing."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from statistics import fmean, median
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..artifact.running.detection import Event

UNKNOWN = -1  # the mark of a sample that nobody has looked at; 0 is background, and classes count from 1
Integers = NDArray[np.int64]
Spans = Integers  # a row (start, end) for each event, in order
LEAST_IOU = 0.3


def runs_of(support: NDArray[Any]) -> Spans:
    """Return a row (start, end) for each run of ones."""
    return np.flatnonzero(np.diff(support.astype(np.int8), prepend=0, append=0)).reshape(-1, 2)


def stretches_of(marks: NDArray[Any]) -> Spans:
    """Return a row (start, end) for each run of one class."""
    edges = np.flatnonzero(np.diff(marks, prepend=0, append=0))
    spans = np.column_stack([edges[:-1], edges[1:]])
    return spans[marks[spans[:, 0]] > 0]


def spans_of(events: Sequence[Event]) -> Spans:
    return np.array([event[:2] for event in events], int).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class Truth:
    """What the labels say of a recording, or of several that are laid on one axis."""

    spans: Spans
    kinds: Integers  # each event's class
    unknown: Spans
    known: int  # raw samples
    least_iou: float = LEAST_IOU  # of a hit

    @staticmethod
    def of(marks: NDArray[Any]) -> "Truth":
        spans = stretches_of(marks)
        is_unknown = marks == UNKNOWN
        return Truth(spans, marks[spans[:, 0]].astype(int), runs_of(is_unknown), int((~is_unknown).sum()))

    @cached_property
    def cut(self) -> NDArray[np.bool_]:
        """For each event, whether it may begin earlier, and whether it may end later, than is known."""
        ends = [np.isin(self.spans[:, side], self.unknown[:, 1 - side]) for side in (0, 1)]
        return np.column_stack(ends)

    def of_class(self, kind: int) -> "Truth":
        return replace(self, spans=self.spans[self.kinds == kind], kinds=self.kinds[self.kinds == kind])

    def known_in(self, spans: Spans) -> Integers:
        """Return how many samples of each span are known."""
        lengths = np.diff(spans)[:, 0]
        if not len(self.unknown):
            return lengths
        before_edges = np.repeat(np.r_[0, np.cumsum(np.diff(self.unknown))], 2)[1:-1]
        hidden = np.diff(np.interp(spans, self.unknown.ravel(), before_edges))[:, 0]
        return np.asarray(lengths - np.round(hidden), int)

    def judges(self, spans: Spans) -> NDArray[np.bool_]:
        """Say of each span whether enough of it is known to call it a false alarm."""
        return 2 * self.known_in(spans) > np.diff(spans)[:, 0]


def ratio(part: float, whole: float, of_nothing: float = 1) -> float:
    return part / whole if whole else float(of_nothing)


class _EventCounts:
    """The figures that follow from counting events."""

    samples: int
    found: int
    labelled: int
    seconds: float
    hits: Any
    confused = 0

    @property
    def event_f1(self) -> float:
        return ratio(2 * self.hits, self.found + self.labelled)

    @property
    def false_alarms(self) -> int:
        return int(self.found - self.hits - self.confused)

    def _report(self, **errors: float | None) -> dict[str, Any]:
        return {
            "event_precision": ratio(self.hits, self.found, not self.labelled),
            "event_recall": ratio(self.hits, self.labelled),
            "event_f1": self.event_f1,
            "false_alarms_an_hour": 3600 * self.false_alarms / self.seconds if self.seconds > 0 else None,
            **errors,
            **{key: getattr(self, key) for key in ("found", "labelled", "hits", "samples", "false_alarms")},
        }


@dataclass(frozen=True)
class Score(_EventCounts):
    """How events agree with labels, counted in raw samples. Scores add up.

    A found event is a hit if its IoU with a labelled one is 0.3 or more, and each is paired once.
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
    confused: int = 0  # the found events that are labelled ones of another class, and so no false alarms

    def __add__(self, other: "Score") -> "Score":
        if not isinstance(other, Score):
            return NotImplemented
        return Score(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    @property
    def sample_f1(self) -> float:
        return ratio(2 * self.shared_samples, self.found_samples + self.labelled_samples)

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
        } | self._report(
            start_error=self.start_errors / self.hits if self.hits else None,
            end_error=self.end_errors / self.hits if self.hits else None,
        )


@dataclass(frozen=True)
class ClassScores:
    """A Score for each class. Its own figures are means over the classes that occur. They add up."""

    classes: dict[str, Score]
    # Events, with a row for each labelled class and a column for each found one. The last of each is none:
    # so the last column has the misses, and the last row the false alarms.
    confusion: Integers

    def __add__(self, other: "ClassScores | Score") -> "ClassScores":
        if isinstance(other, Score):  # the empty one, from which a sum starts
            return self if other == Score() else NotImplemented
        classes = {name: score + other.classes[name] for name, score in self.classes.items()}
        return ClassScores(classes, self.confusion + other.confusion)

    __radd__ = __add__

    @property
    def pooled(self) -> Score:
        """The counts of all classes together."""
        any_class = next(iter(self.classes.values()))
        summed = sum(self.classes.values(), Score())
        return replace(summed, samples=any_class.samples, seconds=any_class.seconds)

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
        report = self.pooled.report()
        for key in report:
            if key.startswith(("sample_", "event_")):
                report[key] = fmean(score.report()[key] for score in self._occurring())
        each = {name: score.report() for name, score in self.classes.items()}
        return report | {"classes": each, "confusion": self.confusion.tolist()}


@dataclass(frozen=True)
class StateScores(ClassScores):
    """The same, with the score of `current`, for which a late answer is a wrong one."""

    live: ClassScores
    waits: tuple[int, ...]  # for each labelled state, the raw samples until it was named, or until it ended

    def __add__(self, other: "ClassScores | Score") -> "ClassScores":
        if not isinstance(other, StateScores):
            return self if other == Score() else NotImplemented
        final = super().__add__(other)
        return StateScores(final.classes, final.confusion, self.live + other.live, self.waits + other.waits)

    @property
    def live_f1(self) -> float:
        return self.live.sample_f1

    def report(self) -> dict[str, Any]:
        report = super().report()
        for name, score in self.live.classes.items():
            report["classes"][name]["live_f1"] = score.sample_f1
        return report | {"live_f1": self.live_f1, "median_wait": float(median(self.waits or [0]))}


@dataclass(frozen=True)
class TriggerScore(_EventCounts):
    """A firing is a hit if it is within the allowed time of an onset, on either side. Each is paired once."""

    samples: int = 0
    found: int = 0
    labelled: int = 0
    delays: tuple[int, ...] = ()  # of each hit, in raw samples from its onset
    seconds: float = 0.0  # NaN where a rate is not known

    def __add__(self, other: "TriggerScore | Score") -> "TriggerScore":
        if isinstance(other, Score):  # the empty one, from which a sum starts
            return self if other == Score() else NotImplemented
        return TriggerScore(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    __radd__ = __add__

    @property
    def hits(self) -> int:
        return len(self.delays)

    def report(self) -> dict[str, Any]:
        usual = float(median(self.delays)) if self.delays else None
        return self._report(median_delay=usual, worst_delay=max(self.delays, default=None))


AnyScore = Score | ClassScores | TriggerScore


def total(scores: Sequence[Any]) -> AnyScore:
    return sum(scores, Score())


def pooled(score: AnyScore) -> Score | TriggerScore:
    return score.pooled if isinstance(score, ClassScores) else score


@dataclass(frozen=True)
class Pairs:
    found: Integers  # the hits' rows among the found events,
    labelled: Integers  # and among the labelled ones
    errors: Integers  # of each hit's start and end
    shared: int  # samples, over all pairs that overlap


def paired(found: Spans, truth: Truth) -> Pairs:
    """Where a label is cut by the unknown, an event may reach past it at no cost."""
    labelled = truth.spans
    firsts = np.searchsorted(labelled[:, 1], found[:, 0], "right")
    counts = np.maximum(np.searchsorted(labelled[:, 0], found[:, 1]) - firsts, 0)
    ours = np.repeat(np.arange(len(found)), counts)  # every pair that overlaps
    theirs = np.arange(len(ours)) + np.repeat(firsts - np.cumsum(counts) + counts, counts)
    labels = labelled[theirs]
    inside = np.clip(found[ours], labels[:, :1], labels[:, 1:])
    errors = np.abs(np.where(truth.cut[theirs], inside, found[ours]) - labels)
    shared = np.diff(inside)[:, 0]
    hits: list[int] = []
    for pair in np.flatnonzero(shared / (shared + errors.sum(1)) >= truth.least_iou).tolist():
        if not hits or (ours[pair] != ours[hits[-1]] and theirs[pair] != theirs[hits[-1]]):
            hits.append(pair)
    return Pairs(ours[hits], theirs[hits], errors[hits], int(shared.sum()))


def compared(found: Spans, truth: Truth, rate: float | None = None) -> Score:
    pairs = paired(found, truth)
    return Score(
        samples=truth.known,
        found_samples=int(truth.known_in(found).sum()),
        labelled_samples=int(np.diff(truth.spans).sum()),
        shared_samples=pairs.shared,
        found=len(pairs.found) + int(np.delete(truth.judges(found), pairs.found).sum()),
        labelled=len(truth.spans),
        hits=len(pairs.found),
        start_errors=int(pairs.errors[:, 0].sum()),
        end_errors=int(pairs.errors[:, 1].sum()),
        seconds=truth.known / rate if rate else np.nan,
    )


def compared_by_class(
    found: Spans, kinds: Integers, truth: Truth, names: Sequence[str], rate: float | None = None
) -> ClassScores:
    """`kinds` has each found event's class, counted from 1."""
    classes = {
        name: compared(found[kinds == kind], truth.of_class(kind), rate) for kind, name in enumerate(names, 1)
    }
    confusion = np.zeros((len(names) + 1, len(names) + 1), np.int64)
    pairs = paired(found, truth)
    np.add.at(confusion, (truth.kinds[pairs.labelled] - 1, kinds[pairs.found] - 1), 1)
    false_alarms = np.delete(kinds, pairs.found)[np.delete(truth.judges(found), pairs.found)]
    confusion[:-1, -1] = np.bincount(np.delete(truth.kinds, pairs.labelled) - 1, minlength=len(names))
    confusion[-1, :-1] = np.bincount(false_alarms - 1, minlength=len(names))
    for name, count in zip(names, confusion[-1].tolist(), strict=False):
        classes[name] = replace(classes[name], confused=classes[name].false_alarms - count)
    return ClassScores(classes, confusion)


def compared_with_onsets(
    firings: Integers, truth: Truth, allowed: int, rate: float | None = None
) -> TriggerScore:
    """A firing is given by the last sample that the detector had when it fired."""
    hits, false_alarms = _paired_onsets(firings, truth, allowed)
    delays = tuple(int(firings[ours] - truth.spans[theirs, 0]) for ours, theirs in hits)
    seconds = truth.known / rate if rate else np.nan
    return TriggerScore(truth.known, len(hits) + len(false_alarms), len(truth.spans), delays, seconds)


def _paired_onsets(firings: Integers, truth: Truth, allowed: int) -> tuple[list[tuple[int, int]], list[int]]:
    """Return the rows of each hit's firing and onset, and the rows of the false alarms."""
    # One that could belong to an onset which nobody has seen is no false alarm.
    is_judged = truth.known_in(np.column_stack([firings - allowed, firings + allowed + 1])) > 2 * allowed
    waiting = list(enumerate(truth.spans[:, 0].tolist()))[::-1]
    hits, false_alarms = [], []
    for row, (firing, counts) in enumerate(zip(firings.tolist(), is_judged.tolist(), strict=True)):
        while waiting and waiting[-1][1] < firing - allowed:
            waiting.pop()
        if waiting and waiting[-1][1] <= firing + allowed:
            hits.append((row, waiting.pop()[0]))
        elif counts:
            false_alarms.append(row)
    return hits, false_alarms


def mistakes(
    found: Spans, kinds: Integers, truth: Truth, trigger: int
) -> tuple[list[int], list[int], list[tuple[int, int]]]:
    """Return the rows of the false alarms, of the missed labels, and of the pairs whose classes differ."""
    if trigger:
        hits, false_alarms = _paired_onsets(found[:, 1] - 1, truth, trigger)
        return false_alarms, sorted(set(range(len(truth.spans))) - {onset for _, onset in hits}), []
    pairs = paired(found, truth)
    differ = kinds[pairs.found] != truth.kinds[pairs.labelled]
    return (
        np.setdiff1d(np.flatnonzero(truth.judges(found)), pairs.found).tolist(),
        np.setdiff1d(np.arange(len(truth.spans)), pairs.labelled).tolist(),
        list(zip(pairs.found[differ].tolist(), pairs.labelled[differ].tolist(), strict=True)),
    )
