"""A detector's events beside the labels: proposals where nobody has looked, and mistakes elsewhere."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..artifact.running.detection import preprocess, with_margin
from ..artifact.running.expected import warn_of_mismatch
from ..artifact.stored import Artifact
from ..common.arrays import Floats
from ..data.labels import UNSEEN, background_among, own
from ..data.labels.marks import UNNAMED
from ..data.labels.own import Span
from ..data.recording import Recording
from ..data.recording.feeding import as_fed
from ..data.recording.names import words_of
from ..learn.dataset import Dataset, Labelled
from ..learn.metrics import LEAST_IOU, UNKNOWN, Spans, Truth, mistakes, spans_of
from ..learn.pipeline import reach_of
from ..learn.proposal import Request
from ..learn.validate import events_of
from .workspace import Item, Workspace, within

_TILE = 2**17  # raw samples, whose scores are worked out at once
_MOST_TILES = 4


def _unmarked(recording: Recording) -> Labelled:
    return Labelled(recording, np.zeros(len(recording.values), np.int8), 0)


def _beyond(unseen: list[Span], marks: Spans, reach: int) -> Spans:
    """Return what is left of those stretches further than this from every mark."""
    left = []
    for start, end, _ in unseen:
        before = np.searchsorted(marks[:, 1], start, "right")
        first = max(start, marks[before - 1, 1] + reach) if before else start
        last = min(end, marks[before, 0] - reach) if before < len(marks) else end
        left += [(first, last)] * int(first < last)
    return spans_of(left)


class Findings:
    def __init__(self, artifact: Artifact, workspace: Workspace) -> None:
        self.spec = spec = artifact.spec
        self._artifact = artifact
        self._mu = artifact.mu(None)
        self._are_clips = workspace.are_clips
        names = workspace.classes()
        self.names = list(spec.classes) or [names[0] if len(names) == 1 else UNNAMED]
        self._inputs = {item: as_fed(self._input_of(item.recording), spec.rate) for item in workspace.items}
        unmarked = [_unmarked(recording) for recording, _ in self._inputs.values()]
        found = events_of(artifact, Dataset(unmarked, spec.classes, workspace.are_clips))
        self.events: dict[Item, list[Span]] = {
            item: [
                (int(rows[start]), int(rows[min(end, len(rows)) - 1]) + 1, name[0] if name else self.names[0])
                for start, end, _, *name in events
            ]
            for (item, (_, rows)), events in zip(self._inputs.items(), found, strict=True)
        }
        self._reach = 0 if workspace.are_clips or spec.states else self._reach_in(workspace)
        self._tile = lru_cache(64)(self._tile_anew)

    def _reach_in(self, workspace: Workspace) -> int:
        """Return how far beside a mark `score` takes the signal for background."""
        items = []
        for item in workspace.items:
            marks = own.marks_from(item.spans(), item.count)
            kinds = [UNKNOWN if name == UNSEEN else bool(name) for name in marks.names]
            items.append(Labelled(item.recording, np.array(kinds, np.int8)[marks.codes], 0))
        dataset = Dataset(items)
        return reach_of(dataset, Request({"trigger": self.spec.trigger})) if items and dataset.events else 0

    def _input_of(self, recording: Recording) -> Recording:
        """The page may show more columns than the detector takes."""
        shown, wanted = (
            [words_of(str(name)) for name in each] for each in (recording.columns, self.spec.columns)
        )
        if wanted and wanted != shown and set(wanted) <= set(shown):
            places = list(map(shown.index, wanted))
            recording = replace(
                recording, values=recording.values[:, places], columns=list(self.spec.columns)
            )
        if not self._are_clips:
            warn_of_mismatch(self.spec, recording)
        return recording

    def judged(self, item: Item, spans: list[Span]) -> dict[str, list[Span]]:
        """Return the events, those to propose, and the mistakes, each with its description for a name."""
        events, labelled = self.events[item], self._labelled(spans)
        unseen = [span for span in spans if span[2] == UNSEEN]
        if self.spec.states:  # one lasts so long that it is sure to touch a mark
            proposals = [
                (*part[:2], name) for start, end, name in events for part in within(unseen, start, end)
            ]
        else:
            found, truth = spans_of(events), self._truth(item, labelled, spans_of(unseen))
            firsts = np.searchsorted(truth.spans[:, 1], found[:, 0], "right")
            is_marked = np.searchsorted(truth.spans[:, 0], found[:, 1]) > firsts
            proposals = [events[row] for row in np.flatnonzero(~truth.judges(found) & ~is_marked)]
        return {"events": events, "proposals": proposals, "mistakes": self._mistakes(item, labelled, unseen)}

    def _mistakes(self, item: Item, labelled: list[Span], unseen: list[Span]) -> list[Span]:
        """Count as `score` does: an event of the wrong class is one mistake, and so is a wrong clip."""
        events = self.events[item]
        truth = self._truth(item, labelled, _beyond(unseen, spans_of(labelled), self._reach))
        kinds = np.array([self.names.index(name) + 1 for _, _, name in events], int)
        false_alarms, missed, confused = mistakes(spans_of(events), kinds, truth, self.spec.trigger)
        wrong = [
            (*labelled[label][:2], f"wrong class: {events[row][2]}, for {labelled[label][2]}")
            for row, label in confused
        ]
        wrong += [(*labelled[row][:2], f"missed: {labelled[row][2]}") for row in missed]
        wrong += [(*events[row][:2], f"false alarm: {events[row][2]}") for row in false_alarms]
        return wrong[:1] if item.is_clip and len(labelled) < 2 else sorted(wrong)

    def _labelled(self, spans: list[Span]) -> list[Span]:
        names = {name for _, _, name in spans} - {UNSEEN}
        wanted = set(self.spec.classes) or names - background_among(names, self._are_clips, has_gaps=True)
        return [span for span in spans if span[2] in wanted]

    def _truth(self, item: Item, labelled: list[Span], unknown: Spans) -> Truth:
        kinds = [self.names.index(name) + 1 if self.spec.classes else 1 for _, _, name in labelled]
        known = item.count - int(np.diff(unknown).sum())
        return Truth(
            spans_of(labelled), np.array(kinds, int), unknown, known, 1e-9 if item.is_clip else LEAST_IOU
        )

    def scores(self, item: Item, start: int, end: int, columns: int) -> Floats | None:
        """Return the highest score by column and class, where 1 is the threshold; or None if far too many."""
        block, rows = self.spec.block, self._inputs[item][1]
        start = min(int(np.searchsorted(rows, start)), len(rows) - 1)
        end = max(int(np.searchsorted(rows, end)), start + 1)
        size = -(-_TILE // block) * block
        tiles = range(start // size, -(-end // size))
        if len(tiles) > _MOST_TILES or len(rows) < block:
            return None
        scores = np.concatenate([self._tile(item, tile * size, size) for tile in tiles])
        edges = (np.linspace(start, end, columns, endpoint=False).astype(int) - tiles[0] * size) // block
        scores = scores[: (end - 1 - tiles[0] * size) // block + 1]
        return np.asarray(np.fmax.reduceat(scores, np.minimum(edges, len(scores) - 1)))

    def _tile_anew(self, item: Item, first: int, size: int) -> Floats:
        """Half a tile before it lets the filters settle, and a quarter after it serves their look-ahead."""
        block, recording = self.spec.block, self._inputs[item][0]
        lead = min(first, size // 2 // block * block)
        values = recording.values[first - lead : first + size + size // 4]
        if len(recording.values) <= size:
            wider, lead = with_margin(self._artifact, recording)
            values = wider.values
        y = preprocess(replace(recording, values=values, lines=None), self.spec, self._mu)[1]
        by_class = y.reshape(len(y), len(self.names), -1).max(2) if self.spec.classes else y[:, None]
        is_two_sided = self.spec.sign == "both" and not (self.spec.classes or self.spec.rectify)
        scores = np.full((size // block, len(self.names)), np.nan)
        kept = by_class[lead // block :][: len(scores)] / (self._mu or 1) ** 0.5
        scores[: len(kept)] = abs(kept) if is_two_sided else kept
        return scores
