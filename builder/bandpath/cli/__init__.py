"""The `bandpath` command. Exit codes: 0 for success, 1 for a failed check, 2 for bad input."""

import os
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from ..common.errors import BandpathWarning
from . import artifacts, boards, capturing, demo, labelling, recordings, streaming, tuning
from .signals import handling


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except BrokenPipeError:  # click would exit with 1
            return _reader_left()


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110}
)
@click.version_option(package_name="bandpath")
def cli() -> None:
    """Find events in a noisy sensor signal, optimally, on a small device."""


for _module in (artifacts, capturing, demo, labelling, recordings, streaming, tuning, boards):
    for _command in _module.COMMANDS:
        cli.add_command(_command)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    # By default SIGTERM skips the clean-up of half-written files.
    with warnings.catch_warnings(), handling(lambda: sys.exit(143), signal.SIGTERM):
        warnings.simplefilter("always", BandpathWarning)
        warnings.showwarning = _show_warning
        try:
            if sys.stdout is None:
                raise ValueError("standard output is closed: send it to /dev/null instead")
            status = cli.main(arguments, "bandpath", standalone_mode=False)
            sys.stdout.flush()
        except click.exceptions.NoArgsIsHelpError as error:
            error.show()
            status = 2
        except click.Abort:
            status = 130
        except BrokenPipeError:
            status = _reader_left()
        except (click.ClickException, ValueError, OSError, ImportError, MemoryError) as error:
            click.echo("error: " + " ".join(_describe(error).split()), err=True)
            status = 2
    sys.exit(status or 0)


def _reader_left() -> int:
    """Whoever read the output has had enough."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 141


def _describe(error: Exception) -> str:
    if isinstance(error, click.ClickException):
        return error.format_message()
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error) or "out of memory"


def _show_warning(message: Warning | str, *rest: Any, **named: Any) -> None:
    click.echo(f"warning: {message}", err=True)
