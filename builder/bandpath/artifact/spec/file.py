"""model.toml: the settings of a build, and what `bandpath check` holds the artifact to."""

import json
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import tomli_w

from ...common import files
from ...common.errors import refuse_unknown
from ...common.files import PathLike
from ...data.recording.source import text_of
from .checking import SIZE, between, checked, whole
from .settings import KEYS, make_spec

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_EXPECTED = re.compile(r"^expected *= *\[(\s*\]|\s*\n.*?^\])[ \r]*\n?", re.MULTILINE | re.DOTALL)
Share = Annotated[float, between(0, 1)]


@dataclass(frozen=True)
class Checks:
    """The [check] table. Paths count from the spec's folder."""

    max_flash: Annotated[int, SIZE] | None = None
    detector_ram: Annotated[int, SIZE] | None = None
    max_error: Share = 1e-3
    recording: Path | None = None
    column: Any = None
    delimiter: str | None = None
    decimal: str | None = None
    skip: Annotated[int, whole(0, 10**9)] | None = None
    sheet: str | int | None = None
    expected: Any = None  # the events in that recording, as `tune` found them
    events: Path | None = None  # a file to hold them instead; with neither, they are those of a fresh build
    slack: Annotated[int, whole(0, 10**9)] = 1  # samples by which an event's ends may differ
    labels: str | None = None  # a column of the recording, or a file
    classes: Any = None  # the labels that are events, where the spec has no classes
    min_sample_f1: Share | None = None
    min_event_f1: Share | None = None

    @property
    def reading(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("column", "delimiter", "decimal", "skip", "sheet")}


@dataclass(frozen=True)
class SpecFile:
    path: Path
    settings: dict[str, Any]
    matrix: Path | None
    output: Path
    checks: Checks


def read_spec(path: PathLike) -> SpecFile:
    path = Path(path)
    try:
        if path.stat().st_size > 2**20:
            raise ValueError("a spec is limited to 1 MiB")
        return _interpreted(path, tomllib.loads(text_of(path.read_bytes())))
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def read_pins(pins: Sequence[str]) -> dict[str, Any]:
    """Each is KEY=VALUE, or a TOML file of settings."""
    settings: dict[str, Any] = {}
    for pin in pins:
        key, equals, value = pin.partition("=")
        if not equals or Path(pin).is_file():
            settings |= read_spec(pin).settings
            continue
        try:
            settings[key.strip().replace("-", "_")] = tomllib.loads(f"value = {value}")["value"]
        except tomllib.TOMLDecodeError:  # a word, or a duration
            settings[key.strip().replace("-", "_")] = value.strip()
    refuse_unknown(settings, KEYS)
    return settings


def _interpreted(path: Path, table: dict[str, Any]) -> SpecFile:
    def beside(table: dict[str, Any], key: str) -> Path | None:
        if not isinstance(table.get(key, ""), str):
            raise ValueError(f"{key} must be a path in quotes, not {table[key]!r}")
        return path.parent / table.pop(key) if key in table else None

    refuse_unknown(table, (*KEYS, "matrix", "output", "check"))
    check = table.pop("check", {})
    if not isinstance(check, dict):
        raise ValueError("check must be a table: [check]")
    for key in check.keys() & {*KEYS, "matrix", "output"} - {"classes"}:
        raise ValueError(f"{key} belongs above [check]")
    check.update({key: beside(check, key) for key in ("recording", "events") if key in check})
    if check.keys() & {"events", "expected"} and "recording" not in check:
        raise ValueError("[check] has events, and no recording to find them in")
    least = check.keys() & {"min_sample_f1", "min_event_f1"}
    if (least and "labels" not in check) or ("labels" in check and "recording" not in check):
        raise ValueError("[check] needs labels and a recording for a score")
    if isinstance(check.get("labels"), str) and (path.parent / check["labels"]).is_file():
        check["labels"] = str(path.parent / check["labels"])
    matrix, output = beside(table, "matrix"), beside(table, "output") or path.with_suffix(".bpd")
    make_spec(table, matrix is not None)
    return SpecFile(path, table, matrix, output, checked(Checks, check))


def spec_text(settings: dict[str, Any], check: dict[str, Any], comments: Sequence[str]) -> str:
    """Return TOML, with the settings in their usual order under the comments."""
    ordered = {key: settings[key] for key in KEYS if key in settings}
    lines = (line for comment in comments for line in comment.split("\n"))
    notes = "".join(f"# {''.join(c if c.isprintable() else ' ' for c in line)}\n" for line in lines)
    tables = [(f"[[{key}]]", table) for key in ("features", "units") for table in ordered.pop(key, ())]
    if check:
        tables.append(("[check]", {key: value for key, value in check.items() if key != "expected"}))
    text = "\n".join([notes, _lines(ordered), *(f"{title}\n{_lines(table)}" for title, table in tables)])
    return text + (_expected(check["expected"]) if "expected" in check else "")


def write_expected(path: Path, events: Sequence[Sequence[Any]]) -> None:
    """Replace a spec's expected events, and leave the rest of its text as it is."""
    text, count = _EXPECTED.subn(lambda _: _expected(events), text_of(path.read_bytes()))
    if count != 1:
        raise ValueError(f"{path}: to be updated, `expected` must have an event a line, or be []")
    files.adopt(path)
    files.write(path, text)


def _expected(events: Sequence[Sequence[Any]]) -> str:
    """With an event a line, a change reads well in a diff."""
    return (
        "expected = [\n"
        + "".join(f"    {json.dumps(each, ensure_ascii=False)},\n" for each in events)
        + "]\n"
    )


def _lines(table: dict[str, Any]) -> str:
    """Return TOML with each list of numbers on one line."""
    return re.sub(
        r"\[\n[-+\d.e,\s]*\]",
        lambda found: f"[{' '.join(found[0][1:-1].split()).rstrip(',')}]",
        tomli_w.dumps(table),
    )
