"""label: serves the page on which recordings are seen and marked."""

import os
import tempfile
import threading
import warnings
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from ..common.errors import BandpathWarning, library, number, warn
from ..data.inputs import READING, Wanted, label_file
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
    artifact = options.opened(detector) if detector else None
    if (
        artifact
        and not for_tuning["column"]
        and any(not os.path.isfile(label_file(each, data[0])) for each in labels)
    ):
        for_tuning["column"] = ",".join(artifact.spec.columns) or None  # beside a column of labels
    reading = {key: for_tuning[key] for key in READING}
    is_trigger = bool(for_tuning["trigger"])
    for_tuning["states"] = for_tuning["states"] or (artifact and artifact.spec.states)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", BandpathWarning)
        workspace = Workspace(
            data, labels, Wanted(reading, rate, None, is_trigger, bool(for_tuning["states"])), partial
        )
        tuner = Tuner(workspace, for_tuning, output)
        tuner.findings = Findings(artifact, workspace) if artifact else None
    said = list(dict.fromkeys(str(each.message) for each in caught if each.category is BandpathWarning))
    for message in said:
        warn(message)
    server, address = server_for(workspace, tuner, said)
    click.echo(f"the page is at {address}\neach change is saved beside its recording; Ctrl-C stops")
    with tempfile.TemporaryDirectory(prefix="bandpath-") as private, suppress(KeyboardInterrupt):
        if not no_browser:
            # Other users can read a browser's command line, so the token goes in a file that they cannot.
            door = Path(private, "open.html")
            door.write_text(
                f'<meta http-equiv="refresh" content="0;url={address}"><a href="{address}">bandpath</a>'
            )
            threading.Thread(target=webbrowser.open, args=(door.as_uri(),), daemon=True).start()
        server.serve_forever()


COMMANDS = (label,)
