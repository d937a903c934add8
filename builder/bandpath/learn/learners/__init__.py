"""Each learner is a module with `propose(dataset, request)`, and knows nothing of the others."""

from ...artifact.spec.settings import FRONT_KEYS
from ..dataset import Dataset
from ..proposal import Learner, Request
from . import anomaly, linear, mlp, states, threshold, trigger, unlabelled


def learners_for(dataset: Dataset, request: Request) -> list[Learner]:
    """Return those whose proposals compete, and refuse what cannot apply to them."""
    pinned = request.pinned
    front_keys = sorted(pinned.keys() & FRONT_KEYS)
    for key in pinned.keys() & {
        "classes",
        "units",
        "constants",
        "shift",
        "outline",
        "centring",
        "longest",
        "templates",
    }:
        raise ValueError(f"a network is always learned, so {key} cannot be set")
    if not dataset.events:
        if front_keys or dataset.truth.known < dataset.samples:
            return [unlabelled.propose]
        if request.choice > 1:
            raise ValueError(
                "--choice cannot apply: with --false-alarms and no --quiet, there is one detector"
            )
        return [anomaly.propose]
    if dataset.classes:
        if request.trigger:
            raise ValueError("a trigger fires on one kind of onset: choose one class")
        if pinned.get("parts") == 0 or pinned.get("lam") or pinned.get("min_run"):
            raise ValueError(
                "a classifier has 1 to 4 parts, and no lam or min_run: against short events, set entry"
            )
        for key in set(front_keys) - {"level"}:
            raise ValueError(f"with classes the front end is learned, so {key} cannot be set")
        return [states.propose if pinned.get("states") else mlp.propose]
    for key in pinned.keys() & {"states", "parts", "entry"}:
        raise ValueError(f"{key} needs classes")
    if front_keys:
        return [threshold.propose]
    # A front end with no features is cheaper.
    return [trigger.propose] if request.trigger else [threshold.propose, linear.propose]
