"""Label files that name each recording's class: Edge Impulse's, and a table of file and label."""

import io
import json
import re
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from ...common.files import PathLike
from ..recording import formats, source
from ..recording.dialect import Dialect, joined
from ..recording.names import parts_of
from . import label_studio
from .own import Span
from .roles import names_a_start
from .text import rows_of
from .vocabulary import CLASSES, FILES, OF_A_FILE

FileLabel = str | list[Span]
_HEAD = 4096


@dataclass(frozen=True)
class FileLabels:
    labels: dict[tuple[str, ...], FileLabel]  # by the parts of a path

    def of(self, path: PathLike) -> FileLabel | None:
        """Take the entry that shares the most with the end of a path. It may leave the suffix out."""
        parts = _parts(str(path))
        ends = (each[first:] for first in range(len(parts)) for each in (parts, _bare(parts)))
        return next((self.labels[end] for end in ends if end in self.labels), None)


def _parts(path: str) -> tuple[str, ...]:
    return PurePosixPath(path.replace("\\", "/")).parts


def _bare(parts: tuple[str, ...]) -> tuple[str, ...]:
    return *parts[:-1], PurePosixPath(parts[-1]).stem


def read_file_labels(path: PathLike) -> FileLabels | None:
    """Return None for any other kind of file."""
    with open(path, "rb") as file:
        head = file.read(_HEAD)
    start = source.text_of(head).lstrip()
    if label_studio.is_table(start):
        return None
    is_edge_impulse = start.startswith("{") and re.search(r'"(files|structuredLabels)"\s*:', start)
    if not (is_edge_impulse or _header_in(start.partition("\n")[0])):
        return None
    text = source.text_of(source.read_bytes(path)).lstrip()
    try:
        with formats.parsing("JSON" if is_edge_impulse else "CSV"):
            entries = _of_edge_impulse(json.loads(text)) if is_edge_impulse else _of_table(text)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    labels: dict[tuple[str, ...], FileLabel] = {}
    for name, label in entries:
        if labels.setdefault(_parts(name), label) != label:
            raise ValueError(f"{path}: it gives {name} two classes")
    return FileLabels(labels)


def _header_in(line: str) -> tuple[str, int, int] | None:
    """Return the delimiter, and the columns of the file and of its class."""
    for mark in ",;\t":
        names = Dialect(mark).split(line)
        words = [set(parts_of(name)) for name in names]
        files = [place for place, each in enumerate(words) if each & FILES and each <= FILES | OF_A_FILE]
        classes = [place for wanted in CLASSES for place, each in enumerate(words) if each & wanted]
        if files and classes and not names_a_start(names):
            return mark, files[0], classes[0]
    return None


def _of_table(text: str) -> list[tuple[str, FileLabel]]:
    mark, file, label = _header_in(text.partition("\n")[0]) or ("", 0, 0)
    return [
        (row[file], row[label])
        for row in rows_of(list(joined(io.StringIO(text, newline=None)))[1:], Dialect(mark, tagged=True))
        if len(row) > max(file, label) and row[file]
    ]


def _of_edge_impulse(document: dict[str, Any]) -> list[tuple[str, FileLabel]]:
    def spans(labels: list[dict[str, Any]]) -> list[Span]:
        return [(int(each["startIndex"]), int(each["endIndex"]) + 1, str(each["label"])) for each in labels]

    def of_entry(label: dict[str, Any]) -> FileLabel:
        if "labels" in label:
            return spans(label["labels"])
        return "?" if label.get("label") is None else str(label["label"])

    if "structuredLabels" in document:
        return [(name, spans(labels)) for name, labels in document["structuredLabels"].items()]
    return [(entry["path"], of_entry(entry.get("label") or {})) for entry in document["files"]]
