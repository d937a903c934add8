"""The least heap in which a detector runs on UNIX32: everything counted, the interpreter's own share too."""

import tempfile
from pathlib import Path

import numpy as np

from bandpath.artifact.stored import open_artifact
from bandpath.targets.micropython.bundle import Target, write_bundle

from . import KIT, build_firmware, least_heap, stage

SCRIPT = KIT / "scripts/heap.py"
MOTION = {"axes": 3, "envelope": "change", "block": 10, "level": 3.1, "mu": 4, "min_run": 5, "clip": 2}


def shaking():
    """Return raw samples for the motion detector, with two bursts of motion."""
    sizes = np.repeat([1, 9, 1, 20, 1], 300)[:, None]
    return np.random.default_rng(0).integers(-3, 4, (1500, 3)) * sizes


def staged(folder, artifact, raw, minimal=False):
    files = {"a.bpd": artifact, "raw.bin": np.asarray(raw).astype("<h").tobytes(), "heap.mpy": SCRIPT}
    return stage(Path(folder), "UNIX32", files, minimal=minimal)


def as_mpy(artifact, raw, minimal=False):
    with tempfile.TemporaryDirectory() as folder:
        return least_heap(staged(folder, artifact, raw, minimal), "heap", 120_000)


def frozen(artifact, raw):
    """The runtime, the artifact and the program are all in the firmware."""
    with tempfile.TemporaryDirectory() as scratch:
        bundle, files = Path(scratch, "bundle"), Path(scratch, "files")
        write_bundle(open_artifact(artifact), "a.bpd", bundle, Target(frozen=True))
        with (bundle / "manifest.py").open("a") as manifest:
            manifest.write(f"module('heap.py', base_path={str(SCRIPT.parent)!r})\n")
        firmware = build_firmware("UNIX32", Path(scratch, "build"), f"FROZEN_MANIFEST={bundle}/manifest.py")
        files.mkdir()
        (files / "raw.bin").write_bytes(np.asarray(raw).astype("<h").tobytes())
        return least_heap(files, "heap", 60_000, firmware=firmware)
