"""Runs the real detector over a dataset for many settings, and works out each front end's y only once."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

import bandpath_rt

from ..artifact.build import build_spec
from ..artifact.running.detection import Event, preprocess
from ..artifact.spec.features import Feature, warm_up_of
from ..artifact.spec.limits import MAX_LAG
from ..artifact.spec.settings import Spec
from ..artifact.stored import open_artifact
from ..common.arrays import Floats
from .dataset import Dataset
from .features import front
from .metrics import AnyScore
from .validate import score_of

# The settings that matter once there is a y.
DECODER_KEYS = (
    *("filter", "k", "lam", "weights", "anchor_start", "min_run", "max_run", "min_gap", "automaton"),
    *("clip", "sign", "join", "min_above", "hold_off", "trigger"),
)
LARGEST_Y = 1e14  # in thresholds: the runtime refuses much more
_FRONT_KEYS = ("missing", "axes", "offset", "scale", "envelope", "block", "slope", "rate", "gains")


def decoder_for(spec: Spec) -> Any:
    """Return a detector that takes the y of a spec, over the root of its mu."""
    decoder = Spec(**{key: getattr(spec, key) for key in (*DECODER_KEYS, "lag")}, window=1, mu=1.0)
    return _detector(decoder)


@lru_cache(maxsize=64)
def _detector(spec: Spec) -> Any:
    return bandpath_rt.detector(build_spec(_roomy(spec)))


def _roomy(spec: Spec) -> Spec:
    """Measuring the paths and the lag that a board needs is most of a build, and the host has room."""
    return replace(spec, paths=64, lag=spec.lag or min(8 * max(spec.min_run, 25), MAX_LAG), max_ram=None)


def events_in(detector: Any, values: Floats) -> list[Event]:
    return [*detector.process(values), *detector.flush()]


def has_shortcut(spec: Spec) -> bool:
    """Say whether a Decoder can work out its y. A baseline, for one, feeds the threshold back into y."""
    return not (spec.baseline or (spec.features and (spec.slope or spec.missing == "zero")))


class Decoder:
    def __init__(self, dataset: Dataset) -> None:
        self.dataset = dataset
        self._plain: Callable[[Spec], list[Floats]] = lru_cache(4)(self._plain_anew)
        self._source: Callable[[Spec, Feature], list[Floats]] = lru_cache(8)(self._source_anew)
        self._term: Callable[[Spec, Feature, int], list[Floats]] = lru_cache(8)(self._term_anew)
        self._sum: Callable[[Spec, tuple[Feature, ...]], list[Floats]] = lru_cache(2)(self._sum_anew)

    def score(self, spec: Spec) -> AnyScore:
        if spec.classes or not has_shortcut(spec):
            return score_of(open_artifact(build_spec(_roomy(spec))), self.dataset)
        decoder = decoder_for(spec)
        root = (spec.mu or 1e-18) ** 0.5
        found = []
        for y in self.signals(spec):
            y = (np.maximum(y, 0) if spec.rectify else y) / root
            events = events_in(decoder, np.clip(y, -LARGEST_Y, LARGEST_Y))
            found.append([(start * spec.block, end * spec.block) for start, end, _ in events])
        return self.dataset.scored(found, spec.trigger)

    def signals(self, spec: Spec) -> list[Floats]:
        """Return each recording's y, before it is rectified or clipped."""
        front_end = Spec(**{key: getattr(spec, key) for key in _FRONT_KEYS})
        if not spec.features:
            return [y - spec.level for y in self._plain(front_end)]
        sums = self._sum(replace(front_end, scale=1.0), spec.features)
        return [np.nan_to_num(spec.scale * each - spec.level) for each in sums]

    def _sum_anew(self, front_end: Spec, features: tuple[Feature, ...]) -> list[Floats]:
        """It is NaN during the warm-up."""
        warm_up = warm_up_of(features, front_end.block, front_end.rate)
        sums = [np.zeros(len(item.marks) // front_end.block) for item in self.dataset.items]
        for feature in features:
            terms = self._term(front_end, replace(feature, weight=1.0), warm_up)
            for total, term in zip(sums, terms, strict=True):
                total[:warm_up] = np.nan
                total[warm_up:] += feature.weight * term
        return sums

    def _term_anew(self, front_end: Spec, feature: Feature, warm_up: int) -> list[Floats]:
        return [front.term_of(feature, source, warm_up) for source in self._source(front_end, feature.source)]

    def _plain_anew(self, front_end: Spec) -> list[Floats]:
        return [
            preprocess(item.recording, front_end, 0)[1] if len(item.marks) >= front_end.block else np.zeros(0)
            for item in self.dataset.items
        ]

    def _source_anew(self, front_end: Spec, source: Feature) -> list[Floats]:
        return [front.source_of(front_end, source, item.values) for item in self.dataset.items]
