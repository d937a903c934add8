"""Rebuilds the native .mpy files that ship with bandpath."""

import tempfile
from pathlib import Path

from bandpath.targets.micropython.runtime import BUILDS, NATIVE, WITH_C_KERNEL

from . import build_native


def fresh(architecture):
    """Return each build's module. They share a folder, and so the objects that no option changes."""
    modules = {}
    with tempfile.TemporaryDirectory() as scratch:
        for build, left_out in BUILDS.items():
            for name in ("chain", "detector", "load", "module"):
                for stale in Path(scratch).glob(f"build/{name}.o"):
                    stale.unlink()
            modules[build] = build_native(architecture, Path(scratch), f"WITHOUT={left_out}").read_bytes()
    return modules


if __name__ == "__main__":
    for architecture in WITH_C_KERNEL:
        for build, module in fresh(architecture).items():
            (NATIVE / f"{architecture}-{build}.mpy").write_bytes(module)
