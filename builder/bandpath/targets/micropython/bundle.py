"""Writes a folder with what a board needs."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from bandpath_rt.artifact.parts import parts_of

from ...artifact.stored import Artifact
from ...common import files
from ..sources import RUNTIME, c_sources
from .minimal import TOP, Parts, minimal_runtime, minimal_sources, needs_sweep, parts_for
from .runtime import (
    HOME,
    WITH_C_KERNEL,
    compiled_runtime,
    native_build,
    native_module,
    runtime_sources,
    small_sources,
)
from .selftest import selftest_code

FROZEN_MODULE = "bandpath_model"
_NATIVE_BESIDE_FROZEN = "lib/bandpath_native.mpy"  # a frozen package hides the folder of its name in lib/

Contents = dict[str, bytes | str]


@dataclass(frozen=True)
class Target:
    native: str | None = None  # the architecture to compile viper for, and to add the C kernel for
    frozen: bool = False
    circuitpython: bool = False
    minimal: bool = False


def board_name(path: Path) -> str:
    """Return a file name that is safe on a board's file system, and on mpremote's command line."""
    return re.sub(r"[^A-Za-z0-9_.-]|^[.-]", "_", path.stem)[:60] + ".bpd"


def write_bundle(artifact: Artifact, name: str, folder: Path, target: Target) -> None:
    """Everything is made before anything is written. Other files in the folder are left alone."""
    if target.circuitpython and (target.native or target.frozen):
        raise ValueError("a bundle for CircuitPython can be neither native nor frozen")
    with_c = target.frozen or target.native in WITH_C_KERNEL
    parts = parts_for([artifact.model], with_c) if target.minimal else None
    contents = _runtime(artifact, target, parts)
    if target.frozen:
        contents |= _firmware(artifact, target, parts)
    else:
        contents[name] = artifact.data
    if not (target.frozen or target.circuitpython):
        contents["package.json"] = _for_mip(contents)

    source = f"{FROZEN_MODULE}.ARTIFACT" if target.frozen else repr(name)
    imports = f"import {FROZEN_MODULE}\n" * target.frozen
    contents["selftest.py"] = imports + selftest_code(artifact, source, windows=not target.minimal)
    install = _FREEZE if target.frozen else _CIRCUITPYTHON if target.circuitpython else _COPY
    use = _USE if artifact.model.decider else "    solver = bandpath_rt.load({source})\n"
    contents["README.md"] = _README.format(
        what=_MINIMAL if target.minimal else "The runtime and one artifact.",
        ram=artifact.heap.detector or artifact.heap.windows,
        install=install.format(name=name, folder=TOP if target.minimal else "lib"),
        imports="    " * target.frozen + imports,
    ) + use.format(
        source=source, event="start, end, peak, name" if artifact.spec.classes else "start, end, peak"
    )
    files.write_folder(folder, contents)
    _remove_leftovers(folder, contents)


def _for_mip(contents: Contents) -> str:
    """mip installs the runtime into lib/, whichever folder it has in the bundle."""
    urls = [[path.removeprefix("lib/"), path] for path in contents if path.endswith(".mpy")]
    return json.dumps({"name": "bandpath_rt", "urls": urls}, indent=1) + "\n"


def _runtime(artifact: Artifact, target: Target, parts: Parts | None) -> Contents:
    """CircuitPython has its own .mpy format, and firmware is frozen by the mpy-cross of its own version."""
    only = artifact.spec.detector_only
    if parts is not None:
        sources = minimal_sources(parts, joined=not target.circuitpython)
    elif target.circuitpython:
        sources = {file: (RUNTIME / file).read_text() for file in runtime_sources(only)}
    else:
        sources = {file: text for file, text in small_sources().items() if file in runtime_sources(only)}
    if target.circuitpython:
        return {f"{HOME}/{file}": text for file, text in sources.items()}
    native = None if target.frozen else target.native
    contents: Contents = {
        **(
            compiled_runtime(native, only, _build_for(artifact, target))
            if parts is None
            else minimal_runtime(parts, native)
        )
    }
    return contents | {f"src/bandpath_rt/{file}": text for file, text in sources.items() if target.frozen}


def _build_for(artifact: Artifact, target: Target) -> str:
    return native_build(set(parts_of(artifact.model)), target.minimal)


def _firmware(artifact: Artifact, target: Target, parts: Parts | None) -> Contents:
    with_sweep = parts is None or needs_sweep(parts)
    module = c_sources("core/*", "micropython/micropython.*", "micropython/module.c")
    if not with_sweep:  # the linker then drops the rest
        module["core/binding.h"] = b"#define BP_NO_SWEEP\n" + module["core/binding.h"]
    contents: Contents = {f"usermod/{file}": text for file, text in module.items()}
    contents[f"{FROZEN_MODULE}.py"] = f"ARTIFACT = {artifact.data!r}\n"
    contents["manifest.py"] = Path(__file__).with_name("manifest.txt").read_text()
    if target.native in WITH_C_KERNEL:
        contents[_NATIVE_BESIDE_FROZEN] = native_module(target.native, _build_for(artifact, target))
    return contents


def _remove_leftovers(folder: Path, contents: Contents) -> None:
    """A module that an earlier bundle left could hide one of these, and an empty folder takes flash."""
    modules = [*folder.glob(f"{HOME}/**/*.*py"), *folder.glob("src/bandpath_rt/**/*.py")]
    if any(folder.glob(f"{TOP}/loader.*py")):  # without that, it is no minimal runtime
        modules += folder.glob(f"{TOP}/*.*py")
    for path in (*modules, folder / _NATIVE_BESIDE_FROZEN):
        if path.relative_to(folder).as_posix() not in contents:
            files.remove(path)
    packages = {parent for path in modules for parent in path.relative_to(folder).parents[:-1]}
    for package in sorted(packages, reverse=True):
        if not any((folder / package).iterdir()):
            (folder / package).rmdir()


_MINIMAL = """\
One artifact, and only the part of the runtime that its detector uses. That refuses an artifact which
needs more, and solves no windows."""

_COPY = """\
It needs MicroPython 1.20 or later, and mpremote 1.25 or later.

    mpremote cp -r {folder} {name} :
    mpremote run selftest.py

`mpremote mip install package.json` installs the runtime too, and then only {name} is left to copy.
A minimal runtime lies in `bandpath_rt`, at the top, and hides any in `lib`."""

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

{what} As .mpy files, they take at most about {ram:,} bytes of RAM.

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
