"""Finds the recordings in a folder, and the class that its layout gives each."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from ...common.errors import listing, warn
from ..labels import FileLabel, FileLabels, read_file_labels
from .people import class_and_person, is_person

_RECORDINGS = {
    *("csv", "tsv", "txt", "log", "dat", "json", "cbor", "wav", "flac", "ogg", "edf", "bdf"),
    *("mat", "npy", "npz", "xlsx", "parquet", "gz", "hea"),
}
_NOTES = re.compile(r"(?i)(readme|licen[cs]e|copying|notes?|citation|changelog|requirements)\b")
_STAMP = re.compile(
    r"(?<!\d)((19|20)\d\d[-_]?\d\d[-_]?\d\d([T_ -]?\d\d([-:_.]?\d\d){1,2}(\.\d+)?Z?)?|1\d{9,12})(?!\d)"
)
_HIDDEN = (".", "__", "~$")
_TRAINING = ("training", "train")
_TESTING = ("testing", "test")
_MOST_FILES = 100_000


class NoRecording(ValueError):
    pass


@dataclass(frozen=True)
class Entry:
    path: Path
    label: FileLabel
    may_be_stray: bool  # its suffix is not the folder's usual one
    person: str = ""  # or the machine, where the path names one


def halves_of(folder: Path) -> tuple[Path | None, Path | None]:
    """Return the folder to learn from and the one to score on, where there are such."""
    training, testing = (
        next((folder / name for name in names if (folder / name).is_dir()), None)
        for names in (_TRAINING, _TESTING)
    )
    return training, testing


def entries_of(folder: Path, classes: Collection[str] = ()) -> list[Entry]:
    paths = []
    for path in folder.rglob("*"):
        if not any(part.startswith(_HIDDEN) for part in path.relative_to(folder).parts) and path.is_file():
            paths.append(path)
        if len(paths) > _MOST_FILES:
            raise ValueError(f"{folder} holds over {_MOST_FILES:,} files")
    # Structured labels say more than a class for the whole file. An export may list its files one folder up.
    candidates = sorted(
        [*paths, *folder.parent.glob("info.labels")], key=lambda path: "structured" not in path.name
    )
    tables = {
        path: table
        for path in candidates
        if path.suffix in (".labels", ".csv", ".tsv") and (table := read_file_labels(path))
    }
    paths = sorted(
        (path for path in paths if _may_be_recording(path) and path not in tables), key=_in_natural_order
    )
    nested = [path for path in paths if path.parent != folder]
    if len(nested) > len(paths) / 2 and (loose := [path.name for path in paths if path.parent == folder]):
        warn(f"{folder}: the files {listing(loose)} lie in no class's folder, and were passed over")
        paths = nested
    if not paths:
        raise NoRecording(f"{folder} holds no recording")
    suffixes = [path.suffix.lower() for path in paths]
    usual = max(sorted(set(suffixes)), key=suffixes.count)
    entries = [
        Entry(path, _label_of(path, folder, [*tables.values()]), path.suffix.lower() != usual)
        for path in paths
    ]
    return entries if tables else _with_people(entries, folder, classes)


def _with_people(entries: list[Entry], folder: Path, classes: Collection[str]) -> list[Entry]:
    """As in alice/circle/3.csv, circle/alice/3.csv, circle/alice_3.csv and circle_alice_3.csv."""
    places = {entry.path: entry.path.relative_to(folder).parts[-3:-1] for entry in entries}
    depth = max(map(len, places.values()))
    if depth == 1:
        named = [replace(entry, person=_name_in(entry.path)) for entry in entries]
        return [each if is_person(each.person) else entry for entry, each in zip(entries, named, strict=True)]
    if not depth:
        places = {entry.path: tuple(str(entry.label).rsplit("_", 1)) for entry in entries}
    pairs = {path: (words[0], words[1]) for path, words in places.items() if len(words) == 2}
    side = class_and_person([*pairs.values()], classes, depth > 0) if 2 * len(pairs) > len(entries) else None
    return [
        entry
        if side is None or entry.path not in pairs
        else replace(entry, label=pairs[entry.path][side], person=pairs[entry.path][1 - side])
        for entry in entries
    ]


def _name_in(path: Path) -> str:
    """The last word before a clip's number."""
    return (
        re.sub(r"[_.\- (]+\d+\)?$", "", path.stem).rpartition("_")[2]
        if re.search(r"[_.\- (]", path.stem)
        else ""
    )


def _may_be_recording(path: Path) -> bool:
    is_notes = path.suffix.lower() == ".txt" and _NOTES.match(path.name)
    is_named_by_header = path.suffix != ".hea" and path.with_suffix(".hea").is_file()  # WFDB
    return path.suffix.lower()[1:] in _RECORDINGS and not (is_notes or is_named_by_header)


def _in_natural_order(path: Path) -> list[str]:
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", path.as_posix())]


def _label_of(path: Path, folder: Path, tables: list[FileLabels]) -> FileLabel:
    for table in tables:
        if (label := table.of(path)) is not None:
            return label
    if path.parent != folder:
        return path.parent.name
    # Files that are only numbered take the name of the folder itself.
    return folder.resolve().name if path.stem.isdecimal() else class_in_name(path)


def class_in_name(path: Path) -> str:
    """As in circle.3.csv, circle_3.csv, circle (3).csv and 2024-03-01T101500_circle.csv."""
    path = path.with_stem(_STAMP.sub("", path.stem).strip("_-. ") or path.stem)
    name = path.name.partition(".")[0]
    return re.sub(r"(?<=.)(?<![\d_\- (])[_\- (]*\d+\)?$", "", name) if "." not in path.stem else name
