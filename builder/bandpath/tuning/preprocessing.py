"""Proposes the preprocessing that brings a recording to rest at zero."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

import numpy as np

from ..detection import preprocess
from ..errors import warn
from ..problem.banded import Floats
from ..problem.spec import SIGNS, make_spec
from ..recording import Recording
from .rest import BLOCK, FEWEST_SAMPLES, Rest, measure_rest
from .scores import runs_of
from .stuck import without_stuck

T = TypeVar("T")
FRONT_KEYS = ("features", "envelope", "slope", "baseline", "offset", "scale", "level", "gains", "rectify")
# To try in turn. On a steep drift a baseline falls behind in each event, and must soon start afresh.
_BASELINES = ({"baseline": 100}, {"baseline": 30}, {"baseline": 16, "recover": 150})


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


def short(value: T, digits: int = 3) -> T:
    """Round a measurement, so that a spec is readable and the same on every machine."""
    return cast("T", float(f"{value:.{digits}g}")) if isinstance(value, float) else value


def propose(
    recording: Recording, length: int | None = None, pinned: Mapping[str, Any] | None = None
) -> tuple[Proposal, Rest]:
    """Return the preprocessing, and the rest of the signal that it gives. length is a typical event's."""
    pinned = pinned or {}
    live = without_stuck(recording.values)
    proposal = Proposal(replace(recording, values=live.values, lines=None))
    samples, axes = live.values.shape
    if missing := int((~np.isfinite(recording.values)).any(1).sum()):
        proposal.choose(f"{missing:,} samples are missing: each repeats the one before.", missing="hold")
    if axes > 1:
        proposal.choose(f"The {axes} axes are reduced to their magnitude.", axes=axes)
    if live.constant is not None and not pinned.keys() & FRONT_KEYS:
        proposal.choose(f"At rest it is exactly {', '.join(f'{value:g}' for value in live.constant)}.")
        proposal.settings |= {"offset": live.constant.tolist()} if live.constant.any() else {}
        return proposal, Rest(0, 0, 0, 0, 0, 0, 0)
    rest = measure_rest(proposal.signal())
    if not (rest.jitter or rest.swing or live.step):
        raise ValueError(f"{recording.name} is constant nearly everywhere: there is no noise to tune on")

    longest = max(1, samples // (2 * FEWEST_SAMPLES))
    wanted = min(max(length // 16, 1), max(samples // FEWEST_SAMPLES, 1)) if length else None
    wanted = pinned.get("block", wanted)
    if pinned.keys() & FRONT_KEYS:
        proposal.settings |= pinned
    elif gains := _unlike_gains(live.values):
        _weigh_axes(proposal, gains, wanted, longest)
    elif (rest.oscillates or _shakes(proposal.signal(), rest) or _axes_oscillate(live.values)) and (
        wanted or longest
    ) != 1:
        block = wanted or min(longest, _block_for(proposal.signal(), rest, recording.rate))
        _envelope(proposal, rest, block, live.stuck is not None)
    else:
        if rest.drifts or _drifts_slowly(proposal.signal(), rest):
            _undrift(proposal, rest, longest, wanted)
        # Means would shrink the noise below what a baseline lags by.
        if wanted not in (None, 1) and not proposal.settings.keys() & {"baseline", "slope"}:
            proposal.choose(f"Means of {wanted} suit events of that length.", envelope="mean", block=wanted)
    proposal.settings |= {"rate": pinned["rate"]} if "rate" in pinned else {}
    event = length and length / make_spec(proposal.settings).block
    rest = measure_rest(proposal.signal(), event)
    if proposal.settings.get("baseline"):
        # The baseline takes the level off, and needs a mu to know an event by.
        followed = measure_rest(proposal.signal((3 * rest.jitter) ** 2), event)
        rest = replace(followed, noise=max(followed.noise, abs(followed.level) + followed.jitter))
    elif abs(rest.level) > 0.2 * rest.noise and "level" not in pinned:
        proposal.choose(f"It rests at {rest.level:.4g}, which is taken off as the level.")
        proposal.settings["level"] = _resolved(rest.level, rest.noise)
    if live.step and proposal.settings.get("block", 1) == 1:
        rest = replace(rest, noise=max(rest.noise, live.step / 2))
    if live.stuck is not None:
        _mind_stuck(proposal, recording, live.stuck, rest)
    return proposal, rest


def _resolved(value: float, noise: float) -> float:
    """Round a level to a hundredth of the noise."""
    digits = 3 + max(0, int(np.log10(max(abs(value) / noise, 1)))) if noise else 12
    return float(short(value, digits))


def _mind_stuck(proposal: Proposal, recording: Recording, stuck: Floats, rest: Rest) -> None:
    """Where a stuck sensor would be an event, keep to the other sign if the real events have it."""
    count = len(recording.values) - len(proposal.recording.values)
    proposal.choose(f"For {count:,} samples it is stuck at {stuck[0]:g}, which is not taken for the rest.")
    y = proposal.signal(4 * rest.noise**2)
    there = replace(recording, values=np.tile(stuck, (3 * make_spec(proposal.settings).block, 1)), lines=None)
    stuck_y = Proposal(there, proposal.settings).signal()[-1]
    side = np.sign(stuck_y) if abs(stuck_y) > 2 * rest.noise else 0
    if (
        side
        and "sign" not in proposal.settings
        and (side * y > 4 * rest.noise).sum() < (-side * y > 4 * rest.noise).sum() / 10
    ):
        proposal.choose(
            "Events keep to the other side of the rest.", sign="negative" if side > 0 else "positive"
        )
    if proposal.settings.get("baseline") or side * SIGNS[proposal.settings.get("sign", "both")] >= 0 < abs(
        side
    ):
        warn(f"a sensor that is stuck at {stuck[0]:g} can give false events: log such samples as missing")
    if not proposal.settings.get("baseline"):
        proposal.recording = recording


def _unlike_gains(values: Floats) -> list[float]:
    """Return a gain for each axis if one is so much noisier that it would drown another."""
    noises = np.array([measure_rest(axis).jitter for axis in values.T] if values.shape[1] > 1 else [0])
    if not noises.all() or noises.max() < 4 * noises.min():
        return []
    return [short(float(1 / noise), 2) for noise in noises]


def _weigh_axes(proposal: Proposal, gains: list[float], block: Any, longest: int) -> None:
    rests = [measure_rest(axis) for axis in proposal.recording.values.T]
    feature = {"channels": list(range(1, len(gains) + 1)), "measure": "rms"}
    proposal.reasons[-1] = (
        "The axes differ in their noise, so each is divided by its own before the magnitude is taken."
    )
    proposal.settings |= {
        "offset": [_resolved(rest.level, rest.noise) for rest in rests],
        "gains": gains,
        "features": [feature | ({"difference": True} if any(rest.drifts for rest in rests) else {})],
        "block": block or min(longest, 20 if any(rest.oscillates for rest in rests) else 4),
        "sign": "positive",
    }


def _axes_oscillate(values: Floats) -> bool:
    """Their magnitude would not show it."""
    return values.shape[1] > 1 and all(measure_rest(axis).oscillates for axis in values.T)


def _drifts_slowly(y: Floats, rest: Rest) -> bool:
    """Say whether the lower envelope of a signal, or the upper, moves by more than its noise."""
    parts = np.array_split(y, 6)
    return (
        all(
            np.ptp([np.quantile(part, side) for part in parts]) > 2 * rest.jitter > 0
            for side in (0.2, 0.5, 0.8)
        )
        and len(y) > 600
    )


def _shakes(y: Floats, rest: Rest) -> bool:
    """Say whether a signal whose level wanders, as gravity does, is at times far rougher than at rest."""
    steps = np.abs(np.diff(y))
    roughness = np.median(steps[: len(steps) // 60 * 60].reshape(-1, 60), 1)
    turns = np.diff(np.sign(np.diff(y)))
    rough = np.flatnonzero(roughness > 3 * max(np.quantile(roughness, 0.15), rest.jitter))
    turning = [np.count_nonzero(turns[60 * block :][:60]) for block in rough[:500]]
    return rest.drifts and len(rough) > 0 and bool(np.median(turning) >= 8)


def _block_for(y: Floats, rest: Rest, rate: float | None) -> int:
    """A block spans a few swings, so that its own noise is small; but an event spans several blocks."""
    roughness = np.abs(np.diff(y))[: (len(y) - 1) // BLOCK * BLOCK].reshape(-1, BLOCK).mean(1)
    lengths = BLOCK * np.diff(runs_of(roughness > 3 * np.quantile(roughness, 0.2)))[:, 0]
    typical = np.median(np.repeat(lengths, lengths // BLOCK)) if len(lengths) else np.inf
    block = min(3 * rest.period, typical / 8, rate or 200, 200)
    return max(5 * round(block / 5), BLOCK)


def _envelope(proposal: Proposal, rest: Rest, block: Any, sticks: bool) -> None:
    if rest.drifts or sticks or "axes" in proposal.settings:
        what = "mean absolute change, which ignores its level,"
        settings = {"envelope": "change"}
    else:
        what = f"RMS about {rest.level:.5g}"
        settings = {"envelope": "rms"}
        proposal.settings["offset"] = [_resolved(rest.level, rest.noise)]
    proposal.choose(
        f"Activity is an oscillation, so its {what} is taken over blocks of {block}.",
        **settings,
        block=block,
        sign="positive",
    )


def _undrift(proposal: Proposal, rest: Rest, longest: int, block: Any) -> None:
    """A baseline follows a slow drift. Where the level moves faster than that, only the slope can rest."""
    y = proposal.signal()
    for baseline in _BASELINES:
        followed = proposal.signal((3 * rest.jitter) ** 2, **baseline)
        if (np.abs(followed) < 3 * rest.jitter).mean() > 0.7:
            proposal.choose("The resting level drifts, so a baseline follows it.", **baseline)
            return
    if not rest.drifts:
        return
    block = block if isinstance(block, int) else min(longest, 4)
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
