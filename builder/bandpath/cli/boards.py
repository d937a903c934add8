"""bundle, deploy, try and export."""

import math
import re
from pathlib import Path
from typing import Any

import click

from ..artifact.running.detection import checked_samples
from ..artifact.running.expected import load_for
from ..artifact.spec.settings import make_spec
from ..common import files
from ..data.serial.port import BAUD, chosen_port
from ..targets.c.array import c_header
from ..targets.c.library import SENSOR, SKETCH, write_library, write_recorder
from ..targets.c.sketch import recording_baud
from ..targets.micropython.bundle import Target, board_name, write_bundle
from ..targets.micropython.deploy import Wishes
from ..targets.micropython.deploy import deploy as deploy_artifact
from ..targets.micropython.link import connected
from ..targets.micropython.runtime import ARCHITECTURES
from ..targets.micropython.trial import run_trial
from . import options

_NATIVE = (
    "Add machine code: armv6m for an RP2040, armv7emsp for a Cortex-M4F or later, rv32imc for RISC-V, "
    "xtensawin for an ESP32, xtensa for an ESP8266."
)
_folder = click.option(
    "-o", "--output", required=True, type=click.Path(file_okay=False, path_type=Path), help="The folder."
)
_minimal = click.option(
    "--minimal", is_flag=True, help="Leave out all that this artifact's detector does not use."
)
_port = click.option("--port", default="auto", show_default=True, help="The board's serial port.")


@click.command()
@options.artifact
@_folder
@click.option("--freeze", is_flag=True, help="For firmware: a manifest, and the C kernel as a user module.")
@click.option("--native", type=click.Choice(ARCHITECTURES), help=_NATIVE)
@click.option(
    "--circuitpython", is_flag=True, help="Write the runtime as source, which CircuitPython can load."
)
@_minimal
def bundle(
    path: Path, output: Path, freeze: bool, native: str | None, circuitpython: bool, minimal: bool
) -> None:
    """Write a folder to copy to a MicroPython board.

    It has the runtime, the artifact, a self-test and a README.
    """
    write_bundle(
        options.opened(path), board_name(path), output, Target(native, freeze, circuitpython, minimal)
    )
    click.echo(f"wrote {output}: see its README.md")


@click.command()
@options.artifact
@_port
@click.option(
    "--native",
    type=click.Choice([*ARCHITECTURES, "none"]),
    help=f"{_NATIVE} [default: the board's]",
)
@_minimal
@click.option("--any-speed", is_flag=True, help="Install a detector that cannot keep up with its sensor.")
def deploy(path: Path, port: str, native: str | None, minimal: bool, any_speed: bool) -> None:
    """Install a detector on a MicroPython board over USB.

    It copies the runtime and the artifact, tests and times them there, and only then switches to them.
    """
    artifact, name = options.opened(path), board_name(path)
    with connected(chosen_port(port)) as link:
        click.echo("\n".join(deploy_artifact(artifact, name, link, Wishes(native, minimal, any_speed))))
    click.echo(
        "deployed: on the board, "
        f"bandpath_rt.{'load' if not artifact.model.decider else 'detector'}({name!r})"
    )


@click.command("try")
@options.artifact
@click.argument("data", type=options.FILE)
@options.reading
@options.mu
@_port
def try_(path: Path, data: Path, mu: float | None, port: str, **reading: Any) -> int:
    """Play a recording to the detector on a board.

    The exit code is 1 unless the board finds the same events as this computer.
    """
    artifact = options.opened(path)
    raw, mu = (
        checked_samples(load_for(artifact.spec, data, **reading), artifact.spec),
        artifact.mu(mu),
    )
    with connected(chosen_port(port)) as link:
        trial = run_trial(artifact, board_name(path), raw, mu, link)
    if trial.found == trial.expected:
        click.echo(f"the board's {options.counted(trial.found)} equal the host's")
    else:
        click.echo(f"the board's {options.counted(trial.found)} DIFFER from the host's {len(trial.expected)}")
        for side, ours, theirs in (
            ("board", trial.found, trial.expected),
            ("host", trial.expected, trial.found),
        ):
            click.echo(f"only on the {side}: {sorted(set(ours) - set(theirs))[:10]}")
    timed = f"{trial.mean:.3g} us a sample, and {trial.worst:.3g} in the slowest buffer"
    click.echo(
        f"{trial.kernel} kernel: {'no clock to time it by' if math.isnan(trial.mean) else timed}; "
        f"{trial.free:,} bytes of heap free"
    )
    return int(trial.found != trial.expected)


@click.command()
@options.artifact
@click.option("-o", "--output", required=True, type=options.FILE, help="The header to write.")
@click.option("--name", default="bandpath_model", show_default=True, help="The array's name.")
def export(path: Path, output: Path, name: str) -> None:
    """Write an artifact as a C array.

    This is for firmware that has bandpath's C sources already.
    """
    files.refuse_overwriting(output, path)
    files.write(output, c_header(options.opened(path).data, name))
    click.echo(f"wrote {output}")


@click.command()
@click.argument("path", metavar="[ARTIFACT]", type=options.FILE, required=False)
@_folder
@_minimal
@click.option("--name", help="With --minimal: all names begin bandpath_NAME. [default: the artifact's]")
@click.option("--rate", type=float, help="The samples to take a second, where no ARTIFACT records that.")
def library(path: Path | None, output: Path, minimal: bool, name: str | None, rate: float | None) -> None:
    """Write a C library and an Arduino sketch.

    The library serves Arduino, PlatformIO, ESP-IDF, Zephyr and CMake.
    With no ARTIFACT, write only the sketch, which then prints your sensor's samples for `bandpath record`.
    """
    if name is not None and not minimal:
        raise ValueError("--name needs --minimal: one full library serves any number of artifacts")
    if path is None:
        spec = make_spec({"rate": rate, "axes": 3})
        write_recorder(spec, output)
        baud = f" --baud {recording_baud(spec)}" * (recording_baud(spec) != BAUD)
        click.echo(
            f"wrote {output / SKETCH}: put your sensor in {output / SENSOR}, "
            f"upload, then `bandpath record{baud}`"
        )
        return
    artifact = options.opened(path)
    if rate is not None and artifact.spec.rate:
        raise ValueError("--rate cannot apply with this artifact, which has its own")
    if minimal and name is None:
        name = re.sub(r"[^A-Za-z0-9]+", "_", path.stem).strip("_")[:40] or "detector"
    write_library(artifact, output, name, make_spec({"rate": rate}).rate)
    click.echo(f"wrote {output}: see its README.md")


COMMANDS = (bundle, deploy, try_, export, library)
