"""The pictures that `tune` draws: of its choices, or of what it learned from labels."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..artifact.running.detection import preprocess, run_detector
from ..artifact.stored import Artifact
from ..common.files import PathLike
from ..common.plots import ESTIMATE, EVENT, SIGNAL, draw_channels, new_figure, save, thinned
from ..data.recording import Recording
from .alarms import Point
from .dataset import Dataset, Labelled
from .features import front
from .metrics import Spans, spans_of
from .proposal import Proposal
from .report import described
from .validate import score_of

_EVENTS_SHOWN = 15
_CLIPS_SHOWN = 4
_CAPTION = {"loc": "left", "fontsize": 8, "pad": 2, "parse_math": False}


def plot_choices(path: PathLike, artifact: Artifact, dataset: Dataset, offer: Proposal, number: int) -> None:
    """Draw the first recording, and the one where the written choice is most or least active beside it."""
    rows = offer.offered
    recordings = [item.recording for item in dataset.items][: len(rows[0]) if rows else 1]
    shown = [0]
    if rows and len(recordings) > 1:
        shares = [
            np.diff(spans).sum() / len(each.values)
            for spans, each in zip(rows[number - 1], recordings, strict=True)
        ]
        shown.append(1 + int(np.argmax(np.abs(np.array(shares[1:]) - np.median(shares)))))
    figure = new_figure(11, (4.5 + 0.5 * len(rows)) * len(shown))
    for part, place in zip(figure.subfigures(len(shown), squeeze=False)[:, 0], shown, strict=True):
        recording = recordings[place]
        step = 1 / (recording.rate or 1)
        span = len(recording.values) * step
        raw, signal, *panels = part.subplots(
            2 + max(len(rows), 1), 1, sharex=True, height_ratios=[6, 4] + [1] * max(len(rows), 1)
        )
        raw.set_title(recording.name, loc="left", parse_math=False)
        draw_channels(raw, recording.values, span, recording.columns)
        if len(recording.values) >= artifact.spec.block:
            _draw_y(signal, artifact, recording, step)
        events = [row[place] for row in rows] or [spans_of(run_detector(artifact, recording)[0])]
        for row, (axes, spans) in enumerate(zip(panels, events, strict=True), 1):
            axes.broken_barh(
                _bars(spans, step, span), (0, 1), color=ESTIMATE if row == number else EVENT, linewidth=0
            )
            axes.set_title(offer.reasons[row - 1] if rows else "events", **_CAPTION)
            axes.set(yticks=[], xlim=(0, span))
        panels[-1].set_xlabel("seconds" if recording.rate else "raw sample")
    save(figure, path)


def plot_learned(path: PathLike, artifact: Artifact, dataset: Dataset) -> None:
    """Draw the first recording that has events, and below it the one with the worst score."""
    spec = artifact.spec
    items = [item for item in dataset.items if len(item.marks) >= spec.block]
    first = max(items, key=lambda item: len(item.truth.spans) > 0)
    worst = min(items, key=lambda item: score_of(artifact, replace(dataset, items=[item])).event_f1)
    shown = {first: first.recording.name} | (
        {worst: f"the worst: {worst.recording.name}"} if worst is not first else {}
    )
    heights = [2.5] if spec.classes else [1.3, *[1] * len(spec.features), 2]
    heights.append(0.7 + 0.35 * max(len(spec.classes), 1))
    figure = new_figure(11, (1 + 0.85 * sum(heights)) * len(shown))
    for part, item in zip(figure.subfigures(len(shown), squeeze=False)[:, 0], shown, strict=True):
        panels = part.subplots(len(heights), 1, sharex=True, height_ratios=heights)
        panels[0].set_title(shown[item], loc="left", parse_math=False)
        spans = item.truth.spans[_EVENTS_SHOWN * (4 if spec.classes else 1) :]
        _draw_learned(panels, artifact, item.part(0, int(spans[0, 0])) if len(spans) else item)
    save(figure, path)


def plot_clips(path: PathLike, artifact: Artifact, dataset: Dataset) -> None:
    """Draw a row of clips for each class, with the span that was taken for each one's event."""
    names = [*(dataset.classes or ["events"]), "background"]
    rows = {
        name: [i for i in dataset.items if i.marks.max() == kind % len(names)]
        for kind, name in enumerate(names, 1)
    }
    rows = {name: clips for name, clips in rows.items() if clips}
    figure = new_figure(11, 0.3 + 1.1 * len(rows))
    for name, panels in zip(rows, figure.subplots(len(rows), _CLIPS_SHOWN, squeeze=False), strict=True):
        panels[0].set_ylabel(name, parse_math=False)
        for axes, clip in zip(panels, rows[name][:: len(rows[name]) // _CLIPS_SHOWN or 1], strict=False):
            for channel in clip.values.T:
                axes.plot(*thinned(channel, len(channel)), linewidth=0.5)
            for start, end in clip.truth.spans:
                axes.axvspan(start, end, color=EVENT, alpha=0.25, linewidth=0)
            axes.set_title(clip.recording.name[-36:], **_CAPTION)
        for axes in panels:
            axes.set(xticks=[], yticks=[], frame_on=axes.has_data())
    save(figure, path)


def plot_trade_off(path: PathLike, points: list[Point], level: float) -> None:
    if not points:
        raise ValueError("`level` trades nothing for states, or with a baseline: leave out --plot")
    has_rate = points[0].false_alarms_an_hour is not None
    alarms = [(each.false_alarms_an_hour or 0) if has_rate else each.false_alarms for each in points]
    figure = new_figure(6, 4)
    axes = figure.subplots()
    axes.plot(alarms, [each.recall for each in points], "o-", color=ESTIMATE)
    for count, point in zip(alarms, points, strict=True):
        weight = "bold" if point.level == level else "normal"
        axes.annotate(
            f"{point.level:.6g}", (count, point.recall), (5, -11), textcoords="offset points", weight=weight
        )
    axes.set_xscale("symlog")
    axes.set(
        xlabel="false alarms" + " an hour" * has_rate, ylabel="recall", ylim=(-0.05, 1.05), title="By level"
    )
    save(figure, path)


def _draw_learned(panels: Any, artifact: Artifact, item: Labelled) -> None:
    """Draw the channels, with one class the features and y, and each class's labels over its events."""
    spec, recording = artifact.spec, item.recording
    step = 1 / (recording.rate or 1)
    span = len(item.marks) * step
    raw, *middle, verdicts = panels
    draw_channels(raw, item.values, span, recording.columns)
    for axes, feature in zip(middle[:-1], spec.features, strict=False):
        term = front.term_of(feature, front.source_of(spec, feature, item.values), 0)
        axes.plot(*thinned(term * feature.weight * spec.scale, span), color=SIGNAL, linewidth=0.7)
        axes.set_title(described(feature, spec, recording.columns), **_CAPTION)
    if middle:
        _draw_y(middle[-1], artifact, recording, step)
    events = run_detector(artifact, recording)[0]
    names = spec.classes or ("events",)
    for row, name in enumerate(names):
        found = spans_of([event for event in events if not spec.classes or event[3] == name])
        verdicts.broken_barh(
            _bars(item.truth.of_class(row + 1).spans, step, span), (row - 0.4, 0.4), color=EVENT
        )
        verdicts.broken_barh(_bars(found, step, span), (row, 0.4), color=ESTIMATE)
    hatched = {"facecolor": "none", "edgecolor": "#c8ccd1", "hatch": "//", "linewidth": 0, "zorder": 0}
    verdicts.broken_barh(_bars(item.truth.unknown, step, span), (-0.6, len(names) + 0.2), **hatched)
    verdicts.set_yticks(range(len(names)), names, parse_math=False)
    verdicts.set(xlim=(0, span), ylim=(len(names) - 0.4, -0.6))
    unit = "seconds" if recording.rate else "raw sample"
    verdicts.set_xlabel(f"{unit}; labels in orange, events in blue, and the unknown hatched")


def _draw_y(axes: Any, artifact: Artifact, recording: Recording, step: float) -> None:
    y = preprocess(recording, artifact.spec, artifact.mu(None))[0]
    axes.plot(*thinned(y, len(y) * artifact.spec.block * step), color=ESTIMATE, linewidth=0.8)
    axes.axhline(artifact.mu(None) ** 0.5, color=SIGNAL, linestyle=":")
    axes.set_ylabel("y, and sqrt(mu)")


def _bars(spans: Spans, step: float, span: float) -> list[tuple[float, float]]:
    """None is too thin to see."""
    return [(start * step, max((end - start) * step, span / 1200)) for start, end in spans]
