"""Names the files of new clips, so that they follow those which a folder already has."""

import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from ..inputs.folders import class_in_name, halves_of


def clip_paths(folder: Path, label: str) -> Iterator[Path]:
    if not re.fullmatch(r"[^\W_][\w +\-]{0,59}(?<! )", label):
        raise ValueError(
            f"the label {label!r} names a folder, so it takes up to 60 letters, digits, _, + and -"
        )
    if folder.is_file():
        raise ValueError(f"{folder} is a file, and clips go in a folder")
    folder = halves_of(folder)[0] or folder
    loose = list(folder.glob("*.csv"))
    if loose and not any(folder.glob("*/*.csv")):  # there, names give the classes
        prefix, taken = f"{label}.", [path for path in loose if class_in_name(path) == label]
    else:
        prefix, taken = f"{label}/", list(folder.glob(f"{label}/*"))
    numbers = (re.search(r"(\d{1,9})\D*$", path.name) for path in taken)
    last = max((int(number[1]) for number in numbers if number), default=0)
    paths = (folder / f"{prefix}{number}.csv" for number in count(max(last, len(taken) * (not last)) + 1))
    return (path for path in paths if not path.exists())
