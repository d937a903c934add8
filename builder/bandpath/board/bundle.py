"""Collects the files that a board needs."""

import re
import subprocess
import tempfile
from pathlib import Path

import bandpath_rt

from .. import files
from ..artifact.stored import Artifact
from .selftest import selftest_code

RUNTIME = Path(bandpath_rt.__file__).parent
NATIVE = Path(__file__).parent  # prebuilt, by `make native-modules`
ARCHITECTURES = ("armv6m", "armv7emsp")
FROZEN_MODULE = "bandpath_model"
_HOST_ONLY = ("batch.py", "interface.py", "model.py", "native.py")
_WINDOWS_ONLY = (
    *("miqo.py", "result.py", "solver.py", "pure/screen.py", "pure/slide.py", "pure/window.py"),
    *("live/events.py", "live/preprocess.py", "live/sliding.py", "live/stream.py"),
)
_NATIVE_MODULE = "lib/bandpath_rt/_native.mpy"


def runtime_sources(detector_only: bool = False) -> list[str]:
    """Return the runtime's files for a board, relative to its folder."""
    names = (path.relative_to(RUNTIME).as_posix() for path in sorted(RUNTIME.rglob("*.py")))
    return [name for name in names if name not in _HOST_ONLY + _WINDOWS_ONLY * detector_only]


def compiled_runtime(native: str | None, detector_only: bool = False) -> dict[str, bytes]:
    """Return {path on the board: content} for the runtime as .mpy files."""
    try:
        import mpy_cross
    except ImportError:
        raise ImportError("this needs mpy-cross: install bandpath with its [board] extra") from None
    contents = {}
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "module.mpy")
        for name in runtime_sources(detector_only):
            compiler = mpy_cross.run(
                "-s", Path(name).stem, "-o", str(output), str(RUNTIME / name), stderr=subprocess.PIPE
            )
            if message := compiler.communicate()[1].decode().strip():
                raise ValueError(f"mpy-cross could not compile {name}: {message}")
            contents[f"lib/bandpath_rt/{name[:-3]}.mpy"] = output.read_bytes()
    if native:
        contents[_NATIVE_MODULE] = (NATIVE / f"{native}.mpy").read_bytes()
    return contents


def board_name(path: Path) -> str:
    """Return a file name that is safe on a board's file system, and on mpremote's command line."""
    return re.sub(r"[^A-Za-z0-9_.-]|^[.-]", "_", path.stem)[:60] + ".bpd"


def write_bundle(artifact: Artifact, name: str, folder: Path, native: str | None, frozen: bool) -> None:
    """Everything is made before anything is written. Other files in the folder are left alone."""
    contents: dict[str, bytes | str] = {**compiled_runtime(native, artifact.spec.detector_only)}
    source = f"{FROZEN_MODULE}.ARTIFACT" if frozen else repr(name)
    imports = f"import {FROZEN_MODULE}\n" * frozen
    contents["selftest.py"] = imports + selftest_code(artifact, source)
    if frozen:
        contents[f"{FROZEN_MODULE}.py"] = f"ARTIFACT = {artifact.data!r}\n"
        contents["manifest.py"] = _MANIFEST
        # Firmware is frozen from source, by the mpy-cross of its own version.
        contents |= {
            f"src/bandpath_rt/{file}": (RUNTIME / file).read_bytes()
            for file in runtime_sources(artifact.spec.detector_only)
        }
    else:
        contents[name] = artifact.data
    contents["README.md"] = _README.format(
        ram=artifact.needs.detector or artifact.needs.ram,
        install=_FREEZE if frozen else f"    mpremote cp -r lib {name} :",
        load=f"{imports}detector = bandpath_rt.detector({source})".replace("\n", "\n    "),
    )
    for path in ("README.md", "selftest.py", "manifest.py"):
        target = folder / path
        if path in contents and target.exists() and b"bandpath" not in target.read_bytes()[:100]:
            raise ValueError(f"{target} is not from a bundle, so it will not be overwritten")
    for path, content in contents.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        files.write(folder / path, content)
    if not native:
        (folder / _NATIVE_MODULE).unlink(missing_ok=True)


_MANIFEST = f"""\
# Freezes bandpath into MicroPython firmware: make FROZEN_MANIFEST=/path/to/manifest.py
package("bandpath_rt", base_path="src")
module("{FROZEN_MODULE}.py")
"""

_FREEZE = f"""\
Build the firmware with `FROZEN_MANIFEST` set to `manifest.py`, and flash it: the artifact and the runtime
then stay in flash. To try it first without that:

    mpremote cp -r lib {FROZEN_MODULE}.py :"""

_README = """\
# A bandpath bundle

The runtime and one artifact, for MicroPython 1.19 or later. It takes about {ram:,} bytes of RAM.

{install}
    mpremote run selftest.py

Then, on the board:

    import bandpath_rt
    {load}
    while True:
        for start, end, peak in detector.process(read_buffer()):
            print(start, end, peak)
"""
