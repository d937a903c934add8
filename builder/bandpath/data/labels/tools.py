"""Turns the files of labelling tools into tables: Praat, ELAN, Label Studio, BORIS, EDF+ and `solve`."""

import json
import re
import tempfile
from operator import itemgetter
from pathlib import Path
from typing import Any

from ...common.errors import library
from ..recording import formats
from ..recording.formats import edf
from . import label_studio
from .table import IN_SECONDS, Origin, Table, tabled

_SOLVED = re.compile(r"start\w* +end\w* +peak\b|0 events\b")
_BELOW_EVENTS = re.compile(r"\s*($|[\d,]+ events?\b|start and end count |objective |next: )")


def from_edf(data: bytes) -> tuple[Table, list[str]]:
    with formats.parsing("EDF"):
        annotations, notes = edf.annotations(data)
    return tabled(["start (s)", "duration (s)", "class"], annotations), notes


def from_text(text: str) -> Table | None:
    """Return None for a plain table."""
    head = text[:4096].lstrip()
    for matches, name, reader in (
        ("ooTextFile" in head[:40], "Praat", _praat),
        (head.startswith("<") and "<ANNOTATION_DOCUMENT" in head, "ELAN", _elan),
        (re.match(r'\{\s*"|\[\s*[{\]]', head), "JSON", _json),
        (label_studio.is_table(text), "Label Studio", label_studio.from_table),
        (_SOLVED.match(head), "solve", _solved),
    ):
        if matches:
            with formats.parsing(name):
                return reader(text)
    return None


def _solved(text: str) -> Table:
    """The table that `solve` prints. Two spaces lie between its columns, and a cell may have one."""
    lines = [line.strip() for line in text.splitlines() if not _BELOW_EVENTS.match(line)]
    names = lines[0].split() if lines else []
    rows = [re.split(r"\s{2,}|\t", line) for line in lines[1:]]
    # A row that was added by hand may not be aligned.
    rows = [
        row if len(row) == len(names) else line.split(None, len(names) - 1)
        for row, line in zip(rows, lines[1:], strict=True)
    ]
    return tabled(names, rows, Origin.EVEN if "start_s" in names else Origin.UNKNOWN)


def _praat(text: str) -> Table:
    """An interval with no text is background. A point is a label with no length."""
    if re.search(r"^\s*(\w+ ?= ?)?-0*[.1-9]", text, re.MULTILINE):  # praatio would drop the sign
        raise formats.Refusal("it has times before 0: in Praat, shift its times to start at 0")
    grid = library("praatio.utilities.textgrid_io", "praat").parseTextgridStr(text, False)
    entries = [entry for tier in grid["tiers"] for entry in tier["entries"]]
    return tabled(IN_SECONDS, [(entry[0], entry[-2], entry[-1]) for entry in entries])


def _elan(text: str) -> Table:
    """An annotation with no text takes its tier's name. Tiers that only comment on others are left out."""
    with tempfile.TemporaryDirectory() as folder:  # pympi reads only from a path
        path = Path(folder, "labels.eaf")
        path.write_text(re.sub(r"^\s*<\?xml.*?\?>", "", text), "utf-8")
        document = library("pympi", "elan").Eaf(str(path))
    tiers = [
        name
        for name in document.get_tier_names()
        if not document.get_parameters_for_tier(name).get("PARENT_REF")
    ]
    rows = [
        (start, end, value or tier)
        for tier in tiers
        for start, end, value in document.get_annotation_data_for_tier(tier)
    ]
    return tabled(["start (ms)", "end (ms)", "class"], rows)


def _json(text: str) -> Table:
    document = json.loads(text)
    if isinstance(document, dict) and "behaviors_conf" in document:
        return _boris_project(document)
    items = document if isinstance(document, list) else [document]
    if label_studio.are_tasks(items):
        return label_studio.from_tasks(items)
    if isinstance(document, dict) and isinstance(document.get("events"), list):  # as `solve --json` writes
        items = document["events"]
    if any(isinstance(value, dict | list) for item in items for value in item.values()):
        raise formats.Refusal("it is JSON, and neither Label Studio's, BORIS's nor a list of starts and ends")
    names = list(dict.fromkeys(name for item in items for name in item))
    return tabled(names, [[item.get(name) for name in names] for item in items], Origin.UNKNOWN)


def _boris_project(project: dict[str, Any]) -> Table:
    """A subject, a behaviour and a modifier make a state. One mention starts it, and the next stops it."""
    states = {each["code"] for each in project["behaviors_conf"].values() if "state" in each["type"].lower()}
    rows = []
    for name, observation in project["observations"].items():
        running: set[tuple[str, ...]] = set()
        for time, *state in sorted((event[:4] for event in observation["events"]), key=itemgetter(0)):
            running ^= {tuple(state)}
            status = "start" if tuple(state) in running else "stop"
            rows.append((name, time, *state, status if state[1] in states else "point"))
    return tabled(["observation id", "time (s)", "subject", "behavior", "modifier", "status"], rows)
