"""Ranks the ways to listen to a recording that has no labels, by running the real detector with each.

Real events stay the same when the threshold moves, and noise does not. So each measure is tried at a ladder
of thresholds, and a rung is worth how well the events of its two neighbours agree.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...artifact.spec.settings import make_spec
from ...common.arrays import Floats
from ..decoder import DECODER_KEYS, LARGEST_Y, decoder_for, events_in
from ..features.measures import Measure
from ..metrics import Spans, Truth, paired, ratio, spans_of
from ..rounding import resolved, short

_STEP = 2**0.5  # from one threshold to the next
_RUNGS = 20
_MOST_CHOICES = 4
_LOOKED_AT = 80  # of the best, for those that differ
_EXCERPTS = 8  # of a series that has more than so many times so many blocks
_EXCERPT = 2500
_ALIKE = 0.6  # two choices whose events agree this well are one
_REPEAT = 0.7
_CLEAR = 0.3  # the rank of events that stand out, unless they are few
_CHANCE_EVENNESS = float(np.exp(-np.euler_gamma))  # of the waits between events that come at random


@dataclass
class Choice:
    words: str
    settings: dict[str, Any]
    rank: float
    plainness: float
    stands_out: bool
    events: list[Spans]  # of each recording, in raw samples; empty until a baseline has really been run

    @property
    def kind(self) -> str:
        """Such as "a high level", whatever the channel."""
        return self.words.partition(" of ")[0]

    @property
    def count(self) -> int:
        return sum(map(len, self.events))


def ranked(
    measures: Iterable[Measure],
    pinned: Mapping[str, Any],
    length: int | None,
    events_of: Callable[[dict[str, Any]], list[Spans]],
) -> list[Choice]:
    """Return the best few that really differ.

    `length` is a typical event's in raw samples, if it is known.
    """
    found = [choice for measure in measures for choice in _best_rungs(measure, pinned, length)]
    found = sorted(found, key=lambda choice: -choice.rank)[:_LOOKED_AT]

    def agreement(ours: Choice, theirs: Choice) -> float:
        for choice in (ours, theirs):
            choice.events = choice.events or events_of(choice.settings)
        return _agreement(ours.events, theirs.events)[0]

    def finest(choice: Choice) -> Choice:
        """Of those that find the same events nearly as surely, short blocks and plain measures
        find their edges best.
        """
        same = [each for each in found if each.rank > 0.7 * choice.rank and agreement(each, choice) == 1]
        return min(same, key=lambda each: (each.settings.get("block", 1), -each.plainness), default=choice)

    choices: list[Choice] = []

    def worth(choice: Choice) -> float:
        """A kind of measure that is not yet on offer is worth more than one that is."""
        return choice.rank * _REPEAT ** sum(each.kind == choice.kind for each in choices)

    left = list(found)
    while left and len(choices) < _MOST_CHOICES:
        left.sort(key=worth)
        choice = left.pop()
        if all(agreement(choice, each) < _ALIKE for each in choices):
            choices.append(choice)
    return [finest(choice) for choice in choices]


def _best_rungs(measure: Measure, pinned: Mapping[str, Any], length: int | None) -> Iterator[Choice]:
    values = np.concatenate(measure.series)
    is_whole = len(values) <= _EXCERPTS * _EXCERPT
    # Each excerpt lies around the highest value of its part, so that rare events are among them.
    series = measure.series if is_whole else [_excerpt(part) for part in np.array_split(values, _EXCERPTS)]
    problems: list[dict[str, Any]] = [{"lam": 1.0, "min_run": 3, "clip": 2.0}]
    # Pulses may be too short to smooth.
    if measure.block == 1 and len(measure.settings.get("features", ())) < 2:
        problems.append({"lam": 0.0, "clip": 2.0})
    given = {key: pinned[key] for key in DECODER_KEYS if key in pinned}
    for level in measure.rests or _rests(values) if len(values) >= 12 else ():
        above = [np.maximum(each - level, 0) for each in series]
        for problem in problems:
            detect = _detecting(problem | given, pinned.get("rate"), measure.block)
            thresholds, ladder = _ladder(above, detect)
            ranks = [
                _rank(ladder, i, above, length and length / measure.block) for i in range(1, len(ladder) - 1)
            ]
            if not any(ranks):
                continue
            rung = 1 + int(np.argmax(ranks))
            settings = measure.settings | problem | {"mu": short(thresholds[rung] ** 2)}
            settings["level"] = resolved(level, thresholds[rung])
            if "features" in settings:
                settings["rectify"] = True
            else:
                settings.setdefault("sign", "positive")
            events = ladder[rung]
            whole = above if is_whole else [np.maximum(each - level, 0) for each in measure.series]
            if not is_whole:
                events = [detect(y / thresholds[rung]) for y in whole]
            rank = ranks[rung - 1] * _scatter(events, whole) * measure.plainness
            raw = [] if "baseline" in settings else [each * measure.block for each in events]
            counts = [sum(map(len, each)) for each in ladder]
            stands_out = rank >= _CLEAR or counts.count(counts[rung]) > _RUNGS / 2
            yield Choice(measure.words, settings, rank, measure.plainness, stands_out, raw)


def _excerpt(part: Floats) -> Floats:
    first = int(np.clip(part.argmax() - _EXCERPT // 2, 0, len(part) - _EXCERPT))
    return part[first : first + _EXCERPT]


def _rests(values: Floats) -> list[float]:
    """Return where the signal may rest: where it is densest, and a low value if that is far from there."""
    ordered = np.sort(values[:: len(values) // 20_000 + 1])
    width = len(ordered) // 4
    first = int(np.argmin(ordered[width:] - ordered[:-width]))
    densest = float(ordered[first + width // 2])
    low = float(ordered[len(ordered) // 8])
    is_far = densest - low > 6 * (ordered[first + width] - ordered[first])
    return [densest, low] if is_far else [densest]


def _detecting(problem: Mapping[str, Any], rate: float | None, block: int) -> Callable[[Floats], Spans]:
    """Return what finds the events, in blocks, of a series that is scaled to a threshold of 1."""
    decoder = decoder_for(make_spec({**problem, "sign": "both", "rate": rate and rate / block}))
    return lambda y: spans_of(events_in(decoder, np.minimum(y, LARGEST_Y)))


def _ladder(above: list[Floats], detect: Callable[[Floats], Spans]) -> tuple[list[float], list[list[Spans]]]:
    """Return thresholds from the top down, and at each the events of each recording."""
    sizes = np.concatenate(above)
    threshold = float(np.partition(sizes, -3)[-3])
    least = float(np.quantile(sizes, 0.35))  # below this, most of the signal would be an event
    thresholds: list[float] = []
    ladder = []
    while threshold > least and len(thresholds) < _RUNGS:
        thresholds.append(threshold)
        ladder.append([detect(y / threshold) for y in above])
        if len(thresholds) > 2 and _is_noise(ladder[-2], ladder[-1], len(sizes)):
            break
        threshold /= _STEP
    return thresholds, ladder


def _is_noise(higher: list[Spans], lower: list[Spans], blocks: int) -> bool:
    """Say whether events are everywhere, and still growing in number. Lower thresholds are then no use."""
    count = sum(map(len, lower))
    return count > max(blocks / 60, 1.3 * sum(map(len, higher)))


def _agreement(ours: list[Spans], theirs: list[Spans]) -> tuple[float, float]:
    """Return the event F1 and the sample F1 of one set of events against another."""
    hits = shared = 0
    for a, b in zip(ours, theirs, strict=True):
        if len(a) and len(b):
            pairs = paired(a, Truth(b, b[:, 0], b[:0], 0))
            hits += len(pairs.found)
            shared += pairs.shared
    both = np.concatenate([*ours, *theirs])
    return ratio(2 * hits, len(both), 0), ratio(2 * shared, int(both[:, 1].sum() - both[:, 0].sum()), 0)


def _rank(ladder: list[list[Spans]], rung: int, above: list[Floats], length: float | None) -> float:
    higher, events, lower = ladder[rung - 1 : rung + 2]
    lengths = np.concatenate([np.diff(each)[:, 0] for each in events])
    if not len(lengths) or lengths.sum() > 0.75 * sum(map(len, above)):
        return 0
    same_events, same_samples = _agreement(higher, lower)
    # Chance gives a few events, or short ones, more easily than many or long ones.
    evidence = len(lengths) / (len(lengths) + 3) * np.median(lengths) / (np.median(lengths) + 1)
    # Flickers among long events are noise, and brief gaps among long ones cut events into fragments.
    evenness = _evenness(lengths) * _evenness(_gaps(events)) ** 0.3
    rank = same_events * same_samples**0.5 * evidence * evenness
    # An event that is dead flat among lively ones is a sensor that is stuck.
    middles = [each.sum(1) // 2 for each in events]
    flat = np.concatenate([y[at] == y[at - 1] for y, at in zip(above, middles, strict=True)]).mean()
    if flat < 0.5:
        rank *= 1 - flat
    if length:
        rank /= 1 + np.log(np.median(lengths) / length) ** 2
    return float(rank)


def _scatter(events: list[Spans], above: list[Floats]) -> float:
    """Under 1 where events come in closer clumps than by chance, as the swings inside one burst do."""
    periods = np.concatenate([np.diff(each[:, 0]) for each in events])
    # The pieces of a lone burst may be even. They are known by the small part of the signal that they span.
    spread = max(
        4 * np.ptp(spans) / len(y) if len(spans) > 1 and _are_pieces(spans, y) else min(len(spans), 1)
        for spans, y in zip(events, above, strict=True)
    )
    return min(_evenness(periods) / _CHANCE_EVENNESS, float(spread), 1)


def _are_pieces(spans: Spans, y: Floats) -> bool:
    """Say whether y is mostly exactly still, while the gaps between events are brief or not still."""
    gaps = spans.ravel()[1:-1].reshape(-1, 2)
    is_brief = np.median(np.diff(gaps)) < max(np.median(np.diff(spans)), 5)
    return bool((y == 0).mean() > 0.75 and (is_brief or np.median(np.diff(np.r_[0, np.cumsum(y)][gaps])) > 0))


def _gaps(events: list[Spans]) -> Spans:
    return np.concatenate([each[1:, 0] - each[:-1, 1] for each in events])


def _evenness(lengths: Spans) -> float:
    """The geometric mean over the plain one: 1 where all are equal."""
    return float(np.exp(np.log(lengths).mean()) / lengths.mean()) if len(lengths) else 1
