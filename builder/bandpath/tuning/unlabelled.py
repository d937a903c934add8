"""Chooses settings with no labels: from the ways to listen that choices.py ranks, or from a
healthy recording.
"""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..artifact.build import build
from ..artifact.stored import open_artifact
from ..detection import preprocess, run_detector
from ..errors import BandpathWarning, refuse_unknown, warn
from ..problem.spec import FRONT_KEYS, KEYS, make_spec
from ..progress import tracked
from ..recording import Recording
from . import words
from .budget import Budget, TooLittleRam, cost_of, pinned_block, within
from .choices import Choice, ranked
from .healthy import lowest_mu, watching
from .measures import Listener, Measure
from .scores import Spans, spans_of

_FEWEST_BLOCKS = 40
_LEAST_DELAY = 12  # blocks
_PLAIN = 0.3  # the rank of events that stand out plainly


@dataclass(frozen=True)
class Offer:
    settings: dict[str, Any]
    reasons: list[str]
    choices: list[Choice]


def tune_unlabelled(
    recordings: list[Recording],
    pinned: Mapping[str, Any],
    budget: Budget,
    length: int | None = None,
    quiet: Recording | None = None,
    number: int = 1,
) -> Offer:
    """length is a typical event's in raw samples; `quiet` holds no events; number picks a choice, from 1."""
    refuse_unknown(pinned, KEYS)
    if budget.false_alarms and not quiet and not pinned.keys() & FRONT_KEYS:
        return _healthy(recordings, pinned, budget)

    def events_of(settings: dict[str, Any]) -> list[Spans]:
        artifact = open_artifact(build(**settings | dict(pinned)))
        long_enough = (each if len(each.values) >= artifact.spec.block else None for each in recordings)
        return [spans_of(run_detector(artifact, each)[0] if each else []) for each in long_enough]

    choices = ranked(_measures(recordings, pinned, budget, length), pinned, length, events_of)
    if not choices:
        raise ValueError(f"found no event in {recordings[0].name}: it is too short, or all but constant")
    if number > len(choices):
        raise ValueError(f"there is no choice {number}: this recording has {len(choices)}")
    for choice in choices:
        choice.events = events_of(choice.settings)
    chosen = choices[number - 1]
    settings = chosen.settings | dict(pinned)
    reasons = [_described(place, choice, recordings[0].rate) for place, choice in enumerate(choices, 1)]
    reasons.append(f"This spec has choice {number}." + (" --choice writes another." if choices[1:] else ""))
    if budget.false_alarms and "mu" not in pinned:
        settings["mu"], reason = lowest_mu(
            settings, [quiet] if quiet else recordings, budget.false_alarms, settings["mu"] / 16
        )
        reasons.append(reason)
    elif chosen.rank < _PLAIN:
        advice = "--labels" if length else "--event-length, or --labels"
        warn(f"could not find plain events: these come and go as the threshold moves. Give {advice}")
    settings = _fitted(settings, budget)
    return Offer(settings, [*reasons, words.cost(open_artifact(build(**settings)))], choices)


def _measures(
    recordings: list[Recording], pinned: Mapping[str, Any], budget: Budget, length: int | None
) -> Iterator[Measure]:
    if pinned.keys() & FRONT_KEYS:
        spec = make_spec(pinned)
        usable = [each for each in recordings if len(each.values) >= spec.block]
        # A baseline knows an event by mu. For these trials it goes by the steps between neighbours.
        rough = 2 * float(np.median(np.abs(np.diff(preprocess(recordings[0], spec, 0)[1]))))
        series = [preprocess(each, spec, spec.mu or rough**2)[1] for each in usable]
        rests = (0.0,) if "level" in pinned or spec.baseline else ()
        if spec.sign == "negative" or rests:
            series = [-each if spec.sign == "negative" else np.abs(each) for each in series]
            rests = (0.0,)
        given = {"block": spec.block, "sign": "both" if rests else "positive"}
        yield Measure("the front end that was set", given, series, 1, rests)
        return
    listener = Listener([each.values for each in recordings], words.channel_names(recordings[0]))
    for block in tracked("listening", _blocks(recordings, pinned, budget, length)):
        for measure in listener.measures(block):
            if budget.allows(cost_of(make_spec({**measure.settings, "axes": pinned["axes"], "min_run": 3}))):
                yield measure


def _blocks(
    recordings: list[Recording], pinned: Mapping[str, Any], budget: Budget, length: int | None
) -> list[int]:
    if "block" in pinned:
        return [pinned_block(pinned)]
    longest = max(len(each.values) for each in recordings) // _FEWEST_BLOCKS
    if budget.delay:
        longest = min(longest, budget.delay // _LEAST_DELAY)
    if length:
        longest = min(longest, length // 4)
    blocks = [2**power for power in range(17) if 2**power <= max(longest, 1)]
    return blocks[-4:] if length else blocks


def _described(place: int, choice: Choice, rate: float | None) -> str:
    lengths = np.concatenate([np.diff(each)[:, 0] for each in choice.events])
    typical = f", typically {words.duration(float(np.median(lengths)), rate)} long" if len(lengths) else ""
    block = words.duration(choice.settings.get("block", 1), rate)
    return f"{place}: {choice.words}, in blocks of {block}: {words.counted(choice.count, 'event')}{typical}."


def _healthy(recordings: list[Recording], pinned: Mapping[str, Any], budget: Budget) -> Offer:
    assert budget.false_alarms
    most_block = max(budget.delay // _LEAST_DELAY, 1) if budget.delay else 10**6
    settings = watching(recordings, pinned, most_block) | dict(pinned)
    brief = words.duration(3 * make_spec(settings).block, recordings[0].rate)
    reasons = [
        "The recording is taken as healthy. It watches each channel's level and loudness, both ways.",
        f"It cannot see a change shorter than about {brief}, a change of pitch at the same loudness, "
        "or channels that disagree while each stays in its own usual range.",
    ]
    if "mu" not in pinned:
        settings["mu"], reason = lowest_mu(settings, recordings, budget.false_alarms, 0.01)
        reasons.append(reason)
    settings = _fitted(settings, budget)
    return Offer(settings, [*reasons, words.cost(open_artifact(build(**settings)))], [])


def _fitted(settings: dict[str, Any], budget: Budget) -> dict[str, Any]:
    try:
        return within(settings, budget)
    except TooLittleRam as error:
        shortage = error
    except ValueError as error:
        raise ValueError(f"found no detector within the budget: {error}") from None
    # Windows do without code that a detector needs, so they may still fit.
    settings = {**within(settings, replace(budget, ram=None)), "max_ram": budget.ram}
    for window in (200, 100, 50, 20):
        with warnings.catch_warnings(), suppress(ValueError, BandpathWarning):
            warnings.simplefilter("error", BandpathWarning)
            build(**settings | {"window": window})
            break
    else:
        raise ValueError(f"found no detector within the budget: {shortage}")
    warn(f"only windows of {window} fit, and no detector: {shortage}")
    return settings | {"window": window}
