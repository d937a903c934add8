"""Runs tests/device/suite.py on both kernels, on CPython and on 32-bit single-precision MicroPython."""

import numpy as np
import pytest

import bandpath
from tests.device import suite
from tests.support import oracle
from tools import boards

NAMES = [name for name in vars(suite) if name.startswith("test_")]


@pytest.fixture(scope="module")
def artifacts():
    settings = {
        "plain": {},
        "wide": {"k": 2, "lam": 0.2, "eps": 1e-4},
        "run": {"min_run": 5},
        "zero": {"missing": "zero"},
        "hold": {"missing": "hold"},
        "full": {"min_run": 2, "max_run": 5, "offset": [1, 2], "baseline": 30, "clip": 3, "mu": 1},
        "matrix": {"matrix": oracle.random_banded(np.random.default_rng(0), 24, 1, 2), "eps": 1e-3},
    }
    return {f"{name}.bpd": bandpath.build(**each) for name, each in settings.items()}


@pytest.mark.parametrize("name", NAMES)
def test_on_cpython(name, kernel, artifacts, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file, content in artifacts.items():
        (tmp_path / file).write_bytes(content)
    suite.run(name, kernel)


@pytest.mark.parametrize("kernel", ["python", "native"])
@pytest.mark.parametrize("name", NAMES)
def test_on_micropython(name, kernel, artifacts, need):
    need("UNIX32")
    assert boards.run_job(
        "UNIX32",
        boards.ROOT / "tests/device/suite.py",
        [name, kernel],
        artifacts,
        kernel == "native",
        heap="300k",
    ) == ["passed"]
