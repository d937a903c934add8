"""bundle, deploy and export."""

from pathlib import Path

import click

from .. import files
from ..board import bundle as bundling
from ..board.c_array import c_header
from ..board.deploy import deploy as deploy_artifact
from . import options

_native = click.option(
    "--native",
    type=click.Choice(bundling.ARCHITECTURES),
    help="Add the C kernel: armv6m for an RP2040, armv7emsp for a Cortex-M4F or later.",
)


@click.command()
@options.artifact
@click.option(
    "-o", "--output", required=True, type=click.Path(file_okay=False, path_type=Path), help="The folder."
)
@click.option("--freeze", is_flag=True, help="Write the artifact as a module to freeze, with its manifest.")
@_native
def bundle(path: Path, output: Path, freeze: bool, native: str | None) -> None:
    """Write what a board needs: the runtime as .mpy, the artifact, a self-test and a README."""
    bundling.write_bundle(options.opened(path), bundling.board_name(path), output, native, freeze)
    click.echo(f"wrote {output}: see its README.md")


@click.command()
@options.artifact
@click.option("--port", default="auto", show_default=True, help="The board's serial port.")
@_native
def deploy(path: Path, port: str, native: str | None) -> None:
    """Copy the runtime and an artifact to a board with mpremote, and run the self-test there."""
    name = bundling.board_name(path)
    click.echo(deploy_artifact(options.opened(path), name, port, native))
    click.echo(f"deployed: on the board, bandpath_rt.load({name!r})")


@click.command()
@options.artifact
@click.option("-o", "--output", required=True, type=options.FILE, help="The header to write.")
@click.option("--name", default="bandpath_model", show_default=True, help="The array's name.")
def export(path: Path, output: Path, name: str) -> None:
    """Write an artifact as a C array, for firmware that uses the C kernel."""
    files.refuse_overwriting(output, path)
    files.write(output, c_header(options.opened(path).data, name))
    click.echo(f"wrote {output}")


COMMANDS = (bundle, deploy, export)
