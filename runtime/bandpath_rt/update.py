"""Replaces an artifact so that a power cut at any moment leaves the old one or the new one."""

import os

from .base import Loading

if False:
    from collections.abc import Iterable
    from typing import Any


def replace(path: str, artifact: "bytes | Iterable[bytes]") -> None:
    """Write an artifact, given whole or in chunks, beside `path`; check it; then rename it."""
    path = str(path)
    _finish_rename(path)
    is_whole = isinstance(artifact, (bytes, bytearray, memoryview))
    chunks: Any = (artifact,) if is_whole else artifact
    with open(path + ".part", "wb") as file:
        for chunk in chunks:
            file.write(chunk)
        file.flush()
        if hasattr(os, "fsync"):
            os.fsync(file.fileno())
    commit(path, artifact if is_whole else None)


def commit(path: str, written: "Any" = None) -> None:
    """Check the file `path`.part as it was stored, and put it in the place of `path`.

    If it has just the bytes that were written, those are checked, and it takes no RAM.
    """
    try:
        _check_fields(_sealed(written if written and _holds(path + ".part", written) else path + ".part"))
    except Exception:
        os.remove(path + ".part")
        raise
    switch(path + ".part", path)


def _holds(path: str, data: bytes) -> bool:
    view = memoryview(data)
    with open(path, "rb") as file:
        for first in range(0, len(data) + 1, 64):
            if file.read(64) != bytes(view[first : first + 64]):
                return False
    return True


# In two steps, so that a board never holds the code of both.
def _sealed(artifact: object) -> bytes:
    with Loading():
        from .artifact.seal import read

        return read(artifact)


def _check_fields(data: bytes) -> None:
    with Loading():
        from .artifact.fields import parse

        parse(data)


def switch(checked: str, path: str) -> None:
    _finish_rename(path)
    # Only a checked file is ever called .new, so `load` can fall back on it.
    _rename(checked, path + ".new")
    _rename(path + ".new", path)


def _finish_rename(path: str) -> None:
    """Complete an update that a power cut stopped, since .new may be the only copy."""
    try:
        os.stat(path + ".new")
    except OSError:
        return
    _rename(path + ".new", path)


def _rename(source: str, target: str) -> None:
    if hasattr(os, "replace"):  # on Windows, rename refuses a target that exists
        os.replace(source, target)
    else:
        os.rename(source, target)
