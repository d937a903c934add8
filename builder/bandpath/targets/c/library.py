"""Writes a C library with one artifact in it, laid out for Arduino, PlatformIO, ESP-IDF and CMake."""

import json
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from ...artifact.spec.settings import Spec
from ...artifact.stored import Artifact
from ...common import files
from ..sources import c_sources
from .array import c_header
from .constants import facts
from .minimal import minimal_c
from .sketch import FULL, Calls, minimal_calls, sensor_file, sketch

SKETCH = "examples/Detect/Detect.ino"
SENSOR = "examples/Detect/sensor.h"
_SUMMARY = "Finds events in a noisy sensor signal"
_PAPER = "https://arxiv.org/abs/2405.03051"
# The full library needs 32 bits. Neither tool can say "all but AVR", so these are their names for the rest.
_ARDUINO_CORES = (
    "apollo3,esp32,esp8266,mbed,mbed_giga,mbed_nano,mbed_nicla,mbed_portenta,mbed_rp2040,nrf52,"
    "renesas_portenta,renesas_uno,rp2040,sam,samd,stm32"
)
_PLATFORMS = (
    "atmelsam,espressif32,espressif8266,native,nordicnrf52,nxpimxrt,raspberrypi,renesas-ra,ststm32,teensy"
)


def write_recorder(spec: Spec, folder: Path) -> None:
    """Write only the sketch, before there is a detector."""
    files.write_folder(folder, _example(folder, spec, None))


def write_library(
    artifact: Artifact, folder: Path, minimal_name: str | None = None, rate: float | None = None
) -> None:
    """With a name, it is the minimal library: one .c and one .h. `rate` is for an artifact with none."""
    if not artifact.model.decider or artifact.model.mu is None:
        raise ValueError("a library needs an artifact that stores a mu, and allows a detector")
    contents: dict[str, bytes | str]
    if minimal_name is None:
        name, calls, about = "bandpath", FULL, _FULL
        other_kind = list(folder.glob("src/bandpath_*.c"))
        contents = {f"src/{file}": text for file, text in c_sources("core/*").items()}
        contents["src/bandpath.h"] = '/* bandpath: the API. */\n#include "core/bandpath.h"\n'
        array = c_header(artifact.data, "bandpath_model")
        contents["src/bandpath_model.h"] = array + facts(artifact.spec, "BANDPATH")
    else:
        name, calls, about = f"bandpath_{minimal_name}", minimal_calls(minimal_name), _MINIMAL
        other_kind = list(folder.glob("src/core/bandpath.h"))
        contents = {f"src/{file}": text for file, text in minimal_c(artifact.model, minimal_name).items()}
    if other_kind:
        raise ValueError(
            f"{folder} holds the other kind of library, as {other_kind[0].name} shows: choose another folder"
        )
    common = {
        "README.md": _README.format(about=about.format(name=name)),
        "CMakeLists.txt": _CMAKE.format(name=name),
        "zephyr/module.yml": f"name: {name}\nbuild:\n  cmake: .\n",
        **_descriptions(name, minimal_name is not None),
    }
    spec = replace(artifact.spec, rate=artifact.spec.rate or rate)
    files.write_folder(folder, {**contents, **common, **_example(folder, spec, calls)})


def _example(folder: Path, spec: Spec, calls: Calls | None) -> dict[str, str]:
    return {SKETCH: sketch(spec, calls)} | ({} if (folder / SENSOR).exists() else {SENSOR: sensor_file(spec)})


def _descriptions(name: str, runs_anywhere: bool) -> dict[str, str]:
    """Return what Arduino and PlatformIO read."""
    properties = {
        "name": name,
        "version": version("bandpath"),
        "author": "bandpath",
        "maintainer": "bandpath",
        "sentence": _SUMMARY,
        "paragraph": "Raw samples go in and events come out, by the settings of one artifact.",
        "category": "Data Processing",
        "url": _PAPER,
        "architectures": "*" if runs_anywhere else _ARDUINO_CORES,
        "includes": f"{name}.h",
    }
    manifest = {
        "name": name,
        "version": version("bandpath"),
        "description": _SUMMARY,
        "frameworks": "*",
        "platforms": "*" if runs_anywhere else _PLATFORMS.split(","),
    }
    return {
        "library.properties": "".join(f"{key}={value}\n" for key, value in properties.items()),
        "library.json": json.dumps(manifest, indent=2) + "\n",
    }


_CMAKE = """\
# bandpath: add_subdirectory(this/folder), then target_link_libraries(your_program {name})
cmake_minimum_required(VERSION 3.13)
file(GLOB_RECURSE BANDPATH_SOURCES ${{CMAKE_CURRENT_LIST_DIR}}/src/*.c)
if(ESP_PLATFORM)
    idf_component_register(SRCS ${{BANDPATH_SOURCES}} INCLUDE_DIRS src)
    return()
endif()
if(ZEPHYR_CURRENT_MODULE_DIR)
    zephyr_library_named({name})
    zephyr_library_sources(${{BANDPATH_SOURCES}})
    zephyr_include_directories(src)
    return()
endif()
project({name} C)
add_library({name} STATIC ${{BANDPATH_SOURCES}})
target_include_directories({name} PUBLIC src)
target_link_libraries({name} PUBLIC m)
"""

_FULL = """\
The detector in C, with one artifact in `src/bandpath_model.h`. It needs a 32-bit processor:
`bandpath library --minimal` writes a smaller one, which an AVR can run too.
`src/core/bandpath.h` documents the API, and `examples/Detect` uses it."""

_MINIMAL = """\
One detector in C, with its artifact compiled in. `src/{name}.c` and `src/{name}.h` are all
that it needs, so they can also be copied into any project. Compile it as C, with `-Os` or `-O2`: that is
what leaves out the code which this artifact does not use. The header documents the API, and
`examples/Detect` uses it."""

_README = """\
# A bandpath library

{about}

Put the code that reads your sensor in `examples/Detect/sensor.h`. bandpath never overwrites that file.

| Tool | Put this folder |
|---|---|
| Arduino | in your sketchbook's `libraries/` |
| PlatformIO | in your project's `lib/` |
| ESP-IDF | in your project's `components/` |
| Zephyr | anywhere, and name it in `EXTRA_ZEPHYR_MODULES` |
| CMake | anywhere, and see `CMakeLists.txt` |
"""
