"""Proposes the preprocessing that brings a recording to rest at zero."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..detection import preprocess
from ..problem.banded import Floats
from ..problem.spec import make_spec
from ..recording import Recording
from .rest import FEWEST_SAMPLES, Rest, measure_rest

_BASELINES = (100, 30)  # time constants to try, in samples


@dataclass
class Proposal:
    """Settings so far, with a plain line for each choice."""

    recording: Recording
    settings: dict[str, Any] = field(default_factory=dict)
    reasons: list[str] = field(default_factory=list)

    def choose(self, reason: str, **settings: Any) -> None:
        self.settings.update({key: short(value) for key, value in settings.items()})
        self.reasons.append(reason)

    def signal(self, mu: float = 0, **trial: Any) -> Floats:
        """Return y before the clip. With mu = 0 the baseline is left out."""
        return preprocess(self.recording, make_spec({**self.settings, **trial}), mu)[1]


def short(value: Any, digits: int = 3) -> Any:
    """Round a measurement, so that a spec is readable and the same on every machine."""
    return float(f"{value:.{digits}g}") if isinstance(value, float) else value


def propose(recording: Recording) -> tuple[Proposal, Rest]:
    """Return the preprocessing, and the rest of the signal that it gives."""
    proposal, (samples, axes) = Proposal(recording), recording.values.shape
    if missing := int((~np.isfinite(recording.values)).any(1).sum()):
        proposal.choose(f"{missing:,} samples are missing: each repeats the one before.", missing="hold")
    if axes > 1:
        proposal.choose(f"The {axes} axes are reduced to their magnitude.", axes=axes)
    rest = measure_rest(proposal.signal())
    if not rest.jitter and not rest.swing:
        raise ValueError(f"{recording.name} is constant nearly everywhere: there is no noise to tune on")

    longest = max(1, samples // (2 * FEWEST_SAMPLES))
    if (rest.oscillates or _shakes(proposal.signal(), rest)) and longest > 1:
        _envelope(proposal, rest, min(longest, _block_for(rest, recording.rate)))
    elif rest.drifts:
        _undrift(proposal, rest, longest)
    rest = measure_rest(proposal.signal())
    if proposal.settings.get("baseline"):
        # The baseline takes the level off, and needs a mu to know an event by.
        rest = measure_rest(proposal.signal((2 * rest.jitter) ** 2))
    elif abs(rest.level) > 0.2 * rest.noise:
        digits = 3 + max(0, int(np.log10(abs(rest.level) / rest.noise))) if rest.noise else 9
        proposal.choose(f"It rests at {rest.level:.4g}, which is taken off as the level.")
        proposal.settings["level"] = short(rest.level, digits)
    return proposal, rest


def _shakes(y: Floats, rest: Rest) -> bool:
    """Say whether a signal whose level wanders, as gravity does, is at times far rougher than at rest."""
    steps = np.abs(np.diff(y))
    roughness = np.median(steps[: len(steps) // 60 * 60].reshape(-1, 60), 1)
    turns = np.diff(np.sign(np.diff(y)))
    rough = np.flatnonzero(roughness > 3 * max(np.quantile(roughness, 0.15), rest.jitter))
    turning = [np.count_nonzero(turns[60 * block :][:60]) for block in rough[:500]]
    return rest.drifts and len(rough) > 0 and bool(np.median(turning) >= 8)


def _block_for(rest: Rest, rate: float | None) -> int:
    """A block spans a few swings, and is long enough for its own noise to be small."""
    return int(np.clip(5 * round(3 * rest.period / 5), 20, max(20, min(200, rate or 200))))


def _envelope(proposal: Proposal, rest: Rest, block: int) -> None:
    if rest.drifts or "axes" in proposal.settings:
        what, settings = "mean absolute change, which ignores its level,", {"envelope": "change"}
    else:
        what, settings = f"RMS about {rest.level:.5g}", {"envelope": "rms"}
        proposal.settings["offset"] = [short(rest.level, 6)]
    proposal.choose(
        f"Activity is an oscillation, so its {what} is taken over blocks of {block}.",
        **settings,
        block=block,
        sign="positive",
    )


def _undrift(proposal: Proposal, rest: Rest, longest: int) -> None:
    """A baseline follows a slow drift. Where the level moves faster than that, only the slope can rest."""
    y = proposal.signal()
    for length in _BASELINES:
        followed = proposal.signal((2 * rest.jitter) ** 2, baseline=length)
        if (np.abs(followed) < 3 * rest.jitter).mean() > 0.7:
            proposal.choose("The resting level drifts, so a baseline follows it.", baseline=length)
            return
    block = min(longest, 4)
    steps = np.diff(y[:: 2 * block])
    rise, fall = np.quantile(steps - np.median(steps), [0.99, 0.01]) * [1, -1]
    sign = "positive" if rise > 1.5 * fall else "negative" if fall > 1.5 * rise else "both"
    kept = {
        "positive": ", and its sharp rises are the events",
        "negative": ", and its sharp falls are the events",
    }
    proposal.choose(
        f"The level never settles, so the slope of means of {block} is taken{kept.get(sign, '')}.",
        **({"envelope": "mean", "block": block} if block > 1 else {}),
        slope=True,
        sign=sign,
    )
