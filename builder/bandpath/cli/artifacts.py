"""build, inspect, check and verify."""

import json
import math
from dataclasses import asdict
from pathlib import Path
from typing import Any, get_args

import click

from ..artifact.build import build as build_artifact
from ..artifact.running import verify as verifying
from ..artifact.running.detection import preprocess
from ..artifact.running.expected import load_for
from ..artifact.spec.file import read_spec
from ..artifact.spec.settings import SIGNS, Envelope, Filter, Missing
from ..artifact.stored import open_artifact
from ..common import files
from ..common.errors import number, warn
from ..learn.check import check as check_artifact
from ..targets.micropython.selftest import burst_signal
from . import options
from .describing import brief, summary
from .options import FILE


@click.command()
@click.argument("spec", type=FILE, required=False)
@click.option("-o", "--output", type=FILE, help="The artifact to write. [default: the spec's name with .bpd]")
@click.option(
    "--filter", type=click.Choice(get_args(Filter)), help="How roughness is measured. [default: difference]"
)
@click.option(
    "--k",
    type=int,
    help="The order of the differences, or the length of the average. [default: 1; 2 for an average]",
)
@click.option(
    "--lam", type=float, help="The weight of roughness. More gives a smoother estimate. [default: 2]"
)
@click.option(
    "--weights", callback=options.numbers, help="W1,W2,... of the average; W1 is for the sample before."
)
@click.option(
    "--anchor-start", is_flag=True, default=None, help="Add lam * x[0]^2, as the paper's program does."
)
@click.option("--matrix", type=FILE, help="Q in place of a filter: .npy, .npz or Matrix Market.")
@click.option("--min-run", metavar="LENGTH", help="The fewest samples in an active stretch.")
@click.option("--max-run", metavar="LENGTH", help="The most samples in an active stretch.")
@click.option("--min-gap", metavar="LENGTH", help="The fewest samples between two active stretches.")
@click.option("--max-nonzeros", type=int, help="The most active samples in a window.")
@click.option(
    "--mu", type=float, help="The cost of an active sample. The threshold is about its square root."
)
@click.option("--eps", type=float, help="The tolerance within which states are merged. [default: measured]")
@click.option("--window", type=int, help="The samples that the runtime reserves memory for. [default: 200]")
@click.option("--paths", type=int, help="The most paths that a board keeps. [default: measured]")
@options.target
@click.option("--max-ram", help="Take the finest eps that fits in this much RAM, such as 24k.")
@click.option(
    "--lag", metavar="LENGTH", help="The most samples that a detector's decision waits. [default: measured]"
)
@click.option(
    "--detector-only", is_flag=True, default=None, help="Leave windows out of --max-ram and of the bundle."
)
@click.option("--rate", type=float, help="Raw samples a second, for settings in Hz or seconds.")
@click.option(
    "--missing", type=click.Choice(get_args(Missing)), help="What a missing sample means. [default: error]"
)
@click.option("--axes", type=int, help="Numbers in a raw sample; several are reduced to their magnitude.")
@click.option(
    "--offset", callback=options.numbers, help="Subtracted from a raw sample: one, or one for each axis."
)
@click.option("--scale", type=float, help="Multiplies a raw sample, after the offset.")
@click.option("--envelope", type=click.Choice(get_args(Envelope)), help="Reduce each block to one number.")
@click.option("--block", metavar="LENGTH", help="Raw samples in a block. [default: 10]")
@click.option("--slope", is_flag=True, default=None, help="Take the change from one value to the next.")
@click.option("--level", type=float, help="The idle level, subtracted after the envelope and the slope.")
@click.option(
    "--baseline", metavar="LENGTH", help="Remove a drifting baseline, averaged over this many samples."
)
@click.option(
    "--recover", metavar="LENGTH", help="Restart a baseline that is frozen this long. [default: 4000 or more]"
)
@click.option("--clip", type=float, help="Limit y to this many times sqrt(mu), against spikes. Try 2.")
@click.option("--sign", type=click.Choice(list(SIGNS)), help="Keep events to one sign. [default: both]")
@click.option("--join", metavar="LENGTH", help="Debounce: join events that are at most this far apart.")
@click.option(
    "--min-above", metavar="LENGTH", help="Drop events with fewer samples than this beyond sqrt(mu)."
)
@click.option(
    "--hold-off", metavar="LENGTH", help="The refractory period: ignore what begins this soon after an event."
)
@click.option(
    "--trigger", metavar="DELAY", help="Report each event at once. It should fire within this of an onset."
)
def build(spec: Path | None, output: Path | None, **flags: Any) -> None:
    """Build an artifact, the file that a board loads.

    The settings come from SPEC, a TOML file such as `tune` writes, or from flags, which override it.
    A LENGTH counts blocks, or with a rate it may be a duration such as 50ms.
    """
    settings = {key: value for key, value in flags.items() if value is not None}
    inputs: list[Any] = [spec]
    if spec:
        file = read_spec(spec)
        if not (file.settings or file.matrix):
            warn(f"{spec} holds no setting, so the defaults are built" + ", with the flags" * bool(settings))
        inputs += [file.matrix, file.checks.recording, file.checks.events, file.checks.labels]
        settings, output = {"matrix": file.matrix, **file.settings, **settings}, output or file.output
    if not output:
        raise ValueError("name the artifact to write with -o, or give a spec")
    files.refuse_overwriting(output, *inputs, settings.get("matrix"))
    data = build_artifact(**settings)
    files.write(output, data)
    artifact = open_artifact(data)
    click.echo(f"wrote {output}, {len(data):,} bytes\n{brief(artifact)}")
    if artifact.target == "c":
        cause = (
            "its target is C"
            if artifact.spec.target
            else "max_ram is too little for Python, so it holds for C"
        )
        click.echo(f"{cause}: use `bandpath library --minimal`")
    elif artifact.heap.detector > (artifact.spec.max_ram or math.inf):
        warn("max_ram holds for windows, and the detector needs more: --detector-only fits that instead")
    name = options.quoted(output)
    click.echo(f"next: bandpath solve {name} RECORDING to try it, or bandpath inspect {name} for the details")


@click.command()
@options.artifact
@options.as_json
def inspect(path: Path, as_json: bool) -> None:
    """Show an artifact's settings, sizes and measured error."""
    artifact = options.opened(path)
    click.echo(json.dumps(artifact.report(), indent=2) if as_json else f"{path}\n{summary(artifact)}")


@click.command()
@click.argument("spec", type=FILE)
@click.option("--update", is_flag=True, help="Record the artifact's events as the expected ones.")
@options.as_json
def check(spec: Path, update: bool, as_json: bool) -> int:
    """Check in CI that an artifact still matches its spec.

    The exit code is 1 if a check fails, and 2 for bad input.
    """
    findings = check_artifact(read_spec(spec), update)
    passed = all(finding.ok for finding in findings)
    if as_json:
        click.echo(json.dumps({"ok": passed, "checks": [asdict(finding) for finding in findings]}, indent=2))
    else:
        for finding in findings:
            click.echo(f"{'ok  ' if finding.ok else 'FAIL'}  {finding.name:9}{finding.detail}")
    return 0 if passed else 1


@click.command()
@options.artifact
@click.argument("data", type=FILE, required=False)
@options.reading
@options.mu
@click.option("--max-gap", type=float, default=1e-4, show_default=True, help="The relative gap allowed.")
@click.option(
    "--windows", type=click.IntRange(1, 10**5), default=25, show_default=True, help="How many of each kind."
)
@options.as_json
def verify(
    path: Path,
    data: Path | None,
    mu: float | None,
    max_gap: float,
    windows: int,
    as_json: bool,
    **reading: Any,
) -> int:
    """Compare an artifact's answers with an exact solver's.

    It uses hard generated signals, and DATA if that is given. The exit code is 1 past --max-gap.
    """
    artifact, max_gap = options.opened(path), number("--max-gap", max_gap, 0, 1e300)
    mu = 1.0 if mu is None and artifact.model.mu is None and not data else artifact.mu(mu)
    sets = {"generated": verifying.hard_windows(artifact, mu, windows)}
    recording = data and load_for(artifact.spec, data, **reading)
    if recording and not artifact.spec.classes:
        sets["recorded"] = verifying.recorded_windows(
            artifact, preprocess(recording, artifact.spec, mu)[0], windows
        )
    verdicts = {name: verifying.verify(artifact, chosen, mu) for name, chosen in sets.items()}
    close = all(verdict.worst_gap <= max_gap for verdict in verdicts.values())
    loop = None
    if artifact.model.decider:
        raw = recording.values if recording else burst_signal(artifact, mu)
        loop = (
            verifying.verify_detector(artifact, raw, mu, max_gap) if len(raw) >= artifact.spec.block else None
        )
    passed = close and not (loop and loop.wrong)
    if as_json:
        click.echo(
            json.dumps(
                {
                    "ok": passed,
                    **{name: asdict(each) for name, each in {**verdicts, "detector": loop}.items() if each},
                },
                indent=2,
            )
        )
    else:
        for name, each in verdicts.items():
            click.echo(
                f"{name} windows: {each.optimal} of {each.windows} optimal "
                f"({each.optimal / each.windows:.1%}), worst gap {each.worst_gap:.1e}"
                + (f", {each.dropped} short of paths" if each.dropped else "")
            )
        if loop:
            click.echo(
                f"detector: {loop.matched} of the optimum's {loop.events} events exactly, "
                f"{loop.wrong} wrong, {loop.unproven} unproven decisions"
            )
    if not passed:
        cause = (
            "the detector's events are not the optimum's" if close else f"the worst gap is past {max_gap:g}"
        )
        click.echo(f"{cause}: lower eps, or raise paths", err=True)
    return 0 if passed else 1


COMMANDS = (build, inspect, check, verify)
