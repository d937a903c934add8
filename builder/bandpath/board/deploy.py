"""Copies the runtime and an artifact to a board with mpremote, and tests them there."""

import importlib.util
import subprocess
import sys
import tempfile
from pathlib import Path

from ..artifact.stored import Artifact
from .bundle import compiled_runtime
from .selftest import selftest_code

_TIMEOUT = 600

# A .py file, as `mip install` leaves, would hide the .mpy of the same name.
_TIDY = """
import os
for path in {paths!r}:
    try:
        os.remove(path)
    except OSError:
        pass
"""


def deploy(artifact: Artifact, name: str, port: str, native: str | None) -> str:
    """Return what the self-test printed. The board's old artifact stays until the new one has passed."""
    if importlib.util.find_spec("mpremote") is None:
        raise ImportError("this needs mpremote: install bandpath with its [board] extra")
    runtime = compiled_runtime(native, artifact.spec.detector_only)
    stale = [path[:-4] + ".py" for path in runtime] + ["lib/bandpath_rt/_native.mpy"] * (not native)
    with tempfile.TemporaryDirectory() as scratch:
        for path, content in {**runtime, f"{name}.part": artifact.data}.items():
            Path(scratch, path).parent.mkdir(parents=True, exist_ok=True)
            Path(scratch, path).write_bytes(content)

        def mpremote(step: str, *arguments: str) -> str:
            device = port if port == "auto" or port.startswith("id:") else f"port:{port}"
            command = [sys.executable, "-m", "mpremote", "connect", device, *arguments]
            try:
                done = subprocess.run(
                    command, cwd=scratch, capture_output=True, text=True, errors="replace", timeout=_TIMEOUT
                )
            except subprocess.TimeoutExpired:
                raise OSError(f"could not {step}: {port} did not answer in {_TIMEOUT} s") from None
            if done.returncode:
                last = (done.stdout + done.stderr).strip().splitlines() or ["mpremote failed"]
                raise OSError(f"could not {step}: {last[-1]}")
            return done.stdout.strip()

        mpremote(
            "copy to the board",
            "cp",
            "-r",
            "lib",
            f"{name}.part",
            ":",
            "+",
            "exec",
            _TIDY.format(paths=stale),
        )
        report = mpremote(
            "pass the self-test", "soft-reset", "exec", selftest_code(artifact, repr(f"{name}.part"))
        )
        commit = f"from bandpath_rt.update import commit\ncommit({name!r})"
        mpremote("put the artifact in place", "soft-reset", "exec", commit)
    return report
