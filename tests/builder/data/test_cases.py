"""The commands of tests/cases/clips_and_exports, each of which once gave a wrong value or a refusal."""

import glob
import json
import shlex
import shutil
import subprocess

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
        ("two_clocks.csv", 0.99, 3),
        ("rec01.hea", 0.99, 3),
        ("studio_spaces.json", 0.99, 3),
        ("clips", 0.9, 12),
    ],
)
def test_a_case_gives_its_score(run, name, least, labelled):
    total = json.loads(run(CASES[name]["command"]).out)["total"]
    assert total["sample_f1"] >= least and total["labelled"] == labelled


@pytest.mark.parametrize("name", ["Annotation.csv", "beats.txt"])
@pytest.mark.slow
def test_a_case_gives_the_onsets_of_a_plain_table(run, name):
    def score(command):
        return [line for line in run(command).out.splitlines() if "F1" in line]

    plain = "bandpath tune signal.csv --labels trigger_onsets.csv --trigger 200ms"
    assert score(CASES[name]["command"]) == score(plain) != []


def test_json_records_are_a_recording(run):
    (event,) = json.loads(run(CASES["records.json"]["command"]).out)["events"]
    assert (event["start"], event["end"]) == (100, 150)


def test_both_spellings_of_the_chosen_class_count(run):
    done = run(CASES["spelling.csv"]["command"])
    assert json.loads(done.out)["total"]["labelled"] == 2 and "only in their spelling" in done.err


def test_fast_math_finds_the_three_events(run):
    *ours, theirs = CASES["ofast"]["command"].split("&&", 2)
    run("&&".join(ours))
    assert subprocess.check_output(theirs, shell=True, text=True).strip() == "3"
