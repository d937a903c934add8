"""Rebuilds the native .mpy files that ship with bandpath, and notes the sources they are from."""

import hashlib
import shutil
import tempfile
from pathlib import Path

from bandpath.board.runtime import ARCHITECTURES, BUILDS, NATIVE

from . import ROOT, build_native

STAMP = NATIVE / "sources.txt"


def source_digest():
    native = ROOT / "runtime/native"
    files = sorted([*native.glob("core/*"), *native.glob("micropython/*")])
    return hashlib.sha256(b"".join(file.read_text().encode() for file in files)).hexdigest()


if __name__ == "__main__":
    for architecture in ARCHITECTURES:
        for build, left_out in BUILDS.items():
            with tempfile.TemporaryDirectory() as scratch:
                module = build_native(architecture, Path(scratch), f"WITHOUT={left_out}")
                shutil.copy(module, NATIVE / f"{architecture}-{build}.mpy")
    STAMP.write_text(source_digest() + "\n")
