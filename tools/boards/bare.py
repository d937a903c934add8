"""Runs plain C and C++ on the emulated M4F and RP2040, with no MicroPython."""

import json
import os
import subprocess
import tempfile
from itertools import takewhile
from pathlib import Path

import numpy as np

from bandpath.artifact.stored import open_artifact
from bandpath.targets.c.array import c_header
from bandpath.targets.c.minimal import minimal_c

from . import HOME, KIT, ROOT

CORE = ROOT / "runtime/native/core"
CPUS = {
    "M4F": ["-mcpu=cortex-m4", "-mthumb", "-mfpu=fpv4-sp-d16", "-mfloat-abi=hard"],
    "RP": ["-mcpu=cortex-m0plus", "-mthumb"],
}
STRICT = ["-Os", "-Wall", "-Wextra", "-Werror"]
_UNUSED_LEFT_OUT = ["-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections"]


def _link(board, folder, *arguments):
    command = ["arm-none-eabi-gcc", *CPUS[board], *STRICT, *arguments, "-lm", "-o", "firmware.elf"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stderr)


def run(folder, *arguments):
    """Compile and link these sources and options in a folder, and return what the program prints
    on the M4F.
    """
    startup = ROOT / "firmware_examples/c_firmware/startup.c"
    _link("M4F", folder, startup, *arguments, "--specs=rdimon.specs", "-Wl,--section-start=.vectors=0")
    qemu = (
        "qemu-system-arm -M mps2-an386 -nographic -nic none -semihosting -icount shift=0 -kernel firmware.elf"
    )
    options = {"stdin": subprocess.DEVNULL, "cwd": folder, "text": True, "timeout": 120}
    return subprocess.check_output(qemu.split(), **options)


def _run_on_rp(folder, *arguments):
    layout = ["-nostartfiles", "--specs=nosys.specs", f"-T{KIT}/glue/rp.ld", "-Wl,--defsym=end=_ebss"]
    _link("RP", folder, KIT / "glue/rp_start.c", *arguments, *layout, *_UNUSED_LEFT_OUT)
    subprocess.run(
        ["arm-none-eabi-objcopy", "-Obinary", "firmware.elf", "firmware.bin"], cwd=folder, check=True
    )
    env = {**os.environ, "NODE_PATH": str(HOME / "node_modules")}
    command = ["timeout", "120", "node", KIT / "rp.cjs", "firmware.bin"]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=folder, env=env, text=True, **pipes) as process:
        try:
            return "".join(takewhile(lambda line: line != "end\n", process.stdout))
        finally:
            process.terminate()


def raw_header(raw, attribute=""):
    """Return samples as an array of int16."""
    rows = np.asarray(raw).astype("<h").reshape(len(raw), -1)
    numbers = ",\n".join(",".join(map(str, row)) for row in rows)
    return f"#include <stdint.h>\nstatic const int16_t raw[] {attribute} = {{{numbers}}};\n"


def _library(folder, artifact, minimal):
    """Write the artifact for C, and return the compiler's arguments."""
    if not minimal:
        Path(folder, "model.h").write_text(c_header(artifact, "bandpath_model"))
        return ["-I.", "-DFULL", f"-I{CORE}", *sorted(CORE.glob("*.c"))]
    for name, text in minimal_c(open_artifact(artifact).model, "a").items():
        Path(folder, name).write_text(text)
    return ["-I.", "bandpath_a.c"]


def detect(artifact, raw, *options, board="M4F", minimal=False):
    """Run the C detector on int16 buffers of 50 samples. See scripts/detect.c for what it returns."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "raw.h").write_text(raw_header(raw))
        program = ["-std=c99", f"-DAXES={np.size(raw[0])}", KIT / "scripts/detect.c", *options]
        printed = (run if board == "M4F" else _run_on_rp)(
            folder, *program, *_library(folder, artifact, minimal)
        )
    *events, totals = map(json.loads, printed.splitlines())
    return {
        **totals,
        "events": [(*event[:3], *(bytes.fromhex(name).decode() for name in event[3:])) for event in events],
    }


def linked(board, folder, *arguments):
    """Return a program's bytes of flash and of static RAM."""
    _link(board, folder, *arguments, "--specs=nosys.specs", *_UNUSED_LEFT_OUT)
    table = subprocess.check_output(["arm-none-eabi-size", "firmware.elf"], cwd=folder)
    code, data, zeros = map(int, table.split()[6:9])
    return np.array([code + data, data + zeros])


def added(artifact, board, minimal=True):
    """Return the bytes of flash and of static RAM that a library adds to a program, newlib's share too."""
    with tempfile.TemporaryDirectory() as folder:
        program = board, folder, KIT / "scripts/footprint.c"
        sizes = linked(*program, *_library(folder, artifact, minimal)) - linked(*program, "-I.", "-DWITHOUT")
    return tuple(sizes.tolist())
