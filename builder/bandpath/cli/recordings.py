"""solve."""

import csv
import io
import json
import math
from pathlib import Path
from typing import Any

import click
import numpy as np

from ..artifact.running.detection import (
    Detection,
    Event,
    detect,
    event_times,
    places,
    refitted,
    seconds_at,
    unit_of,
)
from ..artifact.running.expected import load_for
from ..artifact.running.idle import complaint
from ..artifact.running.picture import plot_detection
from ..artifact.stored import Artifact
from ..common import files
from ..common.arrays import Floats
from ..common.errors import warn
from ..common.progress import tracked
from ..data.recording import Recording
from . import options
from .describing import next_onto_a_board
from .options import FILE


@click.command()
@options.artifact
@click.argument("data", type=FILE)
@options.reading
@options.mu
@options.as_json
@click.option(
    "-o",
    "--output",
    type=FILE,
    help="Write a CSV of the score y, its estimate x, and whether it is active, z.",
)
@click.option(
    "--refit", is_flag=True, help="With -o, add x_refit: x fitted to y before the clip, on the same z."
)
@click.option(
    "--plot",
    is_flag=False,
    flag_value="solve.png",
    help="Draw the signal and its events. [default: solve.png]",
    type=FILE,
    callback=options.picture,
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
    """Print the events in a recording. DATA may be - for standard input."""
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
    click.echo((_as_json if as_json else as_table)(recording, found, artifact.spec.block))
    if not as_json:
        click.echo(next_onto_a_board(path, artifact))


def seconds_a_step(artifact: Artifact, recording: Recording) -> float | None:
    return artifact.spec.block / recording.rate if recording.rate else None


def _described(event: Event, times: tuple[str, str] | None) -> dict[str, Any]:
    described = dict(zip(("start", "end", "peak", "class"), event, strict=False))
    return described | dict(zip(("start_time", "end_time"), times or (), strict=False))


def _true_seconds(recording: Recording, start: int, end: int) -> dict[str, float]:
    if not (recording.rate and recording.breaks):
        return {}
    return {
        "start_seconds": round(seconds_at(recording, start), 9),
        "end_seconds": round(seconds_at(recording, end, True), 9),
    }


def _as_json(recording: Recording, found: Detection, block: int) -> str:
    events = [
        _described(event, event_times(recording, block, event))
        | places(block, recording.rate, start=event[0], end=event[1])
        | _true_seconds(recording, event[0] * block, event[1] * block)
        | {"unit": unit_of(block)}  # just as `stream` prints them
        for event in found.events
    ]
    totals = {
        "samples": len(found.y),
        "active": int(np.count_nonzero(found.z)),
        "mu": found.mu,
        "objective": found.objective,
    }
    details = {"unit": unit_of(block), "block": block, "kernel": found.kernel, "dropped": 0}
    return json.dumps({**totals, **details, "events": events})


def as_table(recording: Recording, found: Detection, block: int) -> str:
    """`--labels` reads it back, so its seconds have digits enough to tell each sample from the next."""
    rate, times, count = recording.rate, recording.times, len(recording.values)

    def place(sample: int, is_end: bool = False) -> str:
        if not rate:
            return str(sample)
        return f"{seconds_at(recording, sample, is_end):.{max(math.ceil(math.log10(2 * rate)), 0)}f}"

    has_clock = times is not None and times.first != 0  # which then says more than the seconds do
    unit = "s" if rate else "sample"
    header = [f"start_{unit}", f"end_{unit}", "peak"]
    if has_clock:
        header.append("clock")
    if found.classes:
        header.append("class")
    rows = [header]
    for start, end, peak, *name in found.events:
        clock = [times.text(start * block) or "-"] if times and has_clock else []
        rows.append(
            [
                place(start * block),
                place(end * block, True),
                f"{peak:.4g}",
                *map(options.printable, [*clock, *name]),
            ]
        )
    total = f"{options.counted(found.events)} in " + (f"{place(count)} s" if rate else f"{count:,} samples")
    return f"{options.table(rows)}\n{total}" if found.events else total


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


COMMANDS = (solve,)
