"""Replaces an artifact so that a power cut at any moment leaves the old one or the new one."""

import os

from .base import borrow

if False:
    from collections.abc import Iterable


def replace(path: str, artifact: "bytes | Iterable[bytes]") -> None:
    """Write an artifact, given whole or in chunks, beside `path`; check it; then rename it."""
    path = str(path)
    _finish_rename(path)
    chunks = (artifact,) if isinstance(artifact, (bytes, bytearray, memoryview)) else artifact
    with open(path + ".part", "wb") as file:
        for chunk in chunks:
            file.write(chunk)
        file.flush()
        if hasattr(os, "fsync"):
            os.fsync(file.fileno())
    commit(path)


def commit(path: str) -> None:
    """Check the file `path`.part as it was stored, and put it in the place of `path`."""
    try:
        borrow("opening", "parse", borrow("artifact.seal", "read", path + ".part"))
    except Exception:
        os.remove(path + ".part")
        raise
    switch(path + ".part", path)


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
    getattr(os, "replace", os.rename)(source, target)
