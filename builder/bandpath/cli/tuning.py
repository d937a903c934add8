"""tune."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
import numpy as np

from .. import files
from ..artifact.build import build
from ..artifact.stored import open_artifact
from ..detection import detect, run_detector
from ..errors import number
from ..plots import plot_detection
from ..problem.banded import Floats
from ..problem.spec import byte_count
from ..progress import tracked
from ..recording import Recording, load_recording, read_recording
from ..specfile import spec_text
from ..tuning.trial import Trial
from ..tuning.tune import tune as tune_settings
from . import options
from .options import FILE
from .recordings import seconds_a_step


@click.command()
@click.argument("data", type=FILE)
@options.reading
@click.option("-o", "--output", type=FILE, default="model.toml", show_default=True, help="The spec to write.")
@click.option("--max-ram", help="The RAM that the board has for this, such as 24k.")
@click.option("--labels", help="A column that is non-zero in events, or a file of start,end in raw samples.")
@click.option("--false-alarms", help="The events allowed where nothing happens, such as 1/hour.")
@click.option(
    "--quiet", type=FILE, help="A recording of nothing happening, for --false-alarms. [default: DATA]"
)
@click.option("--rate", type=float, help="Samples a second, if there is no time column.")
@click.option(
    "--plot", type=FILE, callback=options.picture, help="The picture. [default: the spec's name with .png]"
)
def tune(
    data: Path,
    output: Path,
    max_ram: str | None,
    labels: str | None,
    false_alarms: str | None,
    quiet: Path | None,
    rate: float | None,
    plot: Path | None,
    **reading: Any,
) -> None:
    """Choose the preprocessing, mu and lam for a raw recording, and write them as a spec."""
    if labels and false_alarms:
        raise ValueError("give --labels or --false-alarms, not both")
    if quiet and not false_alarms:
        raise ValueError("--quiet needs --false-alarms")
    if max_ram:
        byte_count("--max-ram", max_ram)
    plot = plot or output.with_suffix(".png")
    for written in (output, plot):
        files.refuse_overwriting(written, data, quiet, labels)

    recording, marks = _with_labels(data, labels, reading)
    background = load_recording(quiet, **reading, axes=len(recording.columns)) if quiet else None
    if rate is not None:
        recording = replace(recording, rate=number("--rate", rate, 1e-9, 1e12))
    proposal = tune_settings(recording, marks, false_alarms, background)
    settings, reasons = proposal.settings, proposal.reasons
    trial = Trial(recording, dict(settings))
    if max_ram:
        reasons += _fit(settings, max_ram)
    artifact = open_artifact(build(**settings))
    found = detect(artifact, recording, settings["mu"])
    mus = [found.mu * 2.0**step for step in range(-3, 7)]
    sweep = [(mu, trial.events(mu)) for mu in tracked("trying mu", mus)]
    plot_detection(plot, found, data.name, seconds_a_step(artifact, recording), recording.values, sweep)

    check = {}
    if str(data) != "-":
        columns = recording.columns if len(recording.columns) > 1 else recording.columns[0]
        check = {"recording": Path(os.path.relpath(data, output.parent)).as_posix(), "column": columns}
        check |= {key: reading[key] for key in ("delimiter", "decimal") if reading[key]}
    files.write(output, spec_text(settings, check, ["Written by `bandpath tune`.", *reasons]))
    click.echo("\n".join(f"- {reason}" for reason in reasons))
    events = run_detector(artifact, recording)[0]
    click.echo(f"That gives {options.counted(events)}, with {found.z.mean():.0%} of the samples active.")
    click.echo(f"wrote {output} and {plot}: look at the picture, then run `bandpath build` on the spec")


def _with_labels(data: Path, labels: str | None, reading: dict[str, Any]) -> tuple[Recording, Floats | None]:
    if labels is None:
        return load_recording(data, **reading), None
    if not os.path.isfile(labels):
        if not reading["column"]:
            raise ValueError("with a column of labels, name the signal with --column")
        both = load_recording(data, **{**reading, "column": [*reading["column"], labels]})
        return replace(both, values=both.values[:, :-1], columns=both.columns[:-1]), both.values[:, -1]
    recording = load_recording(data, **reading)
    marks = np.zeros(len(recording.values))
    for start, end in read_recording(labels, [1, 2]):
        if not 0 <= start < end <= len(marks) or start % 1 or end % 1:
            raise ValueError(f"{labels}: {start:g} to {end:g} is no range of the {len(marks):,} raw samples")
        marks[int(start) : int(end)] = 1
    return recording, marks


def _fit(settings: dict[str, Any], max_ram: str) -> list[str]:
    settings.update(max_ram=max_ram, detector_only=True)
    return [f"The detector is to fit in {max_ram}, and windows are left out of that."]


COMMANDS = (tune,)
