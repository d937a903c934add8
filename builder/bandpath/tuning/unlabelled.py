"""Chooses settings with no labels: mu comes from the noise, or from a false-alarm budget."""

import math
import re
import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ..artifact.build import build
from ..artifact.stored import open_artifact
from ..detection import run_detector
from ..errors import BandpathWarning, refuse_unknown, warn
from ..problem.spec import KEYS, make_spec
from ..problem.units import SECONDS
from ..progress import tracked
from ..recording import Recording
from . import words
from .budget import Budget, within
from .preprocessing import Proposal, propose, short
from .rest import Rest
from .scores import spans_of


def tune_unlabelled(
    recordings: list[Recording],
    pinned: Mapping[str, Any],
    budget: Budget,
    length: int | None = None,
    false_alarms: str | None = None,
    quiet: Recording | None = None,
) -> tuple[dict[str, Any], list[str]]:
    """Return settings, and the reasons.

    length is a typical event's in raw samples; `quiet` holds no events.
    """
    refuse_unknown(pinned, KEYS)
    allowed = None if false_alarms is None else _events_a_second(false_alarms)
    recording = replace(
        recordings[0], values=np.concatenate([each.values for each in recordings]), lines=None
    )
    proposal, rest = propose(recording, length, pinned)
    if rest.noise:
        _for_noise(proposal, length)
    else:
        proposal.choose("With no noise to smooth away, every stretch that stands out is an event.", lam=0.0)
        proposal.settings["join"] = (length or 0) // 4
    if allowed is None:
        _from_noise(proposal, rest)
    else:
        _from_budget(proposal, rest, allowed, quiet or recording)
    if length and allowed is None and rest.noise:
        _between_rest_and_activity(proposal)
    if not (length or "join" in pinned or allowed) and rest.noise:
        _warn_of_fragments(proposal)
    settings = _fitted(proposal.settings | dict(pinned), budget)
    artifact = open_artifact(build(**settings))
    spans = spans_of(run_detector(artifact, recording)[0])
    share = np.diff(spans).sum() / len(recording.values)
    if allowed is None and (not len(spans) or share > 0.7):
        found = f"events that fill {share:.0%} of the recording" if len(spans) else "no event"
        warn(f"could not find plain events: these settings give {found}. Give --event-length, or --labels")
    result = f"That gives {words.counted(len(spans), 'event')}, with {share:.0%} of the samples active."
    return settings, [*proposal.reasons, words.cost(artifact), result]


def _for_noise(proposal: Proposal, length: int | None) -> None:
    blocks = length / make_spec(proposal.settings).block if length else 16
    run = min(5, max(1, round(blocks / 2)))
    proposal.choose(
        f"First differences with lam = 2 and runs of {run} or more suit most sensors; labels "
        "could refine that.",
        lam=2.0,
        min_run=run,
    )
    above = (run + 1) // 2
    proposal.choose(
        f"y is clipped at 2 sqrt(mu), and an event needs {above} samples above sqrt(mu), so that "
        "a spike is none.",
        clip=2.0,
        min_above=above,
        join=round(blocks / 4) if length else 2,
    )


def _between_rest_and_activity(proposal: Proposal) -> None:
    """Over long blocks the noise is slight, and small fidgets would be events."""
    root = proposal.settings["mu"] ** 0.5
    sizes = np.abs(proposal.signal(proposal.settings["mu"]))
    if (sizes > root).any() and (higher := float(np.median(sizes[sizes > root])) / 3) > root:
        proposal.choose(
            "mu is then raised, so that sqrt(mu) is a third of the activity's size.", mu=higher**2
        )


def _warn_of_fragments(proposal: Proposal) -> None:
    """Most events should not be far shorter than those that fill most of the active time."""
    spec = make_spec(proposal.settings)
    spans = (
        spans_of(run_detector(open_artifact(build(**proposal.settings)), proposal.recording)[0]) // spec.block
    )
    lengths = np.diff(spans)[:, 0]
    if len(lengths) < 20:
        return
    typical = np.sort(lengths)[np.searchsorted(np.cumsum(np.sort(lengths)), lengths.sum() / 2)]
    if np.median(lengths) < typical / 4:
        warn(
            f"the {len(spans):,} events differ much in length, so many may be fragments or noise: "
            "give --event-length, or --labels"
        )


def _fitted(settings: dict[str, Any], budget: Budget) -> dict[str, Any]:
    try:
        return within(settings, budget)
    except ValueError as error:
        if not budget.ram:
            raise ValueError(f"found no detector within the budget: {error}") from None
    # Windows are short of code that a detector needs, so they may still fit.
    settings = {**within(settings, replace(budget, ram=None)), "max_ram": budget.ram}
    for window in (200, 100, 50, 20):
        with warnings.catch_warnings(), suppress(ValueError, BandpathWarning):
            warnings.simplefilter("error", BandpathWarning)
            build(**settings | {"window": window})
            break
    warn(
        f"only windows of {window} fit in {budget.ram:,} bytes: the detector needs more, unless "
        "its code is frozen"
    )
    return settings | {"window": window}


def _noise(proposal: Proposal, rest: Rest) -> float:
    """A rest that never moves, such as exact zeros, leaves only the size of the activity to go by."""
    if rest.noise:
        return rest.noise
    sizes = np.abs(proposal.signal())
    least, most = np.quantile(sizes[sizes > 0], [0.05, 0.95])
    return float(max(least / 4, most / 200))


def _from_noise(proposal: Proposal, rest: Rest) -> None:
    sigma = _noise(proposal, rest)
    proposal.choose(
        f"The quietest stretches have noise {sigma:.3g}, and mu is 4 times its square."
        if rest.noise
        else f"A sample counts from {2 * sigma:.3g} on, which is sqrt(mu).",
        mu=4 * sigma**2,
    )
    creep = abs(proposal.settings.get("level", 0)) if proposal.settings.get("slope") else 0
    if creep > sigma:
        proposal.choose(
            "mu is then raised, so that merely standing still is no event.", mu=(creep + sigma) ** 2
        )


def _events_a_second(budget: str) -> float:
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+) *(?:(?:/|per|an?) *([a-z]+))?", budget.strip().lower())
    if not match or (match[2] or "hour") not in SECONDS or not float(match[1]):
        raise ValueError(f"a false-alarm budget is a positive rate such as 1/hour or 3/day, not {budget!r}")
    return float(match[1]) / SECONDS[match[2] or "hour"]


def _from_budget(proposal: Proposal, rest: Rest, budget: float, quiet: Recording) -> None:
    rate = quiet.rate or proposal.recording.rate
    if not rate:
        raise ValueError("a false-alarm budget needs the sampling rate: give --rate")
    seconds = len(quiet.values) / rate
    allowed = math.floor(budget * seconds)
    artifact = open_artifact(build(**proposal.settings))
    # From above, since a mu low enough to join everything into one event would also pass.
    top = float(np.abs(Proposal(quiet, proposal.settings).signal()).max()) ** 2
    floor = _noise(proposal, rest) ** 2
    mu = short(max(top, floor) * 1.01)
    count = 0
    for step in tracked("trying mu", range(1, 200)):
        lower = short(max(top, floor) * 0.85**step)
        if lower < floor or (found := len(run_detector(artifact, quiet, lower)[0])) > allowed:
            break
        mu = lower
        count = found
    proposal.choose(
        f"mu = {mu:g} is the lowest that stays within the budget: "
        f"{count} event(s) in {seconds / 60:.3g} quiet minutes.",
        mu=mu,
    )
    if budget * seconds < 3:  # with no event seen, the rate may still be 3 in that time, at 95% confidence
        warn(
            f"the quiet recording is too short to support this budget: it lasts {seconds / 3600:.3g} hours, "
            f"and {3 / budget / 3600:.3g} are needed"
        )
