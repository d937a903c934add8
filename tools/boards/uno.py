"""Builds a minimal library's sketch for an Arduino Uno with arduino-builder, and runs it in simavr."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from bandpath.artifact.stored import open_artifact
from bandpath.targets.c.library import write_library

from . import HOME, KIT
from .bare import raw_header

# Debian's core names a constant that its compiler defines only for C.
_MENDED = "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__"


def build(folder, sketch):
    """Build a sketch against the libraries in folder/libraries, and return the ELF file and the report."""
    output, cache = Path(folder, "build"), HOME / "arduino"
    for each in (output, cache):
        each.mkdir(exist_ok=True)
    command = [
        "arduino-builder",
        "-compile",
        "-fqbn",
        "arduino:avr:uno",
        "-warnings",
        "all",
        "-prefs",
        _MENDED,
    ]
    command += ["-hardware", "/usr/share/arduino/hardware", "-hardware", "/usr/share/arduino-builder"]
    command += ["-tools", "/usr/bin", "-libraries", Path(folder, "libraries")]
    command += ["-build-path", output, "-build-cache", cache, sketch]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode:
        raise RuntimeError(done.stdout)
    return output / f"{Path(sketch).name}.elf", done.stdout


def detect(artifact, raw, late_every=0):
    """Return the events, and the figures that scripts/uno.cpp prints. The samples must fit in its flash."""
    with tempfile.TemporaryDirectory() as folder:
        library, sketch = Path(folder, "libraries/a"), Path(folder, "uno")
        write_library(open_artifact(artifact), library, "a", rate=50)
        sketch.mkdir()
        # As C++, it is spared the prototypes that Arduino would put before its macros.
        (sketch / "uno.ino").touch()
        shutil.copy(KIT / "scripts/uno.cpp", sketch)
        shutil.copy(library / "examples/Detect/Detect.ino", sketch / "sketch.h")
        shutil.copy(library / "examples/Detect/sensor.h", sketch)
        (sketch / "raw.h").write_text(raw_header(raw, "PROGMEM") + f"#define LATE_EVERY {late_every}\n")
        firmware, _ = build(folder, sketch / "uno.ino")
        command = ["simavr", "-m", "atmega328p", "-f", "16000000", firmware]
        printed = subprocess.run(command, capture_output=True, text=True, timeout=200).stderr
    # simavr colours each line, and shows its end as two dots.
    *events, totals = (line.split(maxsplit=3) for line in re.findall(r"\x1b\[32m(.*)\.\.\n", printed))
    return {
        **dict(zip(("mean", "worst", "spare"), map(int, totals), strict=True)),
        "events": [(int(start), int(end), *name) for _, start, end, *name in events],
    }
