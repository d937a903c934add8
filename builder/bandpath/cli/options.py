"""Arguments and options that several commands share."""

from collections.abc import Callable, Sized
from pathlib import Path
from typing import Any, TypeVar, get_args

import click

from ..artifact.spec.settings import Target
from ..artifact.stored import Artifact, open_artifact
from ..common import files
from ..common.plots import picture_format
from ..data.serial.port import BAUD

F = TypeVar("F", bound=Callable[..., Any])
FILE = click.Path(dir_okay=False, readable=False, path_type=Path)


def together(*decorators: Callable[[F], F]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def opened(path: Path) -> Artifact:
    try:
        return open_artifact(path)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def counted(events: Sized) -> str:
    return f"{len(events):,} event" + "s" * (len(events) != 1)


def printable(text: str) -> str:
    """Keep users' text from steering a terminal."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def quoted(*words: object) -> str:
    """Return words as a shell takes them."""
    return printable(files.quoted(*words))


def table(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)


def numbers(context: Any, option: click.Parameter, text: str | None) -> list[float] | None:
    try:
        return None if text is None else [float(part) for part in text.split(",")]
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a list of numbers with commas between") from None


def picture(context: Any, option: click.Parameter, path: Path | None) -> Path | None:
    if path:
        picture_format(path)
    return path


artifact = click.argument("path", metavar="ARTIFACT", type=FILE)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
mu = click.option("--mu", type=float, help="The cost of an active sample. [default: the artifact's]")
baud = click.option(
    "--baud", type=click.IntRange(1), default=BAUD, show_default=True, help="The port's speed."
)
column = click.option(
    "--column", multiple=True, help="A name, or a number from 1. Repeat it, or use commas, for axes."
)
reading: Callable[[Any], Any] = together(
    column,
    click.option(
        "--delimiter", help="What splits the cells, where that is ambiguous: a character, tab or space."
    ),
    click.option(
        "--decimal", type=click.Choice([".", ","]), help="The decimal mark, where that is ambiguous."
    ),
    click.option(
        "--skip", type=int, help="Pass over this many lines first, where the table's start is ambiguous."
    ),
    click.option("--sheet", help="A workbook's sheet: a name, or a number from 1."),
)

# Of tune, score and label.
data = click.argument("data", type=click.Path(readable=False, path_type=Path), nargs=-1, required=True)
rate = click.option("--rate", type=float, help="Samples a second, if there is no time column.")
partial = click.option(
    "--partial",
    is_flag=True,
    help="The labels have only some of the events: what is far from them is unknown.",
)
spec_output = click.option(
    "-o", "--output", type=FILE, default="model.toml", show_default=True, help="The spec to write."
)
kind: Callable[[Any], Any] = together(
    click.option(
        "--states", is_flag=True, default=None, help="The classes are lasting states: say which holds now."
    ),
    click.option("--trigger", metavar="DELAY", help="Fire within this of each onset, such as 20 or 200ms."),
)
target = click.option(
    "--target", type=click.Choice(get_args(Target)), help="What the budgets are for. [default: micropython]"
)
budgets: Callable[[Any], Any] = together(
    target,
    click.option("--false-alarms", help="The events allowed where nothing happens, such as 1/hour."),
    click.option("--max-ram", help="The RAM that the board has for the detector, such as 32k."),
    click.option("--max-delay", help="The latency from an event's end to its report, such as 100 or 0.5s."),
    click.option("--max-instructions", type=int, help="The most for each raw sample, on a Cortex-M4F."),
)
