"""What a learner is given, and what it gives back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..artifact.spec.settings import make_spec
from .budget import Budget, Settings
from .dataset import Dataset
from .metrics import Spans


@dataclass(frozen=True)
class Request:
    """What a user asks of every learner."""

    pinned: Mapping[str, Any]
    budget: Budget = field(default_factory=Budget)
    event_length: int | None = None  # raw samples
    choice: int = 1

    @property
    def block(self) -> int | None:
        """The one that is pinned, in raw samples."""
        if "block" not in self.pinned:
            return None
        return make_spec(
            {"envelope": "mean", "block": self.pinned["block"], "rate": self.pinned.get("rate")}
        ).block

    @property
    def trigger(self) -> int:
        return make_spec({"trigger": self.pinned.get("trigger"), "rate": self.pinned.get("rate")}).trigger


@dataclass(frozen=True)
class Proposal:
    """What a learner gives: a front end, and the thresholds to try on its y."""

    settings: Settings
    thresholds: Sequence[Settings] = ({},)  # the settings for each, from the most lenient to the strictest
    choices: Mapping[str, Sequence[Any]] = field(default_factory=dict)  # beside or in place of the usual ones
    doubt: float = 0  # the merit by which it must beat a plainer proposal
    is_settled: bool = False  # whether there is nothing to search for: its first threshold is the best
    reasons: Sequence[str] = ()  # for the user
    offered: Sequence[
        list[Spans]
    ] = ()  # with no labels: each choice's events in each recording, for the picture


Learner = Callable[[Dataset, Request], list[Proposal]]
