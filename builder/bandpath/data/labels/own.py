"""The label file that `bandpath label` keeps beside a recording. It is read exactly as it was written."""

import csv
import io
import os
import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

import numpy as np

from ...common import files
from ...common.errors import integer
from ...common.files import PathLike
from ..recording.source import text_of
from .marks import UNSEEN, Marks

Span = tuple[int, int, str]  # raw samples, with the end exclusive, and a class or UNSEEN
HEADER = "start_sample,end_sample,class"
# A spreadsheet saves it again with its own delimiter, quotes and encoding.
_HEADER_AS_SAVED = re.compile(rb"(?i)\W{0,6}start_sample\W{1,5}end_sample\W{1,5}class\b")
_SUFFIX = ".labels"


def path_beside(recording: PathLike) -> Path:
    return Path(os.fspath(recording) + _SUFFIX)


def is_own(path: PathLike) -> bool:
    if not (os.fspath(path).endswith(_SUFFIX) and os.path.isfile(path)):
        return False
    with open(path, "rb") as file:
        return bool(_HEADER_AS_SAVED.match(file.read(200).replace(b"\0", b"")))


def lies_beside(recording: PathLike) -> bool:
    """A file of that name in another form would be passed over in silence, so it is refused."""
    if (path := path_beside(recording)).exists() and not is_own(path):
        raise ValueError(f"{path} does not begin with {HEADER}: mend it, or rename it and give --labels")
    return path.exists()


def read(path: PathLike, count: int) -> list[Span]:
    """Return the spans of a recording of so many samples. What lies between them is background."""
    try:
        text = text_of(Path(path).read_bytes())
        delimiter = next(mark for mark in text if mark in ",;\t")
        _, *rows = filter(
            any, csv.reader(io.StringIO(text, None), delimiter=delimiter, skipinitialspace=True)
        )
        return checked(
            ((_place(start), _place(end), files.revived(name)) for start, end, name, *_ in rows), count
        )
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{path}: {error}; each row should be {HEADER}") from None


def _place(cell: str) -> int:
    return integer("a place", float(cell), 0, 10**12)


def write(path: PathLike, spans: Iterable[Span]) -> None:
    if os.path.exists(path) and not is_own(path):
        raise ValueError(f"{path} is not from bandpath, so it will not be overwritten")
    files.adopt(Path(path))  # the spans were read from it
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        (start, end, files.inert(name)) for start, end, name in spans
    )
    files.write(path, f"{HEADER}\n{text.getvalue()}")


def checked(spans: Iterable[Span], count: int) -> list[Span]:
    ordered = sorted((start, end, unicodedata.normalize("NFC", name.strip())) for start, end, name in spans)
    for start, end, name in ordered:
        if not 0 <= start < end <= count:
            raise ValueError(f"{start:,} to {end:,} is no range of the recording's {count:,} samples")
        if not name or len(name.splitlines()) > 1:
            raise ValueError(f"a class needs a name of one line, not {name!r}")
    for (_, end, _), (start, _, _) in pairwise(ordered):
        if start < end:
            raise ValueError(f"two labels overlap at sample {start:,}")
    return ordered


def marks_from(spans: Iterable[Span], count: int) -> Marks:
    codes, numbers = np.zeros(count, np.int32), {"": 0}
    for start, end, name in spans:
        codes[start:end] = numbers.setdefault(name, len(numbers))
    return Marks(codes, list(numbers), is_own=True, has_gaps=True)


def spans_from(marks: Marks) -> list[Span]:
    distinct = {name: number for number, name in enumerate(marks.names)}
    codes = np.array([distinct[name] for name in marks.names], np.int32)[marks.codes]
    edges = np.flatnonzero(np.diff(codes, prepend=-1, append=-1)).tolist()
    return [(start, end, name) for start, end in pairwise(edges) if (name := marks.names[codes[start]])]


def unseen(count: int) -> list[Span]:
    return [(0, count, UNSEEN)]
