"""label: serves the page on which recordings are seen and marked."""

import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from ..common.errors import library, number
from ..data.inputs import READING, Wanted
from ..page.findings import Findings
from ..page.tuner import Tuner
from ..page.workspace import Workspace
from . import options
from .options import FILE


@click.command()
@options.data
@options.reading
@options.rate
@click.option("--labels", multiple=True, help="Labels to start from, as for `tune`. They are never written.")
@options.partial
@click.option("--detector", type=FILE, help="An artifact whose events, scores and mistakes to show.")
@options.spec_output
@options.kind
@options.budgets
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
def label(
    data: tuple[Path, ...],
    labels: tuple[str, ...],
    partial: bool,
    detector: Path | None,
    output: Path,
    no_browser: bool,
    **for_tuning: Any,
) -> None:
    """See and mark recordings in a browser.

    From a few marks, the page proposes the other events and tunes a detector. DATA may be a folder.
    """
    library("flask", "label")
    from ..page.server import server_for

    if partial and not labels:
        raise ValueError("--partial needs --labels")
    if output.suffix in (".bpd", ".png"):
        raise ValueError(f"{output} cannot be the spec, since the artifact and the picture take its name too")
    rate = None if for_tuning["rate"] is None else number("the rate", for_tuning["rate"], 1e-9, 1e12)
    reading = {key: for_tuning[key] for key in READING}
    is_trigger, are_states = bool(for_tuning["trigger"]), bool(for_tuning["states"])
    workspace = Workspace(data, labels, Wanted(reading, rate, None, is_trigger, are_states), partial)
    tuner = Tuner(workspace, for_tuning, output)
    if detector:
        tuner.findings = Findings(options.opened(detector), workspace)
    server, address = server_for(workspace, tuner)
    click.echo(f"the page is at {address}\neach change is saved beside its recording; Ctrl-C stops")
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    with suppress(KeyboardInterrupt):
        server.serve_forever()


COMMANDS = (label,)
