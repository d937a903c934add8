"""Writes files so that a failure leaves the old one whole."""

import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import count
from pathlib import Path
from typing import BinaryIO

PathLike = str | os.PathLike[str]
_OURS = re.compile(
    rb"\A(# (A|Freezes) bandpath|# bandpath: |(from|import) bandpath_"
    rb'|name(=|: )bandpath|\{\s*"name": "bandpath)'
)
_FORMULA = re.compile(r"(?![-+]?[\d.,]+([eE][-+]?\d+)?$)'*[-=+@\t\r]")
_waiting: ContextVar[dict[Path, Path] | None] = ContextVar("waiting", default=None)  # each draft's target


@contextmanager
def together() -> Iterator[None]:
    """The files that this block writes take their places only once all of them are whole."""
    if _waiting.get() is not None:
        yield
        return
    drafts: dict[Path, Path] = {}
    token = _waiting.set(drafts)
    try:
        yield
        for draft, target in drafts.items():
            draft.replace(target)
    finally:
        _waiting.reset(token)
        for draft in drafts:
            draft.unlink(missing_ok=True)


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a new file that takes the place of `path` only if the block succeeds."""
    target = Path(path)
    for stream in (1, 2):  # /dev/stdout may lead to a log that is being added to
        if _is_open_as(target, stream):
            with open(os.dup(stream), "wb") as file:
                yield file
            return
    if target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
        with target.open("wb") as file:
            yield file
        return
    target = target.resolve()
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with together():
            drafts = _waiting.get()
            assert drafts is not None
            drafts[draft] = target
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def write(path: PathLike, content: bytes | str) -> None:
    with replacing(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


def write_folder(folder: Path, contents: Mapping[str, bytes | str], common: Iterable[str]) -> None:
    """Write files under a folder.

    One with a common name may be the user's own, and then nothing is written.
    """
    for name in common:
        target = folder / name
        if name in contents and target.exists() and not _OURS.search(target.read_bytes()[:100]):
            raise ValueError(f"{target} is not from bandpath, so it will not be overwritten")
    with together():
        for name, content in contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            write(folder / name, content)


def keep_beside(path: Path, replacement: str) -> Path | None:
    """Copy a file that is about to be replaced by another text to a free name, and return that."""
    if not path.is_file() or (old := path.read_bytes()) == replacement.encode():
        return None
    names = (path.with_name(f"{path.name}.old{number if number > 1 else ''}") for number in count(1))
    kept = next(name for name in names if not name.exists() or (name.is_file() and name.read_bytes() == old))
    write(kept, old)
    return kept


def refuse_overwriting(output: PathLike | None, *inputs: PathLike | None) -> None:
    """Refuse an output that is one of the inputs."""
    if output and os.path.exists(output):
        for source in inputs:
            if str(source) == "-":
                same = os.path.isfile(output) and _is_open_as(output, 0)
            else:
                same = bool(source and os.path.exists(source) and os.path.samefile(output, source))
            if same:
                raise ValueError(f"{output} is an input, so it will not be overwritten")


def refuse_same(first: Path | None, second: Path | None) -> None:
    if first and second and first.resolve() == second.resolve():
        raise ValueError(f"{first} is named for two outputs, so one would overwrite the other")


def _is_open_as(path: PathLike, descriptor: int) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(descriptor))
    except OSError:
        return False


def inert(text: str) -> str:
    """Keep a spreadsheet from running a cell of a CSV file as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def revived(cell: str) -> str:
    """Undo `inert`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
