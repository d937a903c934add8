"""Puts the runtime and an artifact on a board, so that at every moment the old or the new detector runs.

All is staged and tested first. Python looks in the board's top folder before lib/, so the switch needs
only renames: the new runtime goes to the top, where it hides the old one; that is removed; the new
one moves into lib/; and last comes the artifact, since a new runtime loads an old one.
"""

import base64
import hashlib
from contextlib import suppress
from dataclasses import dataclass
from posixpath import dirname

from ..artifact.stored import Artifact
from ..progress import tracked
from .link import Link
from .runtime import compiled_runtime
from .selftest import selftest_code

_STAGE, _TOP, _HOME = "bandpath.stage", "bandpath_rt", "lib/bandpath_rt"
_CHUNK = 1024
_MPY_VERSION, _NATIVE_VERSION = 6, 3
# By MicroPython's numbers. The Cortex-M0's code suits any Cortex-M; a single-precision FPU's suits a
# double's.
_ARCHITECTURES = {4: "armv6m", 5: "armv6m", 6: "armv6m", 7: "armv7emsp", 8: "armv7emsp", 11: "rv32imc"}

# boot.py may have imported the runtime already.
_FORGET = """
import sys
for name in list(sys.modules):
    if name.startswith('bandpath_'):
        del sys.modules[name]
"""

_FILES = """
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
about, disk = sys.implementation, os.statvfs(os.getcwd())
files = {{path: digest(path) for path in walk({_HOME!r}) if not exists(path)[0] & 0x4000}}
print(repr((about.name, about.version[:3], getattr(about, '_mpy', 0), disk[0], disk[0] * disk[3],
    has('bandpath_rt'), has('bandpath_native'), bool(a2b_base64), files)))
"""


@dataclass(frozen=True)
class Board:
    name: str
    version: tuple[int, ...]
    mpy: int  # the .mpy format's version, with the native sub-version and the architecture in higher bits
    block: int
    free: int
    frozen: bool  # whether the runtime is in its firmware
    built_in: bool  # whether the C kernel is
    base64: bool  # whether it can decode that, which is a third as long as Python's escapes
    files: dict[str, bytes | None]  # the runtime's, each with the start of its SHA-256

    @property
    def architecture(self) -> str | None:
        """That of the native module which it can load, and needs."""
        suits = self.mpy >> 8 & 3 == _NATIVE_VERSION and not self.built_in
        return _ARCHITECTURES.get(self.mpy >> 10 & 15) if suits else None


def deploy(artifact: Artifact, name: str, link: Link, native: str | None) -> list[str]:
    """Return lines that say what was done.

    native is an architecture, "none", or None to let the board choose.
    """
    _tidy(link)
    board = Board(*link.value("ask the board what it is", _FORGET + _FILES + _PROBE, afresh=True))
    version = ".".join(map(str, board.version))
    if board.name != "micropython" or board.version < (1, 20) or board.mpy & 255 != _MPY_VERSION:
        way = "--circuitpython" if board.name == "circuitpython" else "--freeze, or mip"
        raise ValueError(
            f"deploy needs MicroPython from 1.20 with .mpy format 6, not {board.name} {version}: "
            f"see bundle {way}"
        )
    architecture = board.architecture if native is None else None if native == "none" else native
    runtime = {} if board.frozen else compiled_runtime(architecture, artifact.spec.detector_only)
    changed = {
        path
        for path, content in runtime.items()
        if board.files.get(path) != hashlib.sha256(content).digest()[:8]
    }
    if not changed and board.files.keys() == runtime.keys():
        runtime = {}
    blocks = sum(len(content) // board.block + 1 for content in (artifact.data, *runtime.values()))
    if (needed := (blocks + 2 + 12 * bool(runtime)) * board.block) > board.free:
        raise ValueError(
            f"staging needs {needed:,} bytes of the board's storage, and {board.free:,} are free"
        )

    staged = f"{_STAGE}/{name}.part"
    try:
        _stage(
            link,
            {f"{_STAGE}/{path[4:]}": content for path, content in runtime.items() if path in changed}
            | {staged: artifact.data},
            sorted(runtime.keys() - changed),
            board.base64,
        )
        prefix = _FORGET + f"sys.path.insert(0, {_STAGE!r})\n" * bool(runtime)
        report = link.run("pass the self-test", prefix + selftest_code(artifact, repr(staged)), afresh=True)
    except (OSError, KeyboardInterrupt):
        with suppress(OSError):
            _tidy(link)
        raise
    if runtime:
        link.run(
            "switch to the new runtime",
            f"import os\nos.rename({_STAGE + '/' + _TOP!r}, {_TOP!r})",
            afresh=True,
        )
        _move_home(link)
    link.run(
        "put the artifact in place",
        f"{_FORGET}from bandpath_rt.update import switch\nswitch({staged!r}, {name!r})",
        afresh=True,
    )
    _tidy(link)
    copied = "its runtime is frozen" if board.frozen else f"{len(changed)} file(s) of the runtime had changed"
    return [
        f"MicroPython {version}, {architecture or 'no'} native module, {board.free // 1024:,} KB "
        f"free; {copied}",
        report,
    ]


def _stage(link: Link, sent: dict[str, bytes], kept: list[str], encoded: bool) -> None:
    """Files that have not changed are copied on the board itself."""
    copies = {path: f"{_STAGE}/{path[4:]}" for path in kept}
    folders = sorted(
        {_STAGE, *map(dirname, (*sent, *copies.values()))}
        | ({f"{_STAGE}/{_TOP}"} if copies or len(sent) > 1 else set())
    )
    link.run("copy to the board", f"import os\nfor path in {folders!r}:\n    os.mkdir(path)")
    code = (
        "    with open(new, 'wb') as file:\n        for piece in pieces(old):\n            file.write(piece)"
    )
    link.run("copy on the board", f"{_FILES}for old, new in {list(copies.items())!r}:\n{code}")
    pieces = [
        (path, content[at : at + _CHUNK])
        for path, content in sent.items()
        for at in range(0, len(content), _CHUNK)
    ]
    for path, piece in tracked("copying", pieces):
        data = f"__import__('binascii').a2b_base64({base64.b64encode(piece)!r})" if encoded else repr(piece)
        link.run("copy to the board", f"with open({path!r}, 'ab') as file:\n    file.write({data})")


def _move_home(link: Link) -> None:
    link.run("remove the old runtime", f"{_FILES}remove({_HOME!r})\nexists('lib') or os.mkdir('lib')")
    link.run("move the runtime into lib", f"import os\nos.rename({_TOP!r}, {_HOME!r})")


def _tidy(link: Link) -> None:
    """Clear the stage, and finish a switch that was cut off."""
    code = (
        f"{_FILES}remove({_STAGE!r})\nprint(bool(exists({_TOP + '/__init__.mpy'!r}) or "
        f"exists({_TOP + '/__init__.py'!r})))"
    )
    if link.value("tidy up", code, afresh=True):
        _move_home(link)
