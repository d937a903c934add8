"""Writes a folder with what a board needs."""

import re
from dataclasses import dataclass
from pathlib import Path

from .. import files
from ..artifact.stored import Artifact
from .runtime import (
    NATIVE_MODULE,
    RUNTIME,
    c_sources,
    compiled_runtime,
    native_module,
    runtime_sources,
    small_sources,
)
from .selftest import selftest_code

FROZEN_MODULE = "bandpath_model"
_NATIVE_BESIDE_FROZEN = "lib/bandpath_native.mpy"  # a frozen package hides the folder of its name in lib/


@dataclass(frozen=True)
class Target:
    native: str | None = None  # the architecture of a C kernel to add
    frozen: bool = False
    circuitpython: bool = False


def board_name(path: Path) -> str:
    """Return a file name that is safe on a board's file system, and on mpremote's command line."""
    return re.sub(r"[^A-Za-z0-9_.-]|^[.-]", "_", path.stem)[:60] + ".bpd"


def write_bundle(artifact: Artifact, name: str, folder: Path, target: Target) -> None:
    """Everything is made before anything is written. Other files in the folder are left alone."""
    only, contents = artifact.spec.detector_only, dict[str, bytes | str]()
    sources = {file: (RUNTIME / file).read_bytes() for file in runtime_sources(only)}
    source = f"{FROZEN_MODULE}.ARTIFACT" if target.frozen else repr(name)
    imports = f"import {FROZEN_MODULE}\n" * target.frozen
    if target.circuitpython:
        if target.native or target.frozen:
            raise ValueError("a bundle for CircuitPython can be neither native nor frozen")
        contents |= {
            f"lib/bandpath_rt/{file}": text for file, text in sources.items()
        }  # it has its own .mpy format
        install = _CIRCUITPYTHON.format(name=name)
    else:
        contents |= compiled_runtime(None if target.frozen else target.native, only)
        install = _FREEZE if target.frozen else _COPY.format(name=name)
    if target.frozen:
        # Firmware is frozen from source, by the mpy-cross of its own version.
        contents |= {
            f"src/bandpath_rt/{file}": text for file, text in small_sources().items() if file in sources
        }
        contents |= {
            f"usermod/{file}": text
            for file, text in c_sources("core/*", "micropython/micropython.*", "micropython/module.c").items()
        }
        contents |= {f"{FROZEN_MODULE}.py": f"ARTIFACT = {artifact.data!r}\n", "manifest.py": _MANIFEST}
        contents |= {_NATIVE_BESIDE_FROZEN: native_module(target.native)} if target.native else {}
    else:
        contents[name] = artifact.data
    contents["selftest.py"] = imports + selftest_code(artifact, source)
    use = _USE if artifact.model.min_lag >= 0 else "    solver = bandpath_rt.load({source})\n"
    ram = artifact.needs.detector or artifact.needs.ram
    contents["README.md"] = _README.format(
        ram=ram, install=install, imports="    " * target.frozen + imports
    ) + use.format(
        source=source, event="start, end, peak, name" if artifact.spec.classes else "start, end, peak"
    )

    files.write_folder(folder, contents, ("README.md", "selftest.py", "manifest.py"))
    # A module that an earlier bundle left could hide one of these, or be taken for part of it.
    for path in (
        *folder.glob("lib/bandpath_rt/**/*.*py"),
        *folder.glob("src/bandpath_rt/**/*.py"),
        folder / NATIVE_MODULE,
        folder / _NATIVE_BESIDE_FROZEN,
    ):
        if path.relative_to(folder).as_posix() not in contents:
            path.unlink(missing_ok=True)


_MANIFEST = f"""\
# Freezes bandpath into MicroPython firmware: make FROZEN_MANIFEST=/path/to/manifest.py
# A manifest replaces the board's own, so the first of these that exists is taken in.
for own in ("$(BOARD_DIR)", "$(PORT_DIR)/boards", "$(PORT_DIR)/modules"):
    try:
        include(own + "/manifest.py")
        break
    except Exception as error:
        if not str(getattr(error.__context__, "filename", "")).endswith("manifest.py"):
            raise
package("bandpath_rt", base_path="src")
module("{FROZEN_MODULE}.py")
"""

_COPY = """\
It needs MicroPython 1.20 or later, and mpremote 1.25 or later.

    mpremote cp -r lib {name} :
    mpremote run selftest.py"""

_CIRCUITPYTHON = """\
Copy `lib/bandpath_rt` and `{name}` to the CIRCUITPY drive. To test them, copy `selftest.py` there too, and
type `import selftest` at the prompt. The runtime is source, which takes more RAM while it is imported:
CircuitPython's own mpy-cross can compile it."""

_FREEZE = """\
Build MicroPython 1.20 or later with these, and flash it. The artifact, the runtime and the C kernel then
stay in flash. Leave `USER_C_MODULES` out for the Python kernel alone.

    FROZEN_MANIFEST=/path/to/manifest.py
    USER_C_MODULES=/path/to/usermod                                 (stm32, nrf, samd: make)
    USER_C_MODULES=/path/to/usermod/micropython/micropython.cmake   (rp2, esp32: CMake)

`mpremote run selftest.py` then says which kernel runs. If this bundle has `lib/bandpath_native.mpy`, that
is the C kernel for firmware with no user module: copy it to the board's `lib/`."""

_README = """\
# A bandpath bundle

The runtime and one artifact. As .mpy files, they take about {ram:,} bytes of RAM.

{install}

Then, on the board:

{imports}    import bandpath_rt
"""

_USE = """\
    detector = bandpath_rt.detector({source})
    while True:
        for {event} in detector.process(read_buffer()):
            print({event})
"""
