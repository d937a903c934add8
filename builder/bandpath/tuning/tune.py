"""Chooses mu and lam: from the noise, from a false-alarm budget, or from labels."""

import math
import re
from itertools import pairwise, product

import numpy as np

from ..errors import warn
from ..problem.banded import Floats
from ..progress import tracked
from ..recording import Recording
from .preprocessing import Proposal, propose, short
from .rest import Rest
from .scores import Support, event_f1, runs_of, support_f1, support_of
from .trial import Trial

_SECONDS = {"s": 1, "second": 1, "min": 60, "minute": 60, "h": 3600, "hour": 3600, "d": 86400, "day": 86400}
_FOLDS = 4


def tune(
    recording: Recording,
    labels: Floats | None = None,
    false_alarms: str | None = None,
    quiet: Recording | None = None,
) -> Proposal:
    """labels are non-zero inside events, one for each raw sample. `quiet` holds no events."""
    budget = None if false_alarms is None else _events_a_second(false_alarms)
    proposal, rest = propose(recording)
    if labels is not None:
        _from_labels(proposal, rest, labels)
        return proposal
    proposal.choose(
        "First differences with lam = 2 and runs of 5 or more suit most sensors; labels could refine that.",
        lam=2.0,
        min_run=5,
    )
    proposal.choose(
        "y is clipped at 2 sqrt(mu), and an event needs 3 samples above sqrt(mu), so that a spike is none.",
        clip=2.0,
        min_above=3,
        join=2,
    )
    if budget is None:
        _from_noise(proposal, rest)
    else:
        _from_budget(proposal, rest, budget, quiet or recording)
    return proposal


def _noise(proposal: Proposal, rest: Rest) -> float:
    """A rest that never moves, such as exact zeros, leaves only the size of the activity to go by."""
    return rest.noise or float(np.abs(proposal.signal()).max()) / 20


def _from_noise(proposal: Proposal, rest: Rest) -> None:
    sigma = _noise(proposal, rest)
    proposal.choose(
        f"The quietest stretches have noise {sigma:.3g}, and mu is 4 times its square.", mu=4 * sigma**2
    )
    creep = abs(proposal.settings.get("level", 0)) if proposal.settings.get("slope") else 0
    if creep > sigma:
        proposal.choose(
            "mu is then raised, so that merely standing still is no event.", mu=(creep + sigma) ** 2
        )


def _events_a_second(budget: str) -> float:
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+) *(?:(?:/|per|an?) *([a-z]+))?", budget.strip().lower())
    if not match or (match[2] or "hour") not in _SECONDS or not float(match[1]):
        raise ValueError(f"a false-alarm budget is a positive rate such as 1/hour or 3/day, not {budget!r}")
    return float(match[1]) / _SECONDS[match[2] or "hour"]


def _from_budget(proposal: Proposal, rest: Rest, budget: float, quiet: Recording) -> None:
    rate = quiet.rate or proposal.recording.rate
    if not rate:
        raise ValueError("a false-alarm budget needs the sampling rate: give --rate")
    seconds = len(quiet.values) / rate
    allowed, trial = math.floor(budget * seconds), Trial(quiet, proposal.settings)
    # From above, since a mu low enough to join everything into one event would also pass.
    top = float(np.abs(Proposal(quiet, proposal.settings).signal()).max()) ** 2
    floor = _noise(proposal, rest) ** 2
    mu, count = short(max(top, floor) * 1.01), 0
    for step in tracked("trying mu", range(1, 200)):
        lower = short(max(top, floor) * 0.85**step)
        if lower < floor or (found := len(trial.events(lower))) > allowed:
            break
        mu, count = lower, found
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


def _from_labels(proposal: Proposal, rest: Rest, labels: Floats) -> None:
    """Each fold is scored with the settings that did best on the others."""
    trial, block = Trial(proposal.recording, proposal.settings), proposal.settings.get("block", 1)
    truth: Support = (np.nan_to_num(labels[: trial.samples * block]) != 0).reshape(-1, block).mean(1) >= 0.5
    runs = runs_of(truth)
    if len(runs) < 2 or truth.all():
        raise ValueError(
            f"cross-validation needs 2 or more labelled events with rest between, not {len(runs)}"
        )
    # The folds hold equal shares of the events, and are cut in the gaps between them.
    firsts = [part[0] for part in np.array_split(np.arange(len(runs)), min(_FOLDS, len(runs)))][1:]
    cuts = [0, *((runs[i - 1, 1] + runs[i, 0]) // 2 for i in firsts), len(truth)]
    sigma = _noise(proposal, rest)
    highest = max(64, float(np.quantile(np.abs(proposal.signal()[truth]), 0.75) / sigma) ** 2)
    mus = [short(float(value) * sigma**2) for value in np.geomspace(0.5, min(highest, 1e8), 15)]
    grid = [
        {"lam": lam, "min_run": min_run, "clip": clip, "mu": mu}
        for lam, min_run, clip, mu in product((2.0, 0.5, 0.1, 8.0, 30.0), (5, 0, 3, 10), (0.0, 2.0), mus)
    ]

    def found(settings: dict[str, float]) -> Support:
        return support_of(trial.events(**settings), len(truth))

    wrong = np.array(
        [np.add.reduceat(found(each) != truth, cuts[:-1]) for each in tracked("trying settings", grid)]
    )
    unseen = np.zeros(len(truth), bool)
    for fold, (start, end) in enumerate(pairwise(cuts)):
        unseen[start:end] = found(grid[(wrong.sum(1) - wrong[:, fold]).argmin()])[start:end]
    best = grid[wrong.sum(1).argmin()]
    proposal.choose(
        f"Of {len(grid)} settings, lam = {best['lam']:g}, mu = {best['mu']:g} and a minimum run of "
        f"{best['min_run']}{', with a clip,' if best['clip'] else ''} miss the fewest labelled samples.",
        **best,
    )
    proposal.choose(
        f"On parts held out from the tuning ({len(cuts) - 1} folds): event F1 {event_f1(unseen, truth):.2f}, "
        f"support F1 {support_f1(unseen, truth):.2f}."
    )
