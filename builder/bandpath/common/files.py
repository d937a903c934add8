"""Writes files so that nothing is lost.

A failure leaves the old file whole. A file that bandpath did not write, or that has been edited since, is
kept under another name. To tell, it notes a digest of each file that it writes, in the user's settings.
"""

import hashlib
import os
import re
import secrets
import shlex
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import count
from pathlib import Path
from typing import BinaryIO

import click

from .errors import warn

PathLike = str | os.PathLike[str]
_COMPILED = re.compile(rb"....BPDG|M\x06", re.DOTALL)  # an artifact or a .mpy, which nobody edits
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
            if target.is_file() and _digest(target) != _digest(draft):
                _keep_if_foreign(target)
        for draft, target in drafts.items():
            draft.replace(target)
            adopt(target)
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


def write_folder(folder: Path, contents: Mapping[str, bytes | str]) -> None:
    with together():
        for name, content in contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            write(folder / name, content)


def remove(path: Path) -> None:
    if path.is_file():
        _keep_if_foreign(path)
        path.unlink()


def write_keeping(path: Path, content: bytes | str) -> Path | None:
    """For what took work to make, whoever wrote it. Return where a different file that was there is kept."""
    data = content.encode() if isinstance(content, str) else content
    kept = _keep(path) if path.is_file() and path.read_bytes() != data else None
    write(path, data)
    return kept


def adopt(path: Path) -> None:
    """Take a file as it is now for bandpath's own, where all that it holds is about to be written again."""
    with suppress(OSError):  # with no note, a copy too many is kept
        _note_on(path).parent.mkdir(parents=True, exist_ok=True)
        _note_on(path).write_bytes(_digest(path))


def _keep(path: Path) -> Path:
    """Copy a file to a free name beside it."""
    names = (path.with_name(f"{path.name}.old{number if number > 1 else ''}") for number in count(1))
    kept = next(
        name for name in names if not name.exists() or (name.is_file() and _digest(name) == _digest(path))
    )
    shutil.copy(path, kept)
    adopt(path)
    return kept


def _keep_if_foreign(path: Path) -> None:
    with path.open("rb") as file:
        start = file.read(8)
    note = _note_on(path)
    if start and not _COMPILED.match(start) and not (note.is_file() and note.read_bytes() == _digest(path)):
        warn(f"{path} is not as bandpath last wrote it here, so it is kept as {_keep(path).name}")


def _note_on(path: Path) -> Path:
    return Path(
        click.get_app_dir("bandpath"), "written", hashlib.sha256(bytes(path.resolve())).hexdigest()[:32]
    )


def _digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


def relative(path: PathLike, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on Windows, it lies on another drive
        return Path(path).resolve().as_posix()


def quoted(*words: object) -> str:
    """Return words as this system's shell takes them."""
    texts = list(map(str, words))
    if sys.platform != "win32":
        return shlex.join(texts)
    return " ".join(
        text if re.fullmatch(r"[-\w.:/\\=]+", text) else '"' + text.replace('"', '""') + '"' for text in texts
    )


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
