"""Recordings with a mark for each sample, and the one way in which they are split."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..artifact.running.detection import Event
from ..common.arrays import Floats
from ..data.recording import Recording
from .metrics import (
    LEAST_IOU,
    UNKNOWN,
    AnyScore,
    ClassScores,
    Integers,
    Spans,
    StateScores,
    Truth,
    compared,
    compared_by_class,
    compared_with_onsets,
    runs_of,
    spans_of,
    stretches_of,
)

Marks = NDArray[np.int8]
_ANY_OVERLAP = 1e-9  # where in a clip its event lies is only a guess
_APART = 2**32  # where recordings are laid on one axis: further than any event or trigger reaches
_LASTING = 6  # seconds, from which a label is more like a state than an event
FEW_EVENTS = 30  # with fewer, what is learned or measured is rough
_ENOUGH_EVENTS = 100  # of each class, to learn from


class CannotLearn(ValueError):
    """These recordings, or this budget, give no detector."""


@dataclass(frozen=True, eq=False)
class Labelled:
    recording: Recording
    marks: Marks  # for each raw sample: UNKNOWN, 0 for background, or a class counted from 1
    group: int  # those of one group are never split between learning and scoring

    @property
    def values(self) -> Floats:
        return self.recording.values

    @cached_property
    def truth(self) -> Truth:
        return Truth.of(self.marks)

    def blocks(self, block: int) -> Marks:
        """Return the mark in the middle of each whole block."""
        return self.marks[block // 2 :: block][: len(self.marks) // block]

    def part(self, start: int, end: int) -> "Labelled":
        recording = replace(self.recording, values=self.values[start:end], lines=None, times=None, breaks=())
        return Labelled(recording, self.marks[start:end], self.group)


def near(spans: Spans, reach: int, count: int) -> NDArray[np.bool_]:
    """Say of each of so many samples whether it lies within reach of a span."""
    is_near = np.zeros(count, bool)
    for start, end in spans.tolist():
        is_near[max(start - reach, 0) : end + reach] = True
    return is_near


@dataclass(frozen=True, eq=False)
class Dataset:
    items: list[Labelled]
    classes: tuple[str, ...] = ()  # their names, where several are told apart
    are_clips: bool = False  # short recordings, each of one example
    is_made_up: bool = False  # of clips and their altered copies

    @property
    def rate(self) -> float | None:
        return self.items[0].recording.rate

    @property
    def axes(self) -> int:
        return int(self.items[0].values.shape[1])

    @property
    def samples(self) -> int:
        return sum(len(item.marks) for item in self.items)

    @cached_property
    def truth(self) -> Truth:
        """Of all recordings on one axis, so that they can be scored at once."""
        truths = [item.truth for item in self.items]
        return Truth(
            _on_one_axis([each.spans for each in truths]),
            np.concatenate([each.kinds for each in truths]),
            _on_one_axis([each.unknown for each in truths]),
            sum(each.known for each in truths),
            _ANY_OVERLAP if self.are_clips else LEAST_IOU,
        )

    @property
    def events(self) -> int:
        return len(self.truth.spans)

    def event_length(self, quantile: float = 0.5) -> float:
        """In raw samples. Events that run into the unknown count only where there are no others."""
        lengths = np.diff(self.truth.spans)[:, 0]
        is_whole = ~self.truth.cut.any(1)
        return float(np.quantile(lengths[is_whole] if is_whole.any() else lengths, quantile))

    def looks_like_states(self) -> bool:
        """Say whether the labels name several classes that last long, and cover nearly everything."""
        if len(self.classes) < 2 or not self.events or len(self.truth.unknown):
            return False
        labelled = sum(item.truth.known for item in self.items if len(item.truth.spans))
        is_covered = np.diff(self.truth.spans).sum() > 0.9 * labelled
        return bool(is_covered and self.event_length() >= _LASTING * (self.rate or 100))

    def onset_gap(self) -> float:
        """Return a shortish time between onsets, or where few are neighbours, a known stretch's length."""
        pairs = np.column_stack([self.truth.spans[:-1, 0], self.truth.spans[1:, 0]])
        gaps = np.diff(pairs)[:, 0]
        gaps = gaps[(gaps < _APART // 2) & (self.truth.known_in(pairs) == gaps)]
        if len(gaps) >= self.events / 3:
            return float(np.quantile(gaps, 0.1))
        return float(np.median(np.diff(_on_one_axis([runs_of(item.marks >= 0) for item in self.items]))))

    def scored(self, events: Sequence[Sequence[Event]], trigger: int = 0) -> AnyScore:
        """Compare each recording's events with its labels. `trigger` is the samples allowed for a firing."""
        found = _on_one_axis(list(map(spans_of, events)))
        if trigger:
            return compared_with_onsets(found[:, 1] - 1, self.truth, trigger, self.rate)
        if self.classes:
            kinds = np.array([self.classes.index(event[3]) + 1 for each in events for event in each], int)
            return compared_by_class(found, kinds, self.truth, self.classes, self.rate)
        return compared(found, self.truth, self.rate)

    def scored_live(self, events: Sequence[Sequence[Event]], answers: list[Marks]) -> StateScores:
        """The answers are what a detector took each sample for, before it saw that sample."""
        live = [
            [(start, end, 0, self.classes[marks[start] - 1]) for start, end in stretches_of(marks)]
            for marks in answers
        ]
        waits = [
            int(np.argmax(np.r_[marks[start:end] == kind, True]))
            for item, marks in zip(self.items, answers, strict=True)
            for (start, end), kind in zip(item.truth.spans, item.truth.kinds, strict=True)
        ]
        final, now = self.scored(events), self.scored(live)
        assert isinstance(final, ClassScores) and isinstance(now, ClassScores)
        return StateScores(final.classes, final.confusion, now, tuple(waits))

    def partial(self, reach: int) -> "Dataset":
        """Take all that lies further than this from an event as unknown."""
        items = []
        for item in self.items:
            is_near = near(item.truth.spans, reach, len(item.marks))
            items.append(replace(item, marks=np.where(is_near, item.marks, UNKNOWN).astype(np.int8)))
        return replace(self, items=items)

    def trimmed(self, margin: int) -> "Dataset":
        """Leave out the unknown, but for a margin in which the filters can settle. Cut at each break."""
        stretches = [
            item.part(start, end) if item.recording.breaks else item
            for item in self.items
            for start, end in pairwise(sorted({0, *item.recording.breaks, len(item.marks)}))
        ]
        parts = [
            item.part(start, end) if len(item.truth.unknown) else item
            for item in stretches
            for start, end in runs_of(near(runs_of(item.marks >= 0), margin, len(item.marks)))
        ]
        return replace(self, items=parts)

    def thinned(self, samples: float) -> "Dataset":
        """Return a fair share of about so many samples, as far as that leaves enough events."""
        rarest = np.bincount(self.truth.kinds, minlength=2)[1:].min()
        count = min(int(self.samples / samples + 0.5), rarest // _ENOUGH_EVENTS)
        return self.split(count)[0] if count > 1 else self

    def split(self, count: int) -> list["Dataset"]:
        """Share each class's events out among up to so many parts: by groups, or else by stretches of one."""
        groups: list[list[Labelled]] = []
        totals = self._counts(self.items)
        for group in dict.fromkeys(item.group for item in self.items):
            members = [item for item in self.items if item.group == group]
            # Over two parts' shares of a class. A rare one is not worth splitting a recording for.
            dominates = (self._counts(members) > 2.1 / count * totals) & (totals >= min(count, totals.max()))
            groups += _stretches(members, count) if dominates.any() else [members]

        counts = [self._counts(group) / np.maximum(totals, 1) for group in groups]
        count = min(count, sum(bool(each.any()) for each in counts))
        parts: list[list[Labelled]] = [[] for _ in range(count)]
        shares = np.zeros((count, len(totals)))
        sizes = np.zeros(count)
        for place in sorted(range(len(groups)), key=lambda place: -counts[place].max()):
            neediest = np.lexsort([sizes, shares @ counts[place]])[0]
            parts[neediest] += groups[place]
            shares[neediest] += counts[place]
            sizes[neediest] += sum(item.truth.known for item in groups[place])
        return [replace(self, items=items) for items in parts]

    def _counts(self, items: list[Labelled]) -> Integers:
        kinds = np.concatenate([item.truth.kinds for item in items])
        return np.bincount(kinds, minlength=max(len(self.classes), 1) + 1)[1:]


def _on_one_axis(spans: list[Spans]) -> Spans:
    return np.concatenate([each + place * _APART for place, each in enumerate(spans)])


def _stretches(items: list[Labelled], count: int) -> list[list[Labelled]]:
    """Cut recordings midway between events, so that each class's first, middle and last ones lie apart."""
    kinds = np.concatenate([item.truth.kinds for item in items])
    places = np.zeros(len(kinds), int)  # the stretch that each event goes to
    for kind in np.unique(kinds):
        members = np.flatnonzero(kinds == kind)
        places[members] = np.arange(len(members)) * count // len(members)
    stretches: list[list[Labelled]] = [[] for _ in range(count)]
    for item in items:
        spans = item.truth.spans
        own, places = np.split(places, [len(spans)])
        firsts = np.flatnonzero(np.diff(own)) + 1
        cuts = [0, *(spans[firsts - 1, 1] + spans[firsts, 0]) // 2, len(item.marks)]
        for place, (start, end) in zip(
            own[np.r_[0, firsts]] if len(own) else [0], pairwise(cuts), strict=True
        ):
            stretches[place].append(item.part(start, end))
    return [stretch for stretch in stretches if stretch]
