"""tune and score."""

import json
from dataclasses import asdict, astuple
from pathlib import Path
from typing import Any

import click

from ..artifact.spec.file import read_pins
from ..artifact.stored import Artifact
from ..common import files
from ..data.inputs import label_file
from ..learn import api
from ..learn.alarms import alarms_in, trade_off
from ..learn.dataset import Dataset
from ..learn.metrics import AnyScore, total
from ..learn.picture import plot_trade_off
from ..learn.report import figures
from . import options
from .options import FILE

_LABELS = (
    "A column that is 0 or blank for background, and ? where nobody has looked; "
    "or a file of labels for each DATA, where {} is its name."
)


@click.command()
@options.data
@options.reading
@options.spec_output
@click.option("--labels", multiple=True, help=_LABELS)
@options.partial
@click.option("--classes", help="Tell these labels apart: all, or names with commas between.")
@options.kind
@click.option(
    "--choice",
    type=click.IntRange(1, 4),
    help="With no labels: the row of the picture to write. [default: 1]",
)
@click.option(
    "--event-length",
    help="With no labels, or --partial: roughly how long an event lasts, such as 200 or 1.5s.",
)
@click.option(
    "--quiet", type=FILE, help="A recording in which nothing happens, to keep the detector quiet on."
)
@options.budgets
@click.option("--set", "pins", multiple=True, help="Pin a setting, as in min_run=3; or all in a TOML file.")
@options.rate
@click.option(
    "--plot", type=FILE, callback=options.picture, help="The picture. [default: the spec's name with .png]"
)
def tune(
    data: tuple[Path, ...],
    output: Path,
    labels: tuple[str, ...],
    pins: tuple[str, ...],
    plot: Path | None,
    **given: Any,
) -> None:
    """Learn a detector from recordings or clips, and write its spec.

    DATA is one or more recordings, or a folder of clips with a sub-folder for each class.
    The score that it prints comes from cross-validation.
    """
    plot = plot or output.with_suffix(".png")
    files.refuse_same(output, plot)
    label_files = [label_file(label, path) for label in labels for path in data]
    for written in (output, plot):
        files.refuse_overwriting(written, *data, given["quiet"], *label_files)
    pinned = read_pins(pins)
    if "classes" in pinned:
        raise ValueError("a network is always learned, so classes cannot be set: name them with --classes")
    flags = {key: value for key, value in given.items() if value is not None}

    tuning = api.tune(data, labels or None, **pinned | flags)
    with files.together():
        tuning.plot(plot)
        kept = tuning.save(output)
    for reason in tuning.reasons:
        click.echo("- " + "\n    ".join(map(options.printable, reason.split("\n"))))
    click.echo(f"wrote {output}, and a picture to look at, {plot}")
    if kept:
        click.echo(f"the {output.name} that was there is kept as {kept}")
    click.echo(f"next: bandpath build {options.quoted(output)}")


@click.command()
@options.artifact
@options.data
@options.reading
@click.option("--labels", multiple=True, help=_LABELS)
@options.partial
@click.option("--classes", help="For a detector without classes: the labels that count as its events.")
@options.rate
@options.mu
@options.as_json
@click.option(
    "--plot",
    type=FILE,
    callback=options.picture,
    is_flag=False,
    flag_value="score.png",
    help="Draw the events found against the false alarms, for each level. [default: score.png]",
)
def score(
    path: Path,
    data: tuple[Path, ...],
    labels: tuple[str, ...],
    as_json: bool,
    plot: Path | None,
    **given: Any,
) -> None:
    """Compare a detector's events with labels or clips. With no labels, each event is a false alarm."""
    files.refuse_overwriting(plot, path, *data)
    artifact = options.opened(path)
    dataset, scores = api.scores(artifact, data, labels or None, **given)
    points = trade_off(artifact, dataset, given["mu"])
    if plot:
        plot_trade_off(plot, points, artifact.spec.level)
    names = [item.recording.name for item in dataset.items]
    each = [{"file": name, **score.report()} for name, score in zip(names, scores, strict=True)]
    whole = total(scores).report()
    if as_json:
        click.echo(json.dumps({"files": each, "total": whole, "levels": list(map(asdict, points))}, indent=2))
        return
    if artifact.spec.trigger:
        header = ["file", "P", "R", "F1", "false/hour", "median delay", "worst delay", "found", "labelled"]
        lines = [
            [_figure(cell) for cell in row.values()][: len(header)]
            for row in [*each, {"file": "total", **whole}]
        ]
        click.echo(options.table([header, *lines]))
        click.echo(
            f"P is precision and R recall. A hit is within {artifact.spec.trigger} raw samples of an onset."
        )
    else:
        _print_scores(artifact, dataset, each, total(scores))
    if not artifact.spec.states:
        click.echo(f"\nIt gave {alarms_in(total(scores), dataset.rate)}.")
    if points:
        rows = [[f"{point.level:.6g}", *map(_figure, astuple(point)[1:])] for point in points]
        click.echo(
            "\n" + options.table([["level", "recall", "event F1", "false alarms", "false/hour"], *rows])
        )
        click.echo("To choose a row, set `level` in the spec or on the device. --plot draws them.")


def _print_scores(artifact: Artifact, dataset: Dataset, each: list[dict[str, Any]], score: AnyScore) -> None:
    whole = score.report()
    rows = [(options.printable(row.pop("file")), row) for row in each]
    click.echo(_score_table("file", [*([] if dataset.are_clips else rows), ("total", whole)]))
    click.echo("P is precision and R recall. The errors are mean distances of the edges, in raw samples.")
    if names := [options.printable(name) for name in artifact.spec.classes]:
        click.echo("Those P, R and F1 are means over the classes:\n")
        click.echo(_score_table("class", list(zip(names, whole["classes"].values(), strict=True))))
        counts = zip([*names, "false alarms"], whole["confusion"], strict=True)
        matrix = [
            ["labelled \\ found", *names, "missed"],
            *([name, *map(str, row)] for name, row in counts),
        ]
        matrix[-1][-1] = "-"
        click.echo("\n" + options.table(matrix))
    if artifact.spec.states:
        live = [
            [name, _figure(row["live_f1"])]
            for name, row in zip(names, whole["classes"].values(), strict=True)
        ]
        click.echo("\n" + options.table([["state", "live F1"], *live]))
        click.echo(f"Live, it has {figures(score, dataset.rate)}.")
    if dataset.are_clips:
        wrong = [f"  {file}: {_mistakes(row, names)}" for file, row in rows if row["event_f1"] < 1]
        click.echo(
            "\n".join([f"\n{len(wrong)} of {len(rows)} clips were wrong{':' if wrong else '.'}", *wrong])
        )


def _mistakes(report: dict[str, Any], names: list[str]) -> str:
    counts = zip(names, report["classes"].values(), strict=True) if names else [("an event", report)]
    listed = list(counts)
    labelled, found = (
        " and ".join(name for name, row in listed for _ in range(row[key])) or "nothing"
        for key in ("labelled", "found")
    )
    return f"it has {labelled}, and the detector found {found}"


def _score_table(title: str, reports: list[tuple[str, dict[str, Any]]]) -> str:
    header = [title, *(f"{kind} {part}" for kind in ("sample", "event") for part in ("P", "R", "F1"))]
    header += ["false/hour", "start error", "end error", "found", "labelled"]
    rows = [[name, *map(_figure, report.values())][: len(header)] for name, report in reports]
    return options.table([header, *rows])


def _figure(value: Any) -> str:
    if value is None:
        return "-"
    return f"{value:.3f}" if isinstance(value, float) else str(value)


COMMANDS = (tune, score)
