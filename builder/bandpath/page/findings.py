"""A detector's events beside the labels: proposals where nobody has looked, and mistakes elsewhere."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..artifact.running.detection import preprocess, with_margin
from ..artifact.running.expected import warn_of_mismatch
from ..artifact.stored import Artifact
from ..common.arrays import Floats
from ..data.labels import UNSEEN, background_among
from ..data.labels.marks import UNNAMED
from ..data.labels.own import Span
from ..data.recording import Recording
from ..data.recording.names import words_of
from ..learn.dataset import Dataset, Labelled
from ..learn.metrics import LEAST_IOU, Truth, mistakes, spans_of
from ..learn.validate import events_of
from .workspace import Item, Workspace

_TILE = 2**17  # raw samples, whose scores are worked out at once
_MOST_TILES = 4


def _unmarked(recording: Recording) -> Labelled:
    return Labelled(recording, np.zeros(len(recording.values), np.int8), 0)


class Findings:
    def __init__(self, artifact: Artifact, workspace: Workspace) -> None:
        self.spec = spec = artifact.spec
        self._artifact = artifact
        self._mu = artifact.mu(None)
        self._are_clips = workspace.are_clips
        names = workspace.classes()
        self.names = list(spec.classes) or [names[0] if len(names) == 1 else UNNAMED]
        self._inputs = {item: self._input_of(item.recording) for item in workspace.items}
        unmarked = list(map(_unmarked, self._inputs.values()))
        found = events_of(artifact, Dataset(unmarked, spec.classes, workspace.are_clips))
        self.events: dict[Item, list[Span]] = {
            item: [
                (event[0], min(event[1], item.count), event[3] if spec.classes else self.names[0])
                for event in events
            ]
            for item, events in zip(workspace.items, found, strict=True)
        }
        self._tile = lru_cache(64)(self._tile_anew)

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
        events, truth, labelled = self.events[item], *self._truth(item, spans)
        found = spans_of(events)
        kinds = np.array([self.names.index(name) + 1 for _, _, name in events], int)
        false_alarms, missed = mistakes(found, kinds, truth, self.spec.trigger)
        is_marked = np.searchsorted(truth.spans[:, 0], found[:, 1]) > np.searchsorted(
            truth.spans[:, 1], found[:, 0], "right"
        )
        is_open = ~truth.judges(found) & ~is_marked
        wrong = [(*events[row][:2], f"false alarm: {events[row][2]}") for row in false_alarms]
        wrong += [(*labelled[row][:2], f"missed: {labelled[row][2]}") for row in missed]
        return {
            "events": events,
            "proposals": [events[row] for row in np.flatnonzero(is_open)],
            "mistakes": sorted(wrong),
        }

    def _truth(self, item: Item, spans: list[Span]) -> tuple[Truth, list[Span]]:
        names = {name for _, _, name in spans} - {UNSEEN}
        wanted = set(self.spec.classes) or names - background_among(names, self._are_clips)
        labelled = [span for span in spans if span[2] in wanted]
        kinds = [self.names.index(name) + 1 if self.spec.classes else 1 for _, _, name in labelled]
        unknown = spans_of([span for span in spans if span[2] == UNSEEN])
        known = item.count - int(np.diff(unknown).sum())
        least_iou = 1e-9 if item.is_clip else LEAST_IOU
        return Truth(spans_of(labelled), np.array(kinds, int), unknown, known, least_iou), labelled

    def scores(self, item: Item, start: int, end: int, columns: int) -> Floats | None:
        """Return the highest score by column and class, where 1 is the threshold; or None if far too many."""
        block = self.spec.block
        size = -(-_TILE // block) * block
        tiles = range(start // size, -(-end // size))
        if len(tiles) > _MOST_TILES or item.count < block:
            return None
        scores = np.concatenate([self._tile(item, tile * size, size) for tile in tiles])
        edges = (np.linspace(start, end, columns, endpoint=False).astype(int) - tiles[0] * size) // block
        scores = scores[: (end - 1 - tiles[0] * size) // block + 1]
        return np.asarray(np.fmax.reduceat(scores, np.minimum(edges, len(scores) - 1)))

    def _tile_anew(self, item: Item, first: int, size: int) -> Floats:
        """Half a tile before it lets the filters settle, and a quarter after it serves their look-ahead."""
        block, recording = self.spec.block, self._inputs[item]
        lead = min(first, size // 2 // block * block)
        values = recording.values[first - lead : first + size + size // 4]
        if item.count <= size:
            wider, lead = with_margin(self._artifact, recording)
            values = wider.values
        y = preprocess(replace(recording, values=values, lines=None), self.spec, self._mu)[1]
        by_class = y.reshape(len(y), len(self.names), -1).max(2) if self.spec.classes else y[:, None]
        is_two_sided = self.spec.sign == "both" and not (self.spec.classes or self.spec.rectify)
        scores = np.full((size // block, len(self.names)), np.nan)
        own = by_class[lead // block :][: len(scores)] / (self._mu or 1) ** 0.5
        scores[: len(own)] = abs(own) if is_two_sided else own
        return scores
