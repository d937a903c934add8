"""The runtime's files, as boards and firmware take them."""

import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import bandpath_rt

RUNTIME = Path(bandpath_rt.__file__).parent
NATIVE = Path(__file__).parent  # prebuilt, by `make native-modules`
ARCHITECTURES = ("armv6m", "armv7emsp", "rv32imc")
NATIVE_MODULE = "lib/bandpath_rt/_native.mpy"
_HOST_TEST = re.compile(r"(?:(?<=if )|(?<=not )|(?<=\())ON_BOARD\b")
_HOST_ONLY = (
    "batch.py",
    "interface.py",
    "model.py",
    "native.py",
    "pure/ellipse.py",
    "pure/records.py",
    "pure/unrolled.py",
)
_WINDOWS_ONLY = (
    *(
        "miqo.py",
        "reserving.py",
        "result.py",
        "solver.py",
        "pure/slide.py",
        "pure/window.py",
    ),
    *("live/events.py", "live/preprocess.py", "live/sliding.py", "live/stream.py"),
)


def runtime_sources(detector_only: bool = False) -> list[str]:
    """Return the runtime's files for a board, relative to its folder."""
    names = (path.relative_to(RUNTIME).as_posix() for path in sorted(RUNTIME.rglob("*.py")))
    return [name for name in names if name not in _HOST_ONLY + _WINDOWS_ONLY * detector_only]


def compiled_runtime(native: str | None, detector_only: bool = False) -> dict[str, bytes]:
    """Return {path on the board: content} for the runtime as .mpy files."""
    contents = {
        f"lib/bandpath_rt/{name[:-3]}.mpy": _compiled(name) for name in runtime_sources(detector_only)
    }
    return contents | ({NATIVE_MODULE: native_module(native)} if native else {})


def native_module(architecture: str) -> bytes:
    return (NATIVE / f"{architecture}.mpy").read_bytes()


def c_sources(*patterns: str) -> dict[str, bytes]:
    """Return files of runtime/native, which an installed package has a copy of."""
    installed = Path(__file__).parents[1] / "native"
    folder = installed if installed.is_dir() else RUNTIME.parent / "native"
    paths = (path for pattern in patterns for path in sorted(folder.glob(pattern)))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@cache
def _compiled(name: str) -> bytes:
    try:
        import mpy_cross
    except ImportError:
        raise ImportError("this needs mpy-cross: install bandpath with its [board] extra") from None
    with tempfile.TemporaryDirectory() as scratch:
        source, output = Path(scratch, "module.py"), Path(scratch, "module.mpy")
        # To save RAM: branches for the host are compiled out, and tracebacks have no paths or line numbers.
        source.write_text(_HOST_TEST.sub("True", (RUNTIME / name).read_text()))
        options = "-O3", "-s", Path(name).stem, "-o", str(output), str(source)
        compiler = mpy_cross.run(*options, stderr=subprocess.PIPE)
        if message := compiler.communicate()[1].decode().strip():
            raise ValueError(f"mpy-cross could not compile {name}: {message}")
        return output.read_bytes()
