"""The runtime's files, as boards and firmware take them."""

import re
import subprocess
import tempfile
from collections.abc import Collection, Mapping
from functools import cache
from pathlib import Path

from ..shrinking.shrink import shrunk
from ..sources import RUNTIME, c_sources

NATIVE = Path(__file__).with_name("native")  # prebuilt, by `make native-modules`
WITH_C_KERNEL = ("armv6m", "armv7emsp", "rv32imc")
ARCHITECTURES = (*WITH_C_KERNEL, "xtensawin", "xtensa")  # for which mpy-cross compiles viper
# The C kernel's builds, with what each leaves out. A native module lies in RAM.
BUILDS = {"full": "", "plain": "CLASSES", "classifier": "SWEEP", "detector": "SWEEP CLASSES"}
HOME = "lib/bandpath_rt"  # on a board
_HOST_ONLY = ("artifact/parts.py", "interface.py", "native.py", "solver/sweep2.py", "solver/batch.py")
_WINDOWS_ONLY = (
    *("solver/events", "solver/miqo", "solver/opening", "solver/preprocess", "solver/result", "solver/reuse"),
    *("solver/sliding", "solver/solver", "solver/stream", "solver/window"),
)
# These are always imported together, so as .mpy they are one file.
_ALWAYS_TOGETHER = {
    "__init__.py": ("base.py", "__init__.py"),
    "opening.py": ("kernels.py", "opening.py"),
    "artifact/fields.py": ("artifact/table.py", "artifact/fields.py"),
    "detect/__init__.py": ("detect/__init__.py", "tracker.py"),
    "signal/__init__.py": ("signal/__init__.py", "signal/chain.py"),
    "solver/sweep.py": ("solver/rows.py", "solver/sweep.py"),
    "solver/solver.py": ("solver/window.py", "solver/result.py", "solver/solver.py"),
}


def runtime_sources(detector_only: bool = False) -> list[str]:
    """Return the runtime's files for a board, relative to its folder."""
    left_out = _HOST_ONLY + _WINDOWS_ONLY if detector_only else _HOST_ONLY
    names = (path.relative_to(RUNTIME).as_posix() for path in sorted(RUNTIME.rglob("*.py")))
    return [name for name in names if not name.startswith(left_out)]


def compiled_runtime(
    architecture: str | None, detector_only: bool = False, build: str | None = None
) -> dict[str, bytes]:
    """Return {path on the board: content} for the runtime as .mpy files, with that build of the C kernel."""
    sources = small_sources(bool(architecture))
    wanted = {name: sources[name] for name in runtime_sources(detector_only) if name in sources}
    return compiled_package(HOME, wanted, architecture, build)


def compiled_package(
    folder: str, sources: Mapping[str, str], architecture: str | None, build: str | None
) -> dict[str, bytes]:
    contents = {
        f"{folder}/{name[:-3]}.mpy": compiled(name, text, architecture if ".viper" in text else None)
        for name, text in sources.items()
    }
    if build and architecture in WITH_C_KERNEL:
        contents[f"{folder}/_native.mpy"] = native_module(architecture, build)
    return contents


def native_build(parts: Collection[str], is_minimal: bool) -> str:
    """Return the smallest of the BUILDS that serves artifacts with these optional modules."""
    has_classes = "detect.joined" in parts or "detect.viterbi" in parts
    if is_minimal and "detect.lagged" not in parts:
        return "classifier" if has_classes else "detector"
    return "full" if has_classes else "plain"


def native_module(architecture: str, build: str = "full") -> bytes:
    return (NATIVE / f"{architecture}-{build}.mpy").read_bytes()


@cache
def small_sources(viper: bool = False) -> dict[str, str]:
    """Return the runtime's source as shrink.py leaves it."""
    return shrunk(_sources(), _ALWAYS_TOGETHER, native_names(), viper=viper)


def _sources() -> dict[str, str]:
    return {name: (RUNTIME / name).read_text() for name in runtime_sources()}


def native_names() -> list[str]:
    """Return the names in the C kernel's module."""
    return re.findall(r"MP_QSTR_(\w+)", c_sources("micropython/module.c")["micropython/module.c"].decode())


@cache
def compiled(name: str, text: str, architecture: str | None = None) -> bytes:
    """Only a file with viper in it is tied to the architecture."""
    try:
        import mpy_cross
    except ImportError:
        raise ImportError("this needs mpy-cross: install bandpath with its [board] extra") from None
    with tempfile.TemporaryDirectory() as scratch:
        source, output = Path(scratch, "module.py"), Path(scratch, "module.mpy")
        source.write_text(text)
        # To save RAM, tracebacks have no paths or line numbers.
        options = ["-O3", "-s", Path(name).stem, "-o", str(output), str(source)]
        options += [f"-march={architecture}"] if architecture else []
        compiler = mpy_cross.run(*options, stderr=subprocess.PIPE)
        if message := compiler.communicate()[1].decode().strip():
            raise ValueError(f"mpy-cross could not compile {name}: {message}")
        return output.read_bytes()
