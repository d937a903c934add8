"""Learning several classes."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.spec.file import read_spec
from bandpath.artifact.stored import open_artifact
from bandpath.learn.metrics import stretches_of
from bandpath.targets.micropython.selftest import selftest_code
from tests.support.running import detected
from tests.support.settings import NAMES
from tests.support.signals import (
    gestures,
)
from tools import boards
from tools.boards import bare, heap


@pytest.fixture(scope="module")
def tuning():
    recordings, labels = zip(*map(gestures, range(3)), strict=True)
    return bandpath.tune(recordings, labels, classes="all")


@pytest.mark.slow
def test_tuning_tells_the_classes_apart_on_a_new_recording(tuning):
    artifact = bandpath.build(**tuning.settings)
    fresh = bandpath.score(artifact, *gestures(9))
    assert fresh.sample_f1 > 0.9 and fresh.event_f1 > 0.97 and set(fresh.classes) == set(NAMES)
    assert abs(fresh.sample_f1 - tuning.score.sample_f1) < 0.03
    assert tuning.reasons[0] == "The label 'rest' is taken for background." and artifact[24] == 5


@pytest.mark.slow
@pytest.mark.parametrize("pinned", [{"parts": 0}, {"min_run": 4}, {"lam": 0.5}], ids=str)
def test_a_classifier_with_no_parts_is_refused_with_what_to_set_instead(pinned):
    with pytest.raises(ValueError, match="set entry"):
        bandpath.tune(*gestures(0, 6000), classes="all", **pinned)


@pytest.mark.parametrize("missing", ["error", "hold", "zero"])
def test_every_kernel_and_precision_gives_the_same_events_for_any_cut(need, tuning, missing):
    need("UNIX32")
    artifact, raw = bandpath.build(**tuning.settings, missing=missing), gestures(5, 3000)[0]
    if missing != "error":
        raw[:3] = raw[700:730] = raw[::97, 0] = np.nan
    expected = [(start, end, name) for start, end, _, name in detected(bandpath_rt.detector(artifact), raw)]
    assert len(expected) > 12
    for kernel in ("python", "native"):
        cut = detected(bandpath_rt.detector(artifact, kernel), raw, [1, 2, 50, 51, 999])
        kind = "h" if missing == "error" else "f"
        board = boards.detect("UNIX32", kernel, artifact, raw, (1, 50, 333), kind)["events"]
        for events in (cut, board):
            assert [(start, end, name) for start, end, _, name in events] == expected


@pytest.mark.parametrize("board", ["M4F", "RP", "RV32"])
def test_each_board_names_the_hosts_events(need, tuning, board):
    need(board)
    artifact, raw = bandpath.build(**tuning.settings), gestures(5, 300)[0]
    expected = [(end, name) for _, end, _, name in detected(bandpath_rt.detector(artifact), raw)]
    for kernel in ("python", "native"):
        assert [
            (end, name) for _, end, _, name in boards.detect(board, kernel, artifact, raw)["events"]
        ] == expected
    if board == "M4F":
        plain = bare.detect(artifact, raw)
        assert [(end, name) for _, end, _, name in plain["events"]] == expected != [] and plain[
            "stack"
        ] <= 2560


def test_the_self_test_and_the_plan_cover_classes(need, tmp_path, tuning):
    need("UNIX32")
    artifact = open_artifact(bandpath.build(**tuning.settings))
    folder = boards.stage(
        tmp_path, "UNIX32", {"a.bpd": artifact.data, "test.py": selftest_code(artifact, "'a.bpd'")}
    )
    assert "passed" in boards.run("UNIX32", folder, "test")
    (folder / "a.bpd").write_bytes(bandpath.build(**tuning.settings | {"classes": ["a", "b", "c"]}))
    with pytest.raises(RuntimeError, match="self-test failed"):
        boards.run("UNIX32", folder, "test")
    assert artifact.heap.detector == pytest.approx(
        heap.as_mpy(artifact.data, gestures(5, 900)[0]) - 2000, rel=0.15
    )


@pytest.mark.slow
def test_the_commands_keep_a_name_as_text(cli, monkeypatch):
    for seed in range(2):
        raw, labels = gestures(seed, 6000)
        with open(f"{seed}.csv", "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(
                [["a", "b", "what"], *np.c_[raw, np.where(labels == "rest", "", labels)]]
            )
    reading = "--column", "a,b", "--labels", "what"
    said = cli("tune", "0.csv", "1.csv", *reading, "--classes", "all", "--max-instructions", 40_000)
    assert "3 classes" in said.out and sorted(read_spec("model.toml").settings["classes"]) == sorted(NAMES)
    cli("build", "model.toml")
    printed = cli("score", "model.bpd", "1.csv", *reading).out
    total = json.loads(cli("score", "model.bpd", "1.csv", *reading, "--json").out)["total"]
    assert "false alarms" in printed and NAMES[1] in printed and total["event_f1"] > 0.95
    assert np.trace(total["confusion"]) == total["hits"] and set(total["classes"]) == set(NAMES)
    solved = json.loads(
        cli("solve", "model.bpd", "1.csv", *reading[:2], "--json", "-o", "o.csv", "--plot").out
    )
    with open("o.csv", encoding="utf-8") as file:
        assert {row["class"] for row in csv.DictReader(file)} == {"", "drink", "3", "'" + NAMES[1]}
    with open("1.csv") as pipe:
        monkeypatch.setattr("sys.stdin", pipe)
        lines = list(map(json.loads, cli("stream", "model.bpd", *reading[:2]).out.splitlines()))
    assert [line["class"] for line in lines if line["type"] != "current"] == [
        event["class"] for event in solved["events"] for _ in "se"
    ]
    cli("verify", "model.bpd", "1.csv", *reading[:2], "--windows", 1)
    Path("model.toml").write_text(Path("model.toml").read_text() + 'labels = "what"\nevents = "e.json"\n')
    cli("check", "model.toml", "--update")
    Path("e.json").write_text(Path("e.json").read_text().replace("drink", "3", 1))
    assert "is expected" in cli("check", "model.toml", status=1).out

    assert "no label is 'stir'" in cli("tune", "0.csv", *reading, "--classes", "drink,stir", status=2).err
    cli("build", "--axes", 2, "--offset", "2000,-500", "--mu", 2e4, "--min-run", 30, "-o", "plain.bpd")
    merged, one = (
        cli("score", "plain.bpd", "1.csv", *reading, "--json", *more) for more in ([], ["--classes", "3"])
    )
    assert "--classes" in merged.err and not one.err
    assert json.loads(one.out)["total"]["labelled"] == total["classes"]["3"]["labelled"]


@pytest.mark.slow
def test_a_label_file_gives_classes_and_tuning_names_the_weak_ones(cli):
    raw, labels = gestures(0, 9000)
    marks = np.unique(labels, return_inverse=True)[1] + 1
    rows = [(start, end, labels[start]) for start, end in stretches_of(marks)]
    twins = iter(np.random.default_rng(0).choice(["sip", "gulp"], 99))
    rows = [(start, end, next(twins) if name == "drink" else name) for start, end, name in rows]
    np.savetxt("a.csv", raw, "%d", ",")
    with open("a.txt", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["start", "end", "class"], *rows])
    done = cli("tune", "a.csv", "--column", "1,2", "--labels", "a.txt", "--classes", "sip,gulp,3")
    assert "too few examples" in done.err and "is taken for" in done.err
    assert read_spec("model.toml").settings["classes"] == ["sip", "gulp", "3"]
