"""The latest release, taken from git and built beside this checkout, to compare with."""

import functools
import subprocess
import sys
import sysconfig

from tools.boards import ROOT

COMMIT = "40ddec0"


@functools.cache
def folder():
    """Return its sources, with its C kernel compiled as its own packaging does."""
    home = ROOT / "build" / f"release-{COMMIT}"
    module = home / f"runtime/bandpath_rt/_native{sysconfig.get_config_var('EXT_SUFFIX')}"
    if not module.exists():
        home.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=home, check=True)
        native = home / "runtime/native"
        options = ["-shared", "-fPIC", "-DBP_DOUBLE", "-O3", "-fno-math-errno", "-fvisibility=hidden"]
        includes = [f"-I{native}/core", f"-I{sysconfig.get_paths()['include']}"]
        sources = [native / "cpython/module.c", *native.glob("core/*.c")]
        subprocess.run(["cc", *options, *includes, *sources, "-lm", "-o", module], check=True)
    return home


def command(code, *arguments, current=False):
    """Return the command that runs Python code which imports the release, or else this checkout."""
    paths = [str((ROOT if current else folder()) / side) for side in ("builder", "runtime")]
    return [sys.executable, "-c", f"import sys; sys.path[:0] = {paths!r}\n{code}", *map(str, arguments)]


def run(code, *arguments, **options):
    """Return what code that imports the release prints."""
    return subprocess.check_output(command(code, *arguments), text=True, **options)
