"""Runs scripts on 32-bit single-precision MicroPython, and on emulated boards. See README.md."""

import contextlib
import functools
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import tty
from pathlib import Path

import numpy as np

from bandpath.targets.micropython.minimal import minimal_runtime, parts_for
from bandpath.targets.micropython.runtime import compiled_runtime
from bandpath_rt.artifact.fields import parse

KIT = Path(__file__).parent
ROOT = KIT.parents[1]
HOME = Path(os.environ.get("BOARDS_HOME", Path.home() / ".cache/bandpath-boards"))
SOURCE = HOME / "src"
MICROPYTHON = HOME / "build/UNIX32/micropython"
NEEDS = {
    "UNIX32": [MICROPYTHON],
    "M4F": [HOME / "build/M4F/firmware.bin", "qemu-system-arm"],
    "UNO": ["arduino-builder", "avr-gcc", "simavr"],
    "RV32": [HOME / "build/RV32/firmware.elf", "qemu-system-riscv32"],
    "RP": [HOME / "build/RP/firmware.bin", "node", HOME / "node_modules/rp2040js"],
}
ARCHITECTURE = {"UNIX32": "x86", "M4F": "armv7emsp", "RP": "armv6m", "RV32": "rv32imc"}
_QEMU = {"M4F": "qemu-system-arm -M mps2-an386", "RV32": "qemu-system-riscv32 -M virt -bios none"}
_FILE_SYSTEM = {"M4F": 0x21000000, "RP": 0x10200000, "RV32": 0x81000000}
# The FPGAIO counter runs at 25 MHz, and -icount shift=0 makes an instruction 1 ns: 40 a tick.
_ICOUNT = "from machine import mem32\ndef icount():return (mem32[0x40028018]&0xffffffff)*40"


def absent(*needs):
    """Return the programs (strings) and files (paths) that are missing."""
    return [str(need) for need in needs if not (shutil.which(need) if type(need) is str else need.exists())]


def build_native(architecture, folder, *options):
    """Compile the native .mpy in an empty folder, and return its path."""
    (folder / "Makefile").touch()  # dynruntime.mk depends on one
    makefile = ROOT / "runtime/native/micropython/Makefile"
    settings = [f"MPY_DIR={SOURCE}", f"ARCH={architecture}", f"PYTHON={sys.executable}"]
    _checked(["make", "-j2", "-f", makefile, *settings, *options], cwd=folder)
    return folder / "_native.mpy"


def build_firmware(board, folder, *options):
    """Rebuild a copy of a board's firmware with these options for make, and return the folder."""
    if not any(option.startswith("USER_C") for option in options):  # that changes every object
        shutil.copytree(HOME / "build" / board, folder)
        (folder / "frozen_content.c").unlink()
    _checked(["bash", KIT / "make.sh", board, folder, *options])
    return folder


def run(board, folder, script, heap="4M", timeout=300, firmware=None):
    """Run a script of this folder with the folder as the board's files, and return what it prints."""
    if board in ("UNIX32", "OTHER32"):
        env = {**os.environ, "MICROPYPATH": ":.frozen:lib"}  # as short as a board's, since paths take RAM
        command = [
            *_at_fixed_addresses(),
            firmware / ("program" if board == "OTHER32" else "micropython") if firmware else MICROPYTHON,
            "-X",
            f"heapsize={heap}",
            "-c",
            f"import {script}",
        ]
        return _checked(command, cwd=folder, env=env, timeout=timeout)

    from mpremote.transport_serial import SerialTransport

    clock = "int" if board == "RV32" else "icount"
    with holding(board, folder, firmware) as port:
        link = SerialTransport(port, timeout=5)
        try:
            link.enter_raw_repl()
            code = f"{_ICOUNT}\nimport builtins\nbuiltins.icount={clock}\nimport {script}"
            output, error = link.exec_raw(code, timeout=timeout)
        finally:
            link.close()
    if error:
        raise RuntimeError(output.decode() + error.decode())
    return output.decode().replace("\r", "")


@functools.cache
def _at_fixed_addresses():
    """Return the prefix of a command that turns address randomisation off, if this machine allows that.

    MicroPython's collector keeps any block that a word seems to point to. At random addresses, the heap
    in use therefore differs from run to run, which it does not on a board.
    """
    prefix = ["setarch", "--addr-no-randomize"]
    allowed = not absent("setarch") and subprocess.run([*prefix, "true"], capture_output=True).returncode == 0
    return prefix if allowed else []


def on_littlefs(folder, image=os.devnull):
    """Return the bytes that a folder's files take on littlefs, with blocks of 4 KB."""
    return int(_checked([MICROPYTHON, "-X", "heapsize=8M", KIT / "scripts/image.py", folder, image]))


@contextlib.contextmanager
def holding(board, folder, firmware=None):
    """Yield the pty of a fresh board that has a folder's files."""
    with tempfile.NamedTemporaryFile() as image:
        on_littlefs(folder, image.name)
        with emulator(board, [(_FILE_SYSTEM[board], image.name)], firmware) as port:
            yield port


@contextlib.contextmanager
def emulator(board, loads=(), firmware=None):
    """Yield the pty of a fresh board that shows its prompt. loads is [(address, file)]."""
    import serial

    firmware = firmware or HOME / "build" / board
    with (
        (_rp2040js if board == "RP" else functools.partial(_qemu, board))(loads, firmware) as port,
        serial.Serial(port) as line,
    ):
        for _ in range(200):  # input that is sent during the boot is lost
            line.write(b"\r")
            time.sleep(0.1)
            if b">>> " in line.read(line.in_waiting):
                break
        yield port


@contextlib.contextmanager
def _qemu(board, loads, firmware):
    command = f"{_QEMU[board]} -display none -monitor none -nic none -semihosting".split()
    command += ["-serial", "pty", "-kernel", str(firmware / "firmware.elf")]
    command += ["-icount", "shift=0"] * bool(loads)  # only scripts count instructions, and it slows the port
    for address, file in loads:
        command += ["-device", f"loader,file={str(file).replace(',', ',,')},addr={address},force-raw=on"]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            line = process.stdout.readline()
            if not (port := re.search(r"/dev/pts/\d+", line)):
                raise RuntimeError(line)
            yield port[0]
        finally:
            process.terminate()


@contextlib.contextmanager
def _rp2040js(loads, firmware):
    near, far = os.openpty()
    tty.setraw(far)
    command = ["node", KIT / "rp.cjs", firmware / "firmware.bin"]
    command += [str(part) for load in loads for part in load]
    env = {**os.environ, "NODE_PATH": str(HOME / "node_modules")}
    with subprocess.Popen(command, stdin=near, stdout=near, env=env) as process:
        try:
            yield os.ttyname(far)
        finally:
            process.terminate()
            os.close(near)
            os.close(far)


def _checked(command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    if done.returncode:
        raise RuntimeError(f"exit {done.returncode}: {done.stdout[-3000:]}{done.stderr[-3000:]}")
    return done.stdout


@functools.cache
def _runtime(board, native, viper=True):
    if native and board == "UNIX32":
        with tempfile.TemporaryDirectory() as scratch:
            module = build_native("x86", Path(scratch)).read_bytes()
        return {**_runtime(board, False), "lib/bandpath_rt/_native.mpy": module}
    return compiled_runtime(ARCHITECTURE[board] if viper else None, build="full" if native else None)


def stage(folder, board, files, native=False, minimal=False, viper=True):
    """Fill a folder with the runtime as .mpy, and with files: {name: bytes, text, an array or a path}.

    A minimal runtime is for the one called a.bpd.
    """
    runtime = (
        minimal_runtime(parts_for([parse(files["a.bpd"])], False), ARCHITECTURE[board] if viper else None)
        if minimal
        else _runtime(board, native, viper)
    )
    for name, content in {**runtime, **files}.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Path) and name.endswith(".mpy"):
            _checked([sys.executable, "-m", "mpy_cross", "-s", content.name, "-o", path, content])
        elif isinstance(content, Path):
            shutil.copy(content, path)
        elif isinstance(content, str):
            path.write_text(content)
        else:
            path.write_bytes(content if isinstance(content, bytes) else np.asarray(content, "<f4").tobytes())
    return folder


def run_job(board, script, job, files, native=False, viper=True, **options):
    """Run a script (a path, or a name in scripts/) that reads job.json. Return the JSON lines it prints."""
    with tempfile.TemporaryDirectory() as scratch:
        source = script if isinstance(script, Path) else KIT / f"scripts/{script}.py"
        files = {"job.json": json.dumps(job), f"{source.stem}.mpy": source, **files}
        output = run(board, stage(Path(scratch), board, files, native, viper=viper), source.stem, **options)
    return [json.loads(line) for line in output.splitlines()]


def solve_windows(board, kernel, artifact, windows, z=False, **options):
    """windows is [(y, mu)]. Returns (objective, dropped paths, instructions, z as text) for each."""
    files = {"a.bpd": artifact, "y.f32": np.concatenate([[mu, *y] for y, mu in windows])}
    job = {"kernel": kernel, "n": len(windows[0][0]), "z": z}
    answers = run_job(board, "windows", job, files, kernel == "native", **options)
    return [(float(np.frombuffer(bytes(bits), "<f4")[0]), *rest) for bits, *rest in answers]


def detect(board, kernel, artifact, raw, cuts=(50,), kind="h", **options):
    """Run the detector on buffers of these sizes, in turn. See scripts/detect.py for what it returns."""
    job = {"kernel": kernel, "kind": kind, "cuts": list(cuts)}
    files = {"a.bpd": artifact, "raw.bin": np.asarray(raw).astype("<" + kind).tobytes()}
    *events, totals = run_job(board, "detect", job, files, kernel == "native", **options)
    return {**totals, "events": [tuple(event) for event in events]}


def least_heap(folder, script, high, board="UNIX32", **options):
    """Return the smallest heap, to 1%, in which a script runs."""
    low = 1000
    run(board, folder, script, high, **options)
    while high - low > high // 100:
        try:
            run(board, folder, script, middle := (low + high) // 2, **options)
            high = middle
        except RuntimeError:
            low = middle
    return high
