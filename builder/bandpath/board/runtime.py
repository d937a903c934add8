"""The runtime's files, as boards and firmware take them."""

import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import bandpath_rt

from .shrink import shrunk

RUNTIME = Path(bandpath_rt.__file__).parent
NATIVE = Path(__file__).parent  # prebuilt, by `make native-modules`
ARCHITECTURES = ("armv6m", "armv7emsp", "rv32imc")
# The C kernel's builds, with what each leaves out. A native module lies in RAM.
BUILDS = {"full": "", "classifier": "SWEEP", "detector": "SWEEP CLASSES"}
HOME = "lib/bandpath_rt"  # on a board
_HOST_ONLY = ("artifact/parts.py", "interface.py", "native.py", "sweep/ellipse.py", "windows/batch.py")
_WINDOWS_ONLY = ("windows/", "sweep/slide.py", "sweep/window.py")
# These are always imported together, so as .mpy they are one file.
_ALWAYS_TOGETHER = {
    "__init__.py": ("base.py", "__init__.py"),
    "artifact/fields.py": ("artifact/table.py", "artifact/fields.py"),
    "detect/__init__.py": ("detect/__init__.py", "detect/tracker.py"),
    "signal/__init__.py": ("signal/__init__.py", "signal/chain.py"),
    "sweep/__init__.py": ("sweep/__init__.py", "sweep/layers.py"),
    "windows/__init__.py": ("windows/__init__.py", "windows/solver.py"),
}


def runtime_sources(detector_only: bool = False) -> list[str]:
    """Return the runtime's files for a board, relative to its folder."""
    left_out = _HOST_ONLY + _WINDOWS_ONLY if detector_only else _HOST_ONLY
    names = (path.relative_to(RUNTIME).as_posix() for path in sorted(RUNTIME.rglob("*.py")))
    return [name for name in names if not name.startswith(left_out)]


def compiled_runtime(native: str | None, detector_only: bool = False) -> dict[str, bytes]:
    """Return {path on the board: content} for the runtime as .mpy files."""
    names = [name for name in runtime_sources(detector_only) if name in small_sources()]
    contents = {f"{HOME}/{name[:-3]}.mpy": compiled(name, small_sources()[name]) for name in names}
    return contents | ({f"{HOME}/_native.mpy": native_module(native)} if native else {})


def native_module(architecture: str, build: str = "full") -> bytes:
    return (NATIVE / f"{architecture}-{build}.mpy").read_bytes()


def c_sources(*patterns: str) -> dict[str, bytes]:
    """Return files of runtime/native, which an installed package has a copy of."""
    installed = Path(__file__).parents[1] / "native"
    folder = installed if installed.is_dir() else RUNTIME.parent / "native"
    paths = (path for pattern in patterns for path in sorted(folder.glob(pattern)))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@cache
def small_sources() -> dict[str, str]:
    """Return the runtime's source as shrink.py leaves it."""
    sources = {name: (RUNTIME / name).read_text() for name in runtime_sources()}
    return shrunk(sources, _ALWAYS_TOGETHER, native_names())


def native_names() -> list[str]:
    """Return the names in the C kernel's module."""
    return re.findall(r"MP_QSTR_(\w+)", c_sources("micropython/module.c")["micropython/module.c"].decode())


@cache
def compiled(name: str, text: str) -> bytes:
    try:
        import mpy_cross
    except ImportError:
        raise ImportError("this needs mpy-cross: install bandpath with its [board] extra") from None
    with tempfile.TemporaryDirectory() as scratch:
        source, output = Path(scratch, "module.py"), Path(scratch, "module.mpy")
        source.write_text(text)
        # To save RAM, tracebacks have no paths or line numbers.
        options = "-O3", "-s", Path(name).stem, "-o", str(output), str(source)
        compiler = mpy_cross.run(*options, stderr=subprocess.PIPE)
        if message := compiler.communicate()[1].decode().strip():
            raise ValueError(f"mpy-cross could not compile {name}: {message}")
        return output.read_bytes()
