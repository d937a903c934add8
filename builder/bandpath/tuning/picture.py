"""The pictures that `tune` draws: of its choices, or of what it learned from labels."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..artifact.stored import Artifact
from ..detection import preprocess, run_detector
from ..files import PathLike
from ..plots import ESTIMATE, EVENT, SIGNAL, draw_channels, new_figure, save, thinned
from ..recording import Recording
from . import front
from .api import scored
from .labelled import Labelled
from .scores import runs_of, spans_of, support_of
from .unlabelled import Offer
from .words import described

_EVENTS_SHOWN = 15


def plot_choices(
    path: PathLike, artifact: Artifact, recordings: list[Recording], offer: Offer, number: int
) -> None:
    """Draw the first recording, and the one where the written choice is most or least active beside it."""
    rows = [choice.events for choice in offer.choices]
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
            bars = [(start * step, max((end - start) * step, span / 1200)) for start, end in spans]
            axes.broken_barh(bars, (0, 1), color=ESTIMATE if row == number else EVENT, linewidth=0)
            axes.set_title(
                offer.reasons[row - 1] if rows else "events", loc="left", fontsize=8, pad=2, parse_math=False
            )
            axes.set(yticks=[], xlim=(0, span))
        panels[-1].set_xlabel("seconds" if recording.rate else "raw sample")
    save(figure, path)


def plot_learned(path: PathLike, artifact: Artifact, pieces: list[Labelled]) -> None:
    """Draw the first recording that has events, and below it the one with the worst score."""
    pieces = [piece for piece in pieces if len(piece.truth) >= artifact.spec.block]
    shown = [max(pieces, key=lambda piece: piece.truth.any())]
    worst = min(pieces, key=lambda piece: scored(artifact, piece)[0].event_f1)
    if worst is not shown[0]:
        shown.append(
            replace(worst, recording=replace(worst.recording, name=f"the worst: {worst.recording.name}"))
        )
    spec = artifact.spec
    height = 3.5 + 0.35 * len(spec.classes) if spec.classes else 4.5 + 0.75 * len(spec.features)
    figure = new_figure(11, height * len(shown))
    for part, piece in zip(figure.subfigures(len(shown), squeeze=False)[:, 0], shown, strict=True):
        (_draw_classes if spec.classes else _draw_features)(part, artifact, piece)
    save(figure, path)


def _draw_y(axes: Any, artifact: Artifact, recording: Recording, step: float) -> None:
    y = preprocess(recording, artifact.spec, artifact.mu(None))[0]
    axes.plot(*thinned(y, len(y) * artifact.spec.block * step), color=ESTIMATE, linewidth=0.8)
    axes.axhline(artifact.mu(None) ** 0.5, color=SIGNAL, linestyle=":")
    axes.set_ylabel("y, and sqrt(mu)")


def _draw_classes(figure: Any, artifact: Artifact, piece: Labelled) -> None:
    """Draw the channels, and for each class its labels with the events just below."""
    assert piece.marks is not None
    events = run_detector(artifact, piece.recording)[0]
    spans = piece.spans()
    count = int(spans[4 * _EVENTS_SHOWN, 0]) if len(spans) > 4 * _EVENTS_SHOWN else len(piece.truth)
    step = 1 / (piece.recording.rate or 1)
    raw, verdicts = figure.subplots(2, 1, sharex=True, height_ratios=[2.5, 0.5 + 0.35 * len(piece.classes)])
    raw.set_title(piece.recording.name, loc="left", parse_math=False)
    draw_channels(raw, piece.values[:count], count * step, piece.recording.columns)
    for row, name in enumerate(piece.classes):
        found = spans_of([event for event in events if event[3] == name])
        for shown, top, colour in (
            (runs_of(piece.marks == row + 1), row - 0.4, EVENT),
            (found, row, ESTIMATE),
        ):
            bars = [(start * step, (end - start) * step) for start, end in shown]
            verdicts.broken_barh(bars, (top, 0.4), color=colour, linewidth=0.3)
    verdicts.set_yticks(range(len(piece.classes)), piece.classes, parse_math=False)
    verdicts.set(xlim=(0, count * step), ylim=(len(piece.classes) - 0.4, -0.6))
    verdicts.set_xlabel(
        f"{'seconds' if piece.recording.rate else 'raw sample'}; labels in orange, events in blue"
    )


def _draw_features(figure: Any, artifact: Artifact, piece: Labelled) -> None:
    spec = artifact.spec
    runs = runs_of(piece.truth)
    if len(runs) > _EVENTS_SHOWN:
        piece = piece.part(0, int(runs[_EVENTS_SHOWN, 0]))
    recording = piece.recording
    truth = piece.truth
    step = 1 / (recording.rate or 1)
    span = len(truth) // spec.block * spec.block * step
    heights = [1.3, *[1] * len(spec.features), 2, 1.3]
    raw, *panels, signal, verdicts = figure.subplots(len(heights), 1, sharex=True, height_ratios=heights)
    raw.set_title(recording.name, loc="left", parse_math=False)
    draw_channels(raw, recording.values, len(truth) * step, recording.columns)
    for axes, feature in zip(panels, spec.features, strict=True):
        term = front.weighted_sum(replace(spec, features=(feature,)), recording.values) * spec.scale
        axes.plot(*thinned(np.where(np.isfinite(term), term, np.nan), span), color=SIGNAL, linewidth=0.7)
        axes.set_title(
            described(feature, spec, recording.columns), loc="left", fontsize=8, pad=2, parse_math=False
        )
    _draw_y(signal, artifact, recording, step)

    found = support_of(run_detector(artifact, recording)[0], len(truth))
    rows = {
        "false": (found & ~truth, "#c0392b"),
        "missed": (truth & ~found, "#c0392b"),
        "found": (found, ESTIMATE),
        "labels": (truth, EVENT),
    }
    if spec.trigger:  # a firing need not lie on its onset
        del rows["false"], rows["missed"]
    for row, (marks, colour) in enumerate(rows.values()):
        bars = [(start * step, max((end - start) * step, span / 1200)) for start, end in runs_of(marks)]
        verdicts.broken_barh(bars, (row - 0.4, 0.8), color=colour, linewidth=0.3)
    verdicts.set_yticks(range(len(rows)), list(rows))
    verdicts.set(
        xlabel="seconds" if recording.rate else "raw sample", xlim=(0, span), ylim=(-0.6, len(rows) - 0.4)
    )
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
