"""Installs as users do, outside the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

import bandpath
from tools.boards import ROOT


@pytest.fixture(autouse=True)
def quick_compiler(monkeypatch):
    """Optimising takes most of an install's time, and the other tests run on an optimised build."""
    monkeypatch.setenv("CC", """sh -c 'exec cc "$@" -O0' cc""")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def clone(tmp_path):
    """The sources as a git repository of their own, with nothing that was built in the checkout."""
    leave_out = shutil.ignore_patterns(".*", "build", "*.egg-info", "*.so", "__pycache__", "tests")
    folder = shutil.copytree(ROOT, tmp_path / "clone", ignore=leave_out)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "sources"]):
        run("git", *identity, *arguments, cwd=folder)
    return folder


def new_python(tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    return tmp_path / "venv/bin/python"


def kernel_of(python, tmp_path):
    (tmp_path / "a.bpd").write_bytes(bandpath.build())
    code = "import bandpath_rt; s = bandpath_rt.load('a.bpd'); "
    code += "print(s.kernel, list(s.solve([0, 0, 0, 0, 9, 9], 20).z))"
    return run(python, "-c", code, cwd=tmp_path).strip()


@pytest.mark.long
def test_the_demo_works_from_a_git_url_with_no_compiler_and_from_the_wheel(clone, tmp_path, need):
    need("cc")
    run(sys.executable, "-m", "build", "-o", tmp_path / "dist", clone)  # by way of the sdist
    wheel, python = next(tmp_path.glob("dist/*.whl")), new_python(tmp_path)
    packaged = set(zipfile.ZipFile(wheel).namelist())
    for side in ("builder", "runtime"):
        files = (clone / side).glob("bandpath*/**/*.*")
        assert {path.relative_to(clone / side).as_posix() for path in files} <= packaged
    no_compiler = {**os.environ, "CC": "no-such-compiler"}
    for kernel, source in [
        ("python", [f"git+file://{clone}"]),
        ("native", ["--force-reinstall", "--no-deps", wheel]),
    ]:
        run(python, "-m", "pip", "install", "--no-compile", *source, env=no_compiler)
        assert "11 events" in run(python.with_name("bandpath"), "demo", cwd=tmp_path)
        (tmp_path / "bandpath-demo.png").unlink()
        assert kernel_of(python, tmp_path) == f"{kernel} [0, 0, 0, 0, 1, 1]"


def test_the_runtime_installs_alone_with_no_dependency(clone, tmp_path, need):
    need("cc")
    python = new_python(tmp_path)
    run(python, "-m", "pip", "install", clone / "runtime")
    assert [line.split()[0].split("=")[0] for line in run(python, "-m", "pip", "freeze").splitlines()] == [
        "bandpath-rt"
    ]
    assert kernel_of(python, tmp_path) == "native [0, 0, 0, 0, 1, 1]"
