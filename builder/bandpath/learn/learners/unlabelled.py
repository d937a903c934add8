"""With no labels: offers the ways to listen whose events stay the same when the threshold moves."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...artifact.build import build
from ...artifact.running.detection import preprocess
from ...artifact.spec.settings import FRONT_KEYS, make_spec
from ...artifact.stored import open_artifact
from ...common.errors import warn
from ...common.progress import tracked
from ..budget import Settings
from ..dataset import Dataset
from ..features.measures import Listener, Measure
from ..metrics import Spans, spans_of
from ..models.stability import Choice, ranked
from ..proposal import Proposal, Request
from ..report import channel_names, counted, duration
from ..thresholds import quiet_thresholds, rough_mu
from ..validate import events_of

_FEWEST_BLOCKS = 40


def propose(dataset: Dataset, request: Request) -> list[Proposal]:
    """Recordings that are known to be background only set the threshold, unless there are no others."""
    pinned = dict(request.pinned)
    active = replace(dataset, items=[item for item in dataset.items if not item.truth.known] or dataset.items)

    def spans_for(settings: Settings) -> list[Spans]:
        return list(map(spans_of, events_of(open_artifact(build(**settings | pinned)), active)))

    choices = ranked(_measures(active, request), pinned, request.event_length, spans_for)
    for choice in choices:
        choice.events = spans_for(choice.settings)
    choices = [choice for choice in choices if choice.count] or choices
    if not choices:
        raise ValueError(
            f"found no event in {active.items[0].recording.name}: it is too short, or all but constant"
        )
    if request.choice > len(choices):
        raise ValueError(f"there is no choice {request.choice}: this recording has {len(choices)}")
    chosen = choices[request.choice - 1]
    reasons = [_described(place, choice, dataset.rate) for place, choice in enumerate(choices, 1)]
    reasons.append(
        f"This spec has choice {request.choice}." + " --choice writes another." * (len(choices) > 1)
    )
    proposal = Proposal(chosen.settings, reasons=reasons, offered=[choice.events for choice in choices])
    if request.budget.false_alarms:
        least = chosen.settings["mu"] / 16
        return [replace(proposal, thresholds=quiet_thresholds(chosen.settings, dataset, request, least))]
    if not chosen.stands_out:
        advice = "--labels" if request.event_length else "--event-length, or --labels"
        warn(f"could not find plain events: these come and go as the threshold moves. Give {advice}")
    return [proposal]


def _measures(dataset: Dataset, request: Request) -> Iterator[Measure]:
    recordings = [item.recording for item in dataset.items]
    if request.pinned.keys() & FRONT_KEYS:
        spec = make_spec(request.pinned)
        usable = [each for each in recordings if len(each.values) >= spec.block]
        mu = rough_mu(spec, usable)
        series = [preprocess(each, spec, mu)[1] for each in usable]
        rests = (0.0,) if "level" in request.pinned or spec.baseline else ()
        if spec.sign == "negative" or rests:
            series = [-each if spec.sign == "negative" else np.abs(each) for each in series]
            rests = (0.0,)
        given = {"block": spec.block, "sign": "both" if rests else "positive"}
        yield Measure("the front end that was set", given, series, 1, rests)
        return
    listener = Listener([each.values for each in recordings], channel_names(recordings[0]))
    for block in tracked("listening", _blocks(dataset, request)):
        for measure in listener.measures(block):
            if request.budget.affords(make_spec({**measure.settings, "axes": dataset.axes, "min_run": 3})):
                yield measure


def _blocks(dataset: Dataset, request: Request) -> list[int]:
    if request.block:
        return [request.block]
    longest = min(
        max(len(item.marks) for item in dataset.items) // _FEWEST_BLOCKS, request.budget.longest_block(12)
    )
    if request.event_length:
        longest = min(longest, request.event_length // 4)
    blocks = [2**power for power in range(17) if 2**power <= max(longest, 1)]
    return blocks[-4:] if request.event_length else blocks


def _described(place: int, choice: Choice, rate: float | None) -> str:
    lengths = np.concatenate([np.diff(each)[:, 0] for each in choice.events])
    typical = f", typically {duration(float(np.median(lengths)), rate)} long" if len(lengths) else ""
    block = duration(choice.settings.get("block", 1), rate)
    return f"{place}: {choice.words}, in blocks of {block}: {counted(choice.count, 'event')}{typical}."
