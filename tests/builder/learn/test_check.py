"""`bandpath check`, which guards a committed artifact in CI."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import yaml

from tests.support.reading import write
from tests.support.signals import HISS, PULSES
from tools import boards

SPEC = """min_run = 5
mu = 4
max_ram = "40k"
eps = 1e-5
[check]
max_flash = "64k"
recording = "data.csv"
events = "events.json"
"""


@pytest.fixture
def project(cli):
    write("data.csv", y=HISS + 6 * PULSES)
    Path("model.toml").write_text(SPEC)
    cli("build", "model.toml")
    assert "--update" in cli("check", "model.toml", status=2).err
    cli("check", "model.toml", "--update")
    return cli


def failing(cli):
    report = json.loads(cli("check", "model.toml", "--json", status=1).out)
    return [check["name"] for check in report["checks"] if not check["ok"]]


@pytest.mark.parametrize(
    ("old", "new", "failed"),
    [
        ("mu = 4", "mu = 4.5", ["fresh"]),
        ('"40k"', '"10k"', ["fresh", "ram"]),
        ('"64k"', '"1k"', ["flash"]),
        ("[check]", "[check]\nmax_error = 1e-9", ["accuracy"]),
    ],
)
def test_check_fails_for_each_cause(project, old, new, failed):
    Path("model.toml").write_text(SPEC.replace(old, new))
    assert failing(project) == failed


def test_check_fails_on_other_events_or_a_damaged_artifact(project):
    write("data.csv", y=HISS + 6 * np.roll(PULSES, -5))
    assert failing(project) == ["events"]
    Path("model.bpd").write_bytes(Path("model.bpd").read_bytes()[:-1])
    assert failing(project) == ["fresh"]


def test_check_passes_over_last_bit_differences(project):
    from bandpath.artifact.stored import open_artifact
    from bandpath.artifact.writer import sealed

    model = open_artifact("model.bpd").model
    data = bytearray(model.data)
    for at in range(model.diagram[1][1], model.diagram[1][1] + 8 * model.nodes, 4):
        data[at] ^= 1
    Path("model.bpd").write_bytes(sealed(data))
    Path("model.toml").write_text("# a comment\nk = 1\n" + SPEC.replace("mu = 4", "mu = 4.0"))
    assert "FAIL" not in project("check", "model.toml").out


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("minrun = 5", "did you mean 'min_run'"),
        ("min-run = 5", "did you mean 'min_run'"),
        ("[check]\nrecordnig = 'x'", "did you mean 'recording'"),
        ("[check]\nmu = 1", "belongs above"),
        ("lam = '2'", "lam must be a number"),
        ("lam = ", "line 1"),
        ("output = 3", "path in quotes"),
    ],
)
def test_a_bad_spec_is_named(cli, text, cause):
    Path("model.toml").write_text(text + "\n")
    assert cause in cli("build", "model.toml", status=2).err


def test_the_example_workflow_is_valid_and_its_commands_run(project, need):
    path = boards.ROOT / "docs/github-workflow.yml"
    workflow = yaml.safe_load(path.read_text())
    env = {**os.environ, **workflow["env"], "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    for step in workflow["jobs"]["artifact"]["steps"]:
        if "run" in step and step["name"] != "Install":  # test_packaging.py installs
            subprocess.run(["bash", "-ec", step["run"]], env=env, check=True)
    assert Path("bundle/rebuilt.bpd").read_bytes() == Path("model.bpd").read_bytes()
    actionlint = shutil.which("actionlint") or boards.HOME / "tools/bin/actionlint"
    need(actionlint)
    subprocess.run([actionlint, path], check=True)
