"""PhysioNet's annotations: a WFDB annotation file, or the listing that its `rdann` prints of one."""

import os
import re
from pathlib import Path

from ...common.errors import library
from ...common.files import PathLike
from ..recording import formats
from .table import Origin, Table, tabled

Annotation = tuple[int, str, str]  # a sample, a symbol and a note
_ROW = re.compile(r"\s*(?:\[[^\]]*\]|[\d:.]+)\s+(\d+)\s+(\S)(?:\s+-?\d+){3}(?:\s+(.*))?")
_REMARKS = '+~|"()'  # a change of rhythm or of quality, an artefact, a comment, and the edges of a wave
_SPANS = ["start_sample", "end_sample", "class"]


def from_file(path: PathLike, data: bytes, count: int, as_points: bool) -> Table | None:
    """Return None for any other kind of file. `count` is the recording's samples."""
    file = Path(os.path.abspath(path))  # wfdb would take some names for addresses
    if not (data.endswith(b"\0\0") and (file.suffix == ".atr" or file.with_suffix(".hea").is_file())):
        return None
    with formats.parsing("WFDB annotation"):
        found = library("wfdb", "wfdb").rdann(str(file.with_suffix("")), file.suffix[1:])
    return _table(
        list(zip(found.sample.tolist(), found.symbol, found.aux_note, strict=True)), count, as_points
    )


def from_listing(text: str, count: int, as_points: bool) -> Table | None:
    """Return None for any other text."""
    lines = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
    has_header = any("Sample #" in line and "Chan" in line for line in lines[:5])
    rows = [_ROW.fullmatch(line) for line in lines if "Sample #" not in line]
    if not (has_header or (rows and all(rows) and all(":" in line for line in lines))):
        return None
    if not all(rows):
        raise ValueError(
            "it is a listing of PhysioNet's annotations, and one of its lines is not like the others"
        )
    return _table([(int(row[1]), row[2], row[3] or "") for row in rows if row], count, as_points)


def _table(annotations: list[Annotation], count: int, as_points: bool) -> Table:
    """Return the waves, if their edges are marked. Else a trigger gets the beats, and others the rhythms."""
    samples = [sample for sample, _, _ in annotations]
    # To PhysioNet, both ? and Q are a beat that was not classified. To us, ? is a stretch not looked at.
    symbols = "".join(str(symbol)[0] for _, symbol, _ in annotations).replace("?", "Q")
    waves = [
        (samples[at.start()], samples[at.end() - 1] + 1, at[1]) for at in re.finditer(r"\(([^()])\)", symbols)
    ]
    if waves:
        return tabled(_SPANS, waves, Origin.UNKNOWN)
    beats = [
        (sample, symbol) for sample, symbol in zip(samples, symbols, strict=True) if symbol not in _REMARKS
    ]
    changes = [(sample, note.strip("(\0 ")) for sample, symbol, note in annotations if symbol == "+"]
    if not changes or (as_points and beats):
        return tabled(["sample", "class"], beats, Origin.UNKNOWN)
    ends = [*(sample for sample, _ in changes[1:]), count]
    rhythms = [(start, end, name) for (start, name), end in zip(changes, ends, strict=True)]
    return tabled(_SPANS, rhythms, Origin.UNKNOWN)
