"""The commands of tests/cases/clips_and_exports, each of which once gave a wrong value or a refusal."""

import glob
import json
import shlex
import shutil

import pytest

from tools.boards import ROOT

FOLDER = ROOT / "tests/cases/clips_and_exports"
CASES = json.loads((FOLDER / "expected.json").read_text())


@pytest.fixture
def run(cli, tmp_path):
    """Run a case's commands of bandpath, and return what the last one prints."""
    shutil.copytree(FOLDER, tmp_path, dirs_exist_ok=True)
    (tmp_path / "out").mkdir()
    cli("build", "plain.toml")

    def commands(line):
        for command in line.replace(">&2", "").split("&&"):
            words = [each for word in shlex.split(command)[1:] for each in sorted(glob.glob(word)) or [word]]
            done = cli(*words)
        return done

    return commands


@pytest.mark.parametrize(
    ("name", "least", "labelled"),
    [
        ("ei_export", 0.99, 3),
        ("file_classes.csv", 0.99, 3),
        ("structured_labels.labels", 1, 3),
        ("sample.cbor", 0.99, 3),
        ("bare_ms.csv", 0.99, 3),
        ("clips", 0.9, 12),
    ],
)
def test_a_case_gives_its_score(run, name, least, labelled):
    total = json.loads(run(CASES[name]["command"]).out)["total"]
    assert total["sample_f1"] >= least and total["labelled"] == labelled
