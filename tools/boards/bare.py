"""Runs plain C and C++ on the emulated M4F, with no MicroPython."""

import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from bandpath.board.c_array import c_header

from . import KIT, ROOT

CORE = ROOT / "runtime/native/core"
CPU = "-mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard".split()  # noqa: SIM905
STRICT = ["-Os", "-Wall", "-Wextra", "-Werror"]


def run(folder, *arguments):
    """Compile and link these sources and options in a folder, and return what the program prints."""
    startup = ROOT / "firmware_examples/c_firmware/startup.c"
    link = ["-lm", "--specs=rdimon.specs", "-Wl,--section-start=.vectors=0", "-o", "firmware.elf"]
    subprocess.run(["arm-none-eabi-gcc", *CPU, *STRICT, startup, *arguments, *link], cwd=folder, check=True)
    qemu = (
        "qemu-system-arm -M mps2-an386 -nographic -nic none -semihosting -icount shift=0 -kernel firmware.elf"
    )
    options = {"stdin": subprocess.DEVNULL, "cwd": folder, "text": True, "timeout": 120}
    return subprocess.check_output(qemu.split(), **options)


def detect(artifact, raw, *options):
    """Run the C detector on int16 buffers of 50 samples. See scripts/detect.c for what it returns."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.h").write_text(c_header(artifact, "bandpath_model"))
        Path(folder, "raw.bin").write_bytes(np.asarray(raw).astype("<h").tobytes())
        sources = KIT / "scripts/detect.c", *sorted(CORE.glob("*.c"))
        *events, totals = map(
            json.loads, run(folder, "-std=c99", "-I.", f"-I{CORE}", *options, *sources).splitlines()
        )
    return {
        **totals,
        "events": [(*event[:3], *(bytes.fromhex(name).decode() for name in event[3:])) for event in events],
    }
