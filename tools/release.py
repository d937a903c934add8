"""The releases, taken from git and built beside this checkout, to compare with."""

import functools
import subprocess
import sys
import sysconfig

from tools.boards import ROOT

COMMITS = FIRST, SECOND, LATEST = "40ddec0", "b60b60e", "b253b75"


@functools.cache
def folder(commit):
    """Return a release's sources, with its C kernel compiled as its own packaging does."""
    home = ROOT / "build" / f"release-{commit}"
    module = home / f"runtime/bandpath_rt/_native{sysconfig.get_config_var('EXT_SUFFIX')}"
    if not module.exists():
        home.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=home, check=True)
        native = home / "runtime/native"
        options = ["-shared", "-fPIC", "-DBP_DOUBLE", "-O3", "-fno-math-errno", "-fvisibility=hidden"]
        options += ["-fno-wrapv"] if commit != FIRST else []
        includes = [f"-I{native}/core", f"-I{sysconfig.get_paths()['include']}"]
        sources = [native / "cpython/module.c", *native.glob("core/*.c")]
        subprocess.run(["cc", *options, *includes, *sources, "-lm", "-o", module], check=True)
    return home


def command(commit, code, *arguments):
    """Return the command that runs Python code which imports a release, or with None this checkout."""
    paths = [str((folder(commit) if commit else ROOT) / side) for side in ("builder", "runtime")]
    return [sys.executable, "-c", f"import sys; sys.path[:0] = {paths!r}\n{code}", *map(str, arguments)]


def run(commit, code, *arguments, **options):
    """Return what code that imports a release prints."""
    return subprocess.check_output(command(commit, code, *arguments), text=True, **options)
