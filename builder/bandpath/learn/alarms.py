"""False alarms an hour: what a score says of them, and how `level` trades them against missed events."""

from dataclasses import dataclass

from ..artifact.stored import Artifact
from .dataset import Dataset
from .metrics import AnyScore, Score, pooled
from .report import counted, duration
from .validate import score_of

_SURE = 0.95
_ENOUGH = 20  # false alarms, from which their rate needs no bound
# What is added to `level`, in thresholds. With templates, it also moves the least confidence.
_STEPS = (-0.5, -0.25, 0, 0.25, 0.5, 1)
_STEPS_WITH_TEMPLATES = (-0.3, -0.2, -0.1, -0.05, 0, 0.05, 0.1)


@dataclass(frozen=True)
class Point:
    level: float
    recall: float
    event_f1: float
    false_alarms: int
    false_alarms_an_hour: float | None


def trade_off(artifact: Artifact, dataset: Dataset, mu: float | None) -> list[Point]:
    """States have no events to miss, and a baseline takes the place of the level."""
    spec = artifact.spec
    if spec.states or spec.baseline:
        return []
    points = []
    for step in _STEPS_WITH_TEMPLATES if spec.outline else _STEPS:
        level = spec.level + float(f"{step * artifact.mu(mu) ** 0.5:.2g}")
        report = score_of(artifact, dataset, mu, level).report()
        figures = (
            report[key] for key in ("event_recall", "event_f1", "false_alarms", "false_alarms_an_hour")
        )
        points.append(Point(float(f"{level:.10g}"), *figures))
    return points


def an_hour(score: AnyScore) -> float:
    counts = pooled(score)
    return 3600 * counts.false_alarms / counts.seconds


def alarms_in(score: AnyScore, rate: float | None) -> str:
    """Say how many there were, and how much background that rests on."""
    from scipy.stats import gamma

    counts = pooled(score)
    background = counts.samples - (counts.labelled_samples if isinstance(counts, Score) else 0)
    line = f"{counted(counts.false_alarms, 'false alarm')} in {duration(counts.samples, rate)}"
    line += f", of which {duration(background, rate)} is real background"
    if not rate or not background:
        return line + ("" if rate else " (with --rate, it gives the number an hour)")
    line += f": {rounded(an_hour(score))} an hour"
    if counts.false_alarms < _ENOUGH:
        most = gamma.ppf(_SURE, counts.false_alarms + 1) * 3600 * rate / background
        line += f". On that evidence, there may be up to {rounded(most)} an hour"
    return line


def rounded(value: float) -> str:
    return f"{float(f'{value:.2g}'):,g}" if value < 1e6 else f"{value:,.0f}"
