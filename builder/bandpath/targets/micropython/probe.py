"""Asks a board what it is, and what it holds."""

import ast
from dataclasses import dataclass

from .link import Link
from .minimal import TOP
from .runtime import HOME

_MPY_VERSION, _NATIVE_VERSION = 6, 3
# By MicroPython's numbers. The Cortex-M0's code suits any Cortex-M, and a single FPU's a double one.
_ARCHITECTURES = {
    **dict.fromkeys((4, 5, 6), "armv6m"),
    **dict.fromkeys((7, 8), "armv7emsp"),
    9: "xtensa",
    10: "xtensawin",
    11: "rv32imc",
}

# boot.py may have imported the runtime already.
FORGET = """
import sys
for name in list(sys.modules):
    if name.startswith('bandpath_'):
        del sys.modules[name]
"""

FILES = """
import os
def exists(path):
    try:
        return os.stat(path)
    except OSError:
        pass
def walk(path):
    for name in os.listdir(path) if exists(path) and exists(path)[0] & 0x4000 else ():
        yield from walk(path + '/' + name)
    if exists(path):
        yield path
def remove(path):
    for each in list(walk(path)):
        (os.rmdir if exists(each)[0] & 0x4000 else os.remove)(each)
def pieces(path):
    with open(path, 'rb') as file:
        while True:
            piece = file.read(256)
            if not piece:
                return
            yield piece
"""

_PROBE = f"""
import sys, gc
def digest(path):
    try:
        from hashlib import sha256
    except ImportError:
        return None
    total = sha256()
    for piece in pieces(path):
        total.update(piece)
    return total.digest()[:8]
def has(module):
    path, sys.path[:] = sys.path[:], ['.frozen']
    try:
        return bool(__import__(module))
    except Exception:
        return False
    finally:
        sys.path[:] = path
try:
    from binascii import a2b_base64
except ImportError:
    a2b_base64 = None
try:
    disk = os.statvfs(os.getcwd())
except (AttributeError, OSError):
    disk = 0, 0, 0, 0
about = sys.implementation
# A card may hold thousands of logs.
artifacts, folders = [], 0
for top in os.listdir() if disk[0] else ():
    for path in walk(top) if top != 'sd' else ():
        folders += bool(exists(path)[0] & 0x4000)
        if path.endswith('.bpd'):
            artifacts.append(path)
# On littlefs, statvfs counts each folder's two blocks twice. Elsewhere this errs a little, and staging tells.
free = disk[3] + 2 * folders
paths = list(walk({HOME!r})) + list(walk({TOP!r}))
files = {{path: digest(path) for path in paths if not exists(path)[0] & 0x4000}}
# With no repr, print needs no room for the whole line.
print((about.name, about.version[:3], getattr(about, '_mpy', 0), disk[0], disk[0] * free,
    has('bandpath_rt'), has('bandpath_native'), bool(a2b_base64), float(1 << 29) + 1 > float(1 << 29),
    files, artifacts))
"""


@dataclass(frozen=True)
class Board:
    name: str
    version: tuple[int, ...]
    mpy: int  # the .mpy format's version, with the native sub-version and the architecture in higher bits
    block: int  # 0 where no file system is mounted
    free: int
    frozen: bool  # whether the runtime is in its firmware
    built_in: bool  # whether the C kernel is
    base64: bool  # whether it can decode that, which is a third as long as Python's escapes
    doubles: bool  # whether its floats have double precision
    files: dict[str, bytes | None]  # the runtime's, each with the start of its SHA-256
    artifacts: list[str]

    @property
    def architecture(self) -> str | None:
        """That of the machine code which it can load, and needs."""
        suits = self.mpy >> 8 & 3 == _NATIVE_VERSION and not self.built_in
        return _ARCHITECTURES.get(self.mpy >> 10 & 15) if suits else None


def probe(link: Link) -> Board:
    """Return the board, or say why nothing can be deployed to it."""
    board = Board(*link.value("ask the board what it is", FORGET + FILES + _PROBE, afresh=True))
    if board.name != "micropython" or board.version < (1, 20) or board.mpy & 255 != _MPY_VERSION:
        way = "--circuitpython" if board.name == "circuitpython" else "--freeze, or mip"
        raise ValueError(
            f"deploy needs MicroPython from 1.20 with .mpy format 6, not {board.name} "
            f"{'.'.join(map(str, board.version))}: see bundle {way}"
        )
    if not board.block:
        raise ValueError("the board has no file system mounted: mount one in boot.py, or see bundle --freeze")
    return board


def read_file(link: Link, path: str) -> bytes:
    lines = link.run(f"read {path}", f"{FILES}for piece in pieces({path!r}):\n    print(repr(piece))")
    return b"".join(map(ast.literal_eval, lines.splitlines()))
