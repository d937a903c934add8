"""solve and demo."""

import csv
import io
import json
from pathlib import Path
from typing import Any

import click
import numpy as np

from .. import demo as shipped
from .. import files
from ..artifact.build import build
from ..artifact.stored import Artifact, open_artifact
from ..detection import Detection, Event, detect, event_times, places, refitted, unit_of
from ..errors import warn
from ..expected import load_for
from ..idle import complaint
from ..plots import plot_detection
from ..problem.banded import Floats
from ..progress import tracked
from ..recording import Recording, load_recording
from . import options
from .artifacts import summary
from .options import FILE

_PLOT: dict[str, Any] = {"type": FILE, "callback": options.picture}


@click.command()
@options.artifact
@click.argument("data", type=FILE)
@options.reading
@options.mu
@options.as_json
@click.option("-o", "--output", type=FILE, help="Write y, x and z of each sample as CSV.")
@click.option(
    "--refit", is_flag=True, help="With -o, add x_refit: x fitted to y before the clip, on the same z."
)
@click.option(
    "--plot", is_flag=False, flag_value="solve.png", help="Draw it all. [default: solve.png]", **_PLOT
)
def solve(
    path: Path,
    data: Path,
    mu: float | None,
    as_json: bool,
    output: Path | None,
    refit: bool,
    plot: Path | None,
    **reading: Any,
) -> None:
    """Solve a raw recording of any length, and print its events. DATA may be - for standard input."""
    artifact = options.opened(path)
    mu = artifact.mu(mu)
    if refit and artifact.spec.classes:
        raise ValueError("--refit does not apply to classes")
    if refit and not output:
        raise ValueError("--refit needs -o")
    files.refuse_same(output, plot)
    for written in (output, plot):
        files.refuse_overwriting(written, path, data)
    recording = load_for(artifact.spec, data, lenient=artifact.spec.missing != "error", **reading)
    found = detect(artifact, recording, mu)
    if (
        artifact.model.taps
        and not (artifact.spec.rectify or artifact.spec.classes or artifact.spec.ranges)
        and (trouble := complaint(found.y, mu))
    ):
        warn(f"{trouble}; `bandpath tune` proposes that")
    with files.together():
        if output:
            _write_samples(
                output, recording, found, artifact.spec.block, refitted(artifact, found) if refit else None
            )
        if plot:
            plot_detection(plot, found, Path(recording.name).name, seconds_a_step(artifact, recording))
    _print_events(recording, found, artifact.spec.block, as_json)


def seconds_a_step(artifact: Artifact, recording: Recording) -> float | None:
    return artifact.spec.block / recording.rate if recording.rate else None


def _described(event: Event, times: tuple[str, str] | None) -> dict[str, Any]:
    described = dict(zip(("start", "end", "peak", "class"), event, strict=False))
    return described | dict(zip(("start_time", "end_time"), times or (), strict=False))


def _print_events(recording: Recording, found: Detection, block: int, as_json: bool) -> None:
    events = [
        _described(event, event_times(recording, block, event))
        | places(block, recording.rate, start=event[0], end=event[1])
        for event in found.events
    ]
    active = int(np.count_nonzero(found.z))
    if as_json:
        totals: dict[str, Any] = {
            "samples": len(found.y),
            "active": active,
            "mu": found.mu,
            "objective": found.objective,
        }
        totals |= {"unit": unit_of(block), "block": block}
        events = [event | {"unit": unit_of(block)} for event in events]  # just as `stream` prints them
        click.echo(json.dumps({**totals, "kernel": found.kernel, "dropped": found.dropped, "events": events}))
        return
    rows = [list(events[0])] if events else []
    rows += [
        [f"{cell:.6g}" if key == "peak" else options.printable(str(cell)) for key, cell in event.items()]
        for event in events
    ]
    lines = [options.table(rows), f"start and end count {unit_of(block)}"] if rows else []
    lines.append(
        f"{options.counted(events)}; {active:,} of {len(found.y):,} samples active at mu = {found.mu:g}"
    )
    click.echo("\n".join([*lines, f"objective {found.objective:.10g}"]))


def _write_samples(
    path: Path, recording: Recording, found: Detection, block: int, refit: Floats | None
) -> None:
    columns: dict[str, Any] = {"y": found.y, "x": found.x, "z": found.z} | (
        {} if refit is None else {"x_refit": refit}
    )
    if found.classes:
        names = np.array(["", *map(files.inert, found.classes)], object)
        columns |= {"z": (found.z > 0).astype(int), "class": names[found.z]}
    times, step = recording.times, 2**16
    with files.replacing(path) as file:
        text = io.TextIOWrapper(file, "utf-8", newline="")
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["index", *["time"] * bool(times), *columns])
        for first in tracked("writing", range(0, len(found.y), step)):
            indices = range(first, min(first + step, len(found.y)))
            stamps = [[files.inert(times.text(place * block)) for place in indices]] if times else []
            values = [part[first : first + step].tolist() for part in columns.values()]
            writer.writerows(zip(indices, *stamps, *values, strict=True))
        text.detach()


@click.command()
@click.option("-o", "--output", default="bandpath-demo.png", show_default=True, help="The picture.", **_PLOT)
def demo(output: Path) -> None:
    """Build an artifact, solve a real recording that ships with bandpath, and draw the result."""
    artifact = open_artifact(build(**shipped.SETTINGS))
    click.echo(
        f"Built an artifact:\n{summary(artifact)}\n\nRepetitions of a shoulder exercise ({shipped.CREDIT}):"
    )
    recording = load_recording(shipped.RECORDING, axes=artifact.spec.axes)
    found = detect(artifact, recording, artifact.mu(None))
    _print_events(recording, found, artifact.spec.block, as_json=False)
    title = "Repetitions of a shoulder exercise: a smartwatch's speed of rotation, less its resting level"
    plot_detection(output, found, title, seconds_a_step(artifact, recording))
    click.echo(f"\nsaved {output}")


COMMANDS = (solve, demo)
