"""Learns the second look: templates of each class, and the confidence that an event needs."""

from dataclasses import dataclass

import numpy as np

import bandpath_rt

from ...artifact.build import build
from ...artifact.running.detection import events_from
from ...artifact.spec.limits import MAX_LOOK
from ...artifact.spec.look import MARGIN_WEIGHT, STRETCHES, TEMPLATES
from ...artifact.spec.settings import LOOK_KEYS, Spec, make_spec
from ...common.arrays import Floats
from ...common.units import is_sound
from ..budget import Settings
from ..clips import unheard_background
from ..dataset import Dataset, Labelled
from ..features import front
from ..metrics import Integers, paired, spans_of

# A sensor's tilt says nothing of a gesture. Of a sound, the colour and the loudness over time say a little.
_CENTRING, _CENTRING_OF_SOUND = (1.0, 0.0), (0.5, 0.6)
_ENOUGH_EVENTS = 1200
_UNHEARD = 1000  # pieces of made-up background, each of four events' length
_PASSING = 4  # of the events in those
_USUAL = 0.675  # a confidence that few untaught gestures reach
_LOST = 0.1  # of the altered events, which that may cost
_NO_LIKENESS = 0.8  # twice the confidence of those, at which the second look is off
_MOST_LOST = 0.06  # of the clips themselves, which a higher one may cost where background needs that


@dataclass(frozen=True)
class _Found:
    """The network's events in one recording."""

    cells: Floats  # a row for each
    kinds: Integers
    margins: Floats
    lengths: Integers  # in blocks
    are_right: np.ndarray


def blank_look(dataset: Dataset, block: int, outline: int) -> Settings:
    """Return settings that cost as much as the learned ones will."""
    if not outline:
        return {"min_confidence": 0.0}
    return {
        "min_confidence": 0.0,
        "outline": outline,
        "centring": list(_CENTRING_OF_SOUND if is_sound(dataset.rate) else _CENTRING),
        "longest": np.minimum(longest_events(dataset, block), MAX_LOOK).tolist(),
        "templates": [[0] * STRETCHES * outline] * TEMPLATES * len(dataset.classes),
    }


def longest_events(dataset: Dataset, block: int) -> list[int]:
    """Return, for each class, the blocks past which an event is far longer than its examples."""
    lengths = np.diff(dataset.truth.spans)[:, 0] / block
    of_classes = (lengths[dataset.truth.kinds == kind + 1] for kind in range(len(dataset.classes)))
    return [
        int(max(2.5 * np.median(own), 1.3 * np.quantile(own, 0.9))) + 1 if len(own) else 1
        for own in of_classes
    ]


def with_second_look(settings: Settings, scenes: Dataset) -> Settings:
    """Fill in a blank look, from the events that the network finds in scenes."""
    spec = make_spec(settings)
    if not spec.outline:
        return settings
    plain = {key: value for key, value in settings.items() if key not in LOOK_KEYS}
    detector = bandpath_rt.detector(build(**plain, min_confidence=0))
    groups = len({item.group for item in scenes.items})
    copies = _ENOUGH_EVENTS * len(scenes.items) // (groups * scenes.events) + 1
    items = scenes.items[: groups * max(copies, 2)]
    found = [_found(detector, spec, item) for item in items]
    templates = _templates(found, spec)

    # A template is sure to resemble the clips that it was made of, so each group is judged by the others'.
    others = [
        _templates([each for place, each in enumerate(found) if place % groups != group] or found, spec)
        for group in range(groups)
    ]
    right = [
        _confidences(each, others[place % groups], spec)[each.are_right] for place, each in enumerate(found)
    ]
    altered = np.concatenate(right)
    # The less alike a class's examples are, the less a template says, so the limit falls twice as fast.
    least = np.clip(2 * np.quantile(altered, _LOST) - _NO_LIKENESS, 0, _USUAL) if len(altered) else 0.0
    of_clips = np.concatenate(right[:groups])
    if len(spec.classes) > 1 and len(of_clips):  # background that is made of one word would be that word
        examples = [item.values[start:end] for item in items[:groups] for start, end in item.truth.spans]
        unheard = _found(detector, spec, unheard_background(scenes, examples, _UNHEARD))
        highest = np.sort(np.r_[np.zeros(_PASSING + 1), _confidences(unheard, templates, spec)])[
            -1 - _PASSING
        ]
        least = max(least, min(highest, np.quantile(of_clips, _MOST_LOST)))
    rounded = np.round(127 * templates).astype(int).reshape(-1, templates.shape[2])
    return settings | {"templates": rounded.tolist(), "min_confidence": round(float(least), 3)}


def _found(detector: object, spec: Spec, item: Labelled) -> _Found:
    events = events_from(detector, spec, item.recording)
    spans = spans_of(events)
    kinds = np.array([spec.classes.index(event[3]) for event in events], int)
    pairs = paired(spans, item.truth)
    are_right = np.zeros(len(events), bool)
    are_right[pairs.found] = kinds[pairs.found] + 1 == item.truth.kinds[pairs.labelled]
    features = spec.features[: spec.outline]
    limits = np.array([each.limits for each in features])
    outline = np.clip(
        [front.source_of(spec, each, item.values) for each in features], limits[:, :1], limits[:, 1:]
    )
    cells = [_cells(outline[:, start:end], spec.centring) for start, end in spans // spec.block]
    return _Found(
        np.reshape(cells, (len(events), STRETCHES * spec.outline)),
        kinds,
        np.array([event[2] for event in events]),
        np.diff(spans)[:, 0] // spec.block,
        are_right,
    )


def _cells(outline: Floats, centring: tuple[float, ...]) -> Floats:
    """Return an event's, centred and of length 1, as the schema has them."""
    cells = np.repeat(outline, STRETCHES, 1).reshape(len(outline), STRETCHES, -1).mean(2)
    cells -= cells.mean()
    cells -= centring[0] * cells.mean(1, keepdims=True) + centring[1] * cells.mean(0)
    return np.asarray(cells.ravel() / (np.linalg.norm(cells) + 1e-12))


def _templates(found: list[_Found], spec: Spec) -> Floats:
    """Return k-means centres of length 1, by class. A class with no event resembles nothing."""
    from scipy.cluster.vq import kmeans

    cells = np.concatenate([each.cells[each.are_right] for each in found])
    kinds = np.concatenate([each.kinds[each.are_right] for each in found])
    templates = np.zeros((len(spec.classes), TEMPLATES, cells.shape[1]))
    for kind in np.unique(kinds):
        own = cells[kinds == kind]
        centres = kmeans(own, min(TEMPLATES, len(own)), iter=3, seed=0)[0]
        templates[kind] = np.resize(centres, templates.shape[1:])
    return np.asarray(templates / (np.linalg.norm(templates, axis=2, keepdims=True) + 1e-12))


def _confidences(found: _Found, templates: Floats, spec: Spec) -> Floats:
    cosines = np.einsum("ek,etk->et", found.cells, templates[found.kinds]).max(1)
    confidences = (cosines + MARGIN_WEIGHT * found.margins) / (1 + MARGIN_WEIGHT)
    return np.where(found.lengths <= np.take(spec.longest, found.kinds), confidences.clip(0, 1), 0)
