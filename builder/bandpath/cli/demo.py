"""demo: the solver and the detector, on the recording that ships with bandpath."""

import time
from pathlib import Path

import click
import numpy as np

import bandpath_rt

from .. import demo as shipped
from ..artifact.build import build
from ..artifact.running.detection import Detection, detect, find_events, preprocess
from ..artifact.running.picture import plot_detection
from ..artifact.stored import open_artifact
from ..data.recording import Recording, load_recording
from . import options
from .describing import brief
from .recordings import as_table, seconds_a_step


@click.command()
@click.option(
    "-o",
    "--output",
    default="bandpath-demo.png",
    show_default=True,
    type=options.FILE,
    callback=options.picture,
    help="The picture.",
)
def demo(output: Path) -> None:
    """Solve sliding windows of a sample recording, find its events, and draw both."""
    recording = load_recording(shipped.RECORDING, axes=3)
    of_windows = output.with_stem(f"{output.stem}-windows")
    _solve_windows(recording, of_windows)

    artifact = open_artifact(build(**shipped.SETTINGS))
    click.echo(
        f"Built a detector:\n{brief(artifact)}\n\nRepetitions of a shoulder exercise ({shipped.CREDIT}):"
    )
    found = detect(artifact, recording, artifact.mu(None))
    click.echo(as_table(recording, found, artifact.spec.block))
    title = "Repetitions of a shoulder exercise: a smartwatch's speed of rotation, less its idle level"
    plot_detection(output, found, title, seconds_a_step(artifact, recording))
    click.echo(f"\nsaved {output} and {of_windows}")


def _solve_windows(recording: Recording, picture: Path) -> None:
    """As in the paper's online experiment, each new sample gives a new window."""
    artifact = open_artifact(build(**shipped.WINDOWS))
    solver, mu = bandpath_rt.load(artifact.data), artifact.mu(None)
    click.echo(f"Built a diagram of {artifact.model.nodes:,} nodes, in {len(artifact.data):,} bytes.")
    sliding, began = solver.sliding(), time.perf_counter()
    estimate: list[float] = []
    for sample in recording.values.tolist():
        if result := sliding.push(sample):
            estimate += result.x[-1:] if estimate else result.x
    count = len(estimate) - solver.window + 1
    milliseconds = 1000 * (time.perf_counter() - began) / count
    click.echo(
        f"Solved {count:,} sliding windows of {solver.window}, "
        f"in {milliseconds:.2g} ms each ({solver.kernel} kernel).\n"
    )

    y, x = preprocess(recording, artifact.spec, mu)[0], np.array(estimate)
    z = (x != 0).astype(np.uint8)
    found = Detection(y, x, z, find_events(artifact.model, mu, x, z, y), np.nan, mu, 0, solver.kernel)
    plot_detection(
        picture, found, "Sliding windows: x at the newest sample of each", seconds_a_step(artifact, recording)
    )


COMMANDS = (demo,)
