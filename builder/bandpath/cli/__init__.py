"""The `bandpath` command. Exit codes: 0 for success, 1 for a failed check, 2 for bad input."""

import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from ..errors import BandpathWarning
from . import artifacts, boards, recordings, streaming, tuning


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="bandpath")
def cli() -> None:
    """Find events in a noisy sensor signal, optimally, on a small device."""


for _module in (artifacts, recordings, streaming, tuning, boards):
    for _command in _module.COMMANDS:
        cli.add_command(_command)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", BandpathWarning)
        warnings.showwarning = _show_warning
        try:
            status = cli.main(arguments, "bandpath", standalone_mode=False)
            sys.stdout.flush()
        except click.exceptions.NoArgsIsHelpError as error:
            error.show()
            status = 2
        except click.Abort:
            status = 130
        except BrokenPipeError:  # whoever read the output has had enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            status = 141
        except (click.ClickException, ValueError, OSError, ImportError, MemoryError) as error:
            click.echo("error: " + " ".join(_describe(error).split()), err=True)
            status = 2
    sys.exit(status or 0)


def _describe(error: Exception) -> str:
    if isinstance(error, click.ClickException):
        return error.format_message()
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error) or "out of memory"


def _show_warning(message: Warning | str, *rest: Any, **named: Any) -> None:
    click.echo(f"warning: {message}", err=True)
