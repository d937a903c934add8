"""The picture of a detector that was tuned on labels: its features, y, the labels and the errors."""

from dataclasses import replace

import numpy as np

from ..artifact.stored import Artifact
from ..detection import preprocess, run_detector
from ..files import PathLike
from ..plots import ESTIMATE, EVENT, SIGNAL, new_figure, save, thinned
from . import front
from .labelled import Labelled
from .scores import runs_of, support_of
from .words import described

_EVENTS_SHOWN = 15


def plot_learned(path: PathLike, artifact: Artifact, piece: Labelled) -> None:
    spec = artifact.spec
    runs = runs_of(piece.truth)
    if len(runs) > _EVENTS_SHOWN:
        piece = piece.part(0, int(runs[_EVENTS_SHOWN, 0]))
    recording = piece.recording
    truth = piece.truth
    step = 1 / (recording.rate or 1)
    span = len(truth) // spec.block * spec.block * step
    figure = new_figure(11, 4.5 + 0.75 * len(spec.features))
    heights = [1.3, *[1] * len(spec.features), 2, 1.3]
    raw, *panels, signal, verdicts = figure.subplots(len(heights), 1, sharex=True, height_ratios=heights)
    raw.set_title(recording.name, loc="left", parse_math=False)
    for axis in recording.values.T:
        raw.plot(*thinned(axis, len(truth) * step), linewidth=0.5)
    raw.set_ylabel("raw")
    for axes, feature in zip(panels, spec.features, strict=True):
        term = front.weighted_sum(replace(spec, features=(feature,)), recording.values) * spec.scale
        axes.plot(*thinned(np.where(np.isfinite(term), term, np.nan), span), color=SIGNAL, linewidth=0.7)
        axes.set_title(
            described(feature, spec, recording.columns), loc="left", fontsize=8, pad=2, parse_math=False
        )
    signal.plot(
        *thinned(preprocess(recording, spec, artifact.mu(None))[0], span), color=ESTIMATE, linewidth=0.8
    )
    signal.axhline(artifact.mu(None) ** 0.5, color=SIGNAL, linestyle=":")
    signal.set_ylabel("y, and sqrt(mu)")

    found = support_of(run_detector(artifact, recording)[0], len(truth))
    rows = {
        "false": (found & ~truth, "#c0392b"),
        "missed": (truth & ~found, "#c0392b"),
        "found": (found, ESTIMATE),
        "labels": (truth, EVENT),
    }
    for row, (marks, colour) in enumerate(rows.values()):
        bars = [(start * step, (end - start) * step) for start, end in runs_of(marks)]
        verdicts.broken_barh(bars, (row - 0.4, 0.8), color=colour, linewidth=0.3)
    verdicts.set_yticks(range(len(rows)), list(rows))
    verdicts.set(xlabel="seconds" if recording.rate else "raw sample", xlim=(0, span), ylim=(-0.6, 3.6))
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    save(figure, path)
