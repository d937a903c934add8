"""Learning one class from labels."""

import json
from pathlib import Path

import numpy as np
import pytest

import bandpath
from bandpath.artifact.spec.file import read_spec
from bandpath.artifact.stored import open_artifact
from bandpath.learn.metrics import runs_of
from tests.support.signals import (
    NOISE,
    tones,
)


@pytest.mark.slow
def test_tuning_finds_what_to_listen_for_and_its_score_holds_on_new_recordings():
    recordings, labels = zip(*map(tones, range(3)), strict=True)
    tuning = bandpath.tune(recordings, labels, rate=100, join=3)
    artifact = bandpath.build(**tuning.settings)
    fresh = bandpath.score(artifact, *tones(9))
    assert (
        fresh.sample_f1 > 0.93
        and fresh.event_f1 > 0.9
        and abs(fresh.sample_f1 - tuning.score.sample_f1) < 0.04
    )
    assert (tuning.settings["block"], tuning.settings["join"]) == (13, 3) and len(artifact) < 2048
    assert "column 1" in tuning.reasons[0] or "channel 1" in tuning.reasons[0]
    assert bandpath.tune(np.tile(recordings[0], (8, 1)), np.tile(labels[0], 8)).settings["block"] == 13


@pytest.mark.slow
def test_tuning_keeps_to_a_budget_or_says_that_it_cannot():
    tuning = bandpath.tune(*tones(0), rate=100, max_delay="1s", max_instructions=20_000, max_ram="36k")
    artifact = open_artifact(bandpath.build(**tuning.settings))
    assert artifact.delay <= 100 and artifact.ram <= 36 * 1024 and tuning.score.sample_f1 > 0.85
    with pytest.raises(ValueError, match="budget"):
        bandpath.tune(*tones(0), max_ram=500)


def test_tune_score_and_check_take_many_files(cli):
    for seed in range(3):
        raw, truth = tones(seed)
        np.savetxt(f"{seed}.csv", np.c_[raw, truth], "%.4f", ",", header="a,b,label", comments="")
        np.savetxt(f"{seed}.txt", runs_of(truth) / 100, "%f\t%f\tevent")  # as Audacity does
    said = cli(
        "tune", "0.csv", "1.csv", "--column", "a,b", "--labels", "{}.txt", "--rate", 100, "--set", "lam=1"
    ).out
    assert "It listens for" in said and " Hz" in said and read_spec("model.toml").settings["lam"] == 1
    cli("build", "model.toml")
    scoring = "score", "model.bpd", "1.csv", "2.csv", "--column", "a,b", "--labels", "label"
    report = json.loads(cli(*scoring, "--json").out)
    assert report["total"]["sample_f1"] > 0.9 and report["total"]["hits"] == sum(
        file["hits"] for file in report["files"]
    )
    assert f"{report['total']['sample_f1']:.3f}" in cli(*scoring).out.splitlines()[3]
    event = json.loads(cli("solve", "model.bpd", "2.csv", "--column", "a,b", "--json").out)["events"][1]
    start = 13 * event["start"]
    assert (event["start_sample"], event["start_seconds"]) == (start, start / 100)
    spec = Path("model.toml").read_text() + 'labels = "label"\nmin_sample_f1 = '
    for least, status in (("0.9", 0), ("0.999", 1)):
        Path("model.toml").write_text(spec + least)
        cli("check", "model.toml", status=status)


def test_labels_that_mean_nothing_are_refused():
    with pytest.raises(ValueError, match="no better than a constant"):
        bandpath.tune(NOISE[:6000, 0], tones(0)[1])
