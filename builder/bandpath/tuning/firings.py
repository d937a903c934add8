"""How well a trigger's firings agree with marked onsets."""

from dataclasses import dataclass
from statistics import median
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .scores import Score, ratio


@dataclass(frozen=True)
class TriggerScore:
    """A firing is a hit if it is within the allowed time of an onset, on either side. Each is paired once."""

    samples: int = 0
    found: int = 0
    labelled: int = 0
    delays: tuple[int, ...] = ()  # of each hit, in raw samples from its onset
    seconds: float = 0.0  # NaN where a rate is not known

    def __add__(self, other: "TriggerScore | Score") -> "TriggerScore":
        if isinstance(other, Score):  # the empty one, from which a sum starts
            return self if other == Score() else NotImplemented
        return TriggerScore(
            samples=self.samples + other.samples,
            found=self.found + other.found,
            labelled=self.labelled + other.labelled,
            delays=self.delays + other.delays,
            seconds=self.seconds + other.seconds,
        )

    __radd__ = __add__

    @property
    def hits(self) -> int:
        return len(self.delays)

    @property
    def event_f1(self) -> float:
        return ratio(2 * self.hits, self.found + self.labelled)

    def report(self) -> dict[str, Any]:
        false_alarms = self.found - self.hits
        return {
            "event_precision": ratio(self.hits, self.found, not self.labelled),
            "event_recall": ratio(self.hits, self.labelled),
            "event_f1": self.event_f1,
            "false_alarms_an_hour": 3600 * false_alarms / self.seconds if self.seconds > 0 else None,
            "median_delay": float(median(self.delays)) if self.delays else None,
            "worst_delay": max(self.delays, default=None),
            **{key: getattr(self, key) for key in ("found", "labelled", "hits", "samples")},
        }


def compared_with_onsets(
    firings: list[int], onsets: NDArray[np.int64], allowed: int, samples: int, rate: float | None
) -> TriggerScore:
    """A firing is given by the last sample that the detector had when it fired."""
    waiting = onsets.tolist()[::-1]
    delays = []
    for firing in firings:
        while waiting and waiting[-1] < firing - allowed:
            waiting.pop()
        if waiting and waiting[-1] <= firing + allowed:
            delays.append(firing - waiting.pop())
    return TriggerScore(samples, len(firings), len(onsets), tuple(delays), samples / rate if rate else np.nan)
