"""tune and score."""

import json
import os
from pathlib import Path
from typing import Any

import click

from .. import files
from ..artifact.build import build
from ..artifact.stored import Artifact, open_artifact
from ..detection import detect, run_detector
from ..errors import integer
from ..plots import plot_detection
from ..problem.units import blocks_of
from ..progress import tracked
from ..recording import Recording, load_recording
from ..specfile import read_pins, spec_text
from ..tuning.api import checked_budget, scored, tune_labelled, with_one_rate
from ..tuning.labelled import label_file, load_labelled
from ..tuning.picture import plot_learned
from ..tuning.preprocessing import short
from ..tuning.scores import Score
from ..tuning.unlabelled import tune_unlabelled
from . import options
from .options import FILE
from .recordings import seconds_a_step

_data = click.argument("data", type=FILE, nargs=-1, required=True)
_LABELS = (
    "A column that is non-zero in events; or a file of starts and ends for each DATA, where {} is its name."
)
_rate = click.option("--rate", type=float, help="Samples a second, if there is no time column.")


@click.command()
@_data
@options.reading
@click.option("-o", "--output", type=FILE, default="model.toml", show_default=True, help="The spec to write.")
@click.option("--labels", multiple=True, help=_LABELS)
@click.option("--event-length", help="With no labels: roughly how long an event lasts, such as 200 or 1.5s.")
@click.option("--false-alarms", help="The events allowed where nothing happens, such as 1/hour.")
@click.option(
    "--quiet", type=FILE, help="A recording of nothing happening, for --false-alarms. [default: DATA]"
)
@click.option("--max-ram", help="The RAM that the board has for the detector, such as 32k.")
@click.option("--max-delay", help="The longest from an event's end to its report, such as 100 or 0.5s.")
@click.option("--max-instructions", type=int, help="The most a raw sample, in pure Python on a Cortex-M4F.")
@click.option("--set", "pins", multiple=True, help="Pin a setting, as in min_run=3; or all in a TOML file.")
@_rate
@click.option(
    "--plot", type=FILE, callback=options.picture, help="The picture. [default: the spec's name with .png]"
)
def tune(
    data: tuple[Path, ...],
    output: Path,
    labels: tuple[str, ...],
    event_length: str | None,
    false_alarms: str | None,
    quiet: Path | None,
    max_ram: str | None,
    max_delay: str | None,
    max_instructions: int | None,
    pins: tuple[str, ...],
    rate: float | None,
    plot: Path | None,
    **reading: Any,
) -> None:
    """Choose a detector's settings for raw recordings, and write them as a spec."""
    if labels and (false_alarms or event_length):
        raise ValueError(
            f"give --labels or {'--false-alarms' if false_alarms else '--event-length'}, not both"
        )
    if quiet and not false_alarms:
        raise ValueError("--quiet needs --false-alarms")
    plot, pinned = plot or output.with_suffix(".png"), read_pins(pins)
    files.refuse_same(output, plot)
    for written in (output, plot):
        files.refuse_overwriting(
            written, *data, quiet, *labels, *(label_file(label, path) for label in labels for path in data)
        )

    rate = pinned.get("rate") if rate is None else rate
    pieces = load_labelled(data, labels, rate, reading) if labels else []
    recordings = with_one_rate(
        [piece.recording for piece in pieces] or [load_recording(path, **reading) for path in data], rate
    )
    first, rate = recordings[0], short(recordings[0].rate, 6)
    if rate and (labels or pinned):
        pinned["rate"] = rate
    budget = checked_budget(max_delay, pinned.pop("max_ram", max_ram), max_instructions, rate)
    if labels:
        tuning = tune_labelled(pieces, pinned, budget)
        settings, reasons = tuning.settings, tuning.reasons
        plot_learned(plot, open_artifact(build(**settings)), max(pieces, key=lambda piece: piece.truth.any()))
    else:
        length = event_length and integer(
            "--event-length", blocks_of("--event-length", event_length, rate), 1, 10**8
        )
        background = load_recording(quiet, **reading, axes=len(first.columns)) if quiet else None
        settings, reasons = tune_unlabelled(
            recordings, pinned, budget, length or None, false_alarms, background
        )
        _plot_mus(plot, open_artifact(build(**settings)), first)

    check = {}
    if str(data[0]) != "-":
        columns = first.columns if len(first.columns) > 1 else first.columns[0]
        check = {"recording": Path(os.path.relpath(data[0], output.parent)).as_posix(), "column": columns}
        check |= {key: value for key, value in reading.items() if value and key != "column"}
    text = spec_text(settings, check, ["Written by `bandpath tune`.", *reasons])
    kept = files.keep_beside(output, text)
    files.write(output, text)
    click.echo("\n".join(f"- {reason}" for reason in reasons))
    click.echo(f"wrote {output} and {plot}: look at the picture, then run `bandpath build` on the spec")
    if kept:
        click.echo(f"the {output.name} that was there is kept as {kept}")


def _plot_mus(path: Path, artifact: Artifact, recording: Recording) -> None:
    found, block = detect(artifact, recording, artifact.mu(None)), artifact.spec.block
    sweep = [
        (
            mu,
            [
                (start // block, end // block, peak)
                for start, end, peak in run_detector(artifact, recording, mu)[0]
            ],
        )
        for mu in tracked("trying mu", [min(found.mu * 2.0**step, 1e30) for step in range(-3, 7)])
    ]
    plot_detection(
        path, found, Path(recording.name).name, seconds_a_step(artifact, recording), recording.values, sweep
    )


@click.command()
@options.artifact
@_data
@options.reading
@click.option("--labels", multiple=True, required=True, help=_LABELS)
@_rate
@options.mu
@options.as_json
def score(
    path: Path,
    data: tuple[Path, ...],
    labels: tuple[str, ...],
    rate: float | None,
    mu: float | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Run the detector over labelled recordings, and say how well its events agree with the labels."""
    artifact = options.opened(path)
    pieces = load_labelled(data, labels, rate, reading, artifact.spec.rate)
    scores = [scored(artifact, piece, mu)[0] for piece in tracked("scoring", pieces)]
    each = [{"file": str(name), **score.report()} for name, score in zip(data, scores, strict=True)]
    total = sum(scores, Score()).report()
    if as_json:
        click.echo(json.dumps({"files": each, "total": total}, indent=2))
        return
    header = ["file", *(f"{kind} {part}" for kind in ("sample", "event") for part in ("P", "R", "F1"))]
    header += ["false/hour", "start error", "end error", "found", "labelled"]
    rows = [
        [
            "-" if cell is None else f"{cell:.3f}" if isinstance(cell, float) else str(cell)
            for cell in row.values()
        ][: len(header)]
        for row in [*each, {"file": "total", **total}]
    ]
    click.echo(options.table([header, *rows]))
    click.echo("P is precision and R recall. The errors are mean distances of the edges, in raw samples.")


COMMANDS = (tune, score)
