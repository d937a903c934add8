"""Learning a trigger."""

import json
from pathlib import Path

import numpy as np

import bandpath_rt
from bandpath.artifact.spec.file import read_spec
from bandpath.learn.metrics import Truth, compared_with_onsets
from tests.support.running import fired, spans
from tests.support.signals import (
    tremors,
)
from tools import boards


def test_tune_learns_a_trigger_from_points_and_a_board_fires_it(cli, need):
    for seed in range(3):
        raw, onsets = tremors(seed)
        np.savetxt(
            f"{seed}.csv",
            np.c_[raw, np.isin(np.arange(8000), onsets)],
            "%d",
            ",",
            header="z,onset",
            comments="",
        )
        np.savetxt(f"{seed}.txt", onsets / 100, "%f")
    tuning = "tune", "0.csv", "1.csv", "--column", "z", "--rate", 100, "--trigger", "200ms"
    assert "points need --trigger" in cli(*tuning[:-2], "--labels", "{}.txt", status=2).err
    assert "fires a median of" in cli(*tuning, "--labels", "{}.txt", "--false-alarms", "1/hour").out
    settings = read_spec("model.toml").settings
    assert settings["hold_off"] > 0
    cli("build", "model.toml")
    total = json.loads(cli("score", "model.bpd", "2.csv", "--labels", "onset", "--json").out)["total"]
    assert total["event_f1"] > 0.95 and 0 <= total["median_delay"] <= total["worst_delay"] <= 20
    assert "worst delay" in cli("score", "model.bpd", "2.csv", "--labels", "2.txt").out
    Path("model.toml").write_text(Path("model.toml").read_text() + 'labels = "onset"\nmin_event_f1 = 0.9\n')
    cli("check", "model.toml")

    raw, onsets = tremors(2)
    calls = fired(bandpath_rt.detector("model.bpd"), raw)
    assert (
        compared_with_onsets(
            np.array(calls)[:, 0], Truth.of(1 * np.isin(np.arange(8000), onsets)), 20, 100
        ).report()
        == total
    )
    need("M4F")
    for kernel in ("python", "native"):
        found = boards.detect("M4F", kernel, Path("model.bpd").read_bytes(), raw[:2000])["events"]
        assert spans(found) == [call[1:] for call in calls if call[0] < 2000] != []
