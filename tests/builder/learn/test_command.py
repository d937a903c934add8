"""From a raw recording to a tuned spec, through the command."""

import json
from pathlib import Path

import numpy as np
import pytest

import bandpath
from bandpath.artifact.spec.file import read_spec
from tests.support.reading import write
from tests.support.signals import (
    HISS,
    PULSES,
)
from tools import boards


def events(cli, data="data.csv", *options):
    cli("build", "model.toml")
    done = cli("solve", "model.bpd", data, *options, "--json")
    assert "tune" not in done.err  # the signal now rests at zero
    return json.loads(done.out)["events"]


@pytest.mark.parametrize(
    ("signal", "proposed"),
    [
        (HISS + 6 * PULSES, {}),
        (HISS + 6 * PULSES + 2048, {"offset": [2048]}),
        (HISS + 9 * PULSES + np.arange(6000) / 300, {"baseline": 32}),
        (HISS * (1 + 9 * PULSES) + 512, {"envelope": "rms"}),
        (0.1 * HISS + np.cumsum(PULSES - 0.1), {"envelope": "change"}),
    ],
    ids=["at rest", "offset", "drift", "oscillation", "never settles"],
)
@pytest.mark.slow
def test_tune_mends_a_signal_that_does_not_rest_at_zero(cli, signal, proposed):
    write("data.csv", y=signal)
    cli("tune", "data.csv")
    settings = read_spec("model.toml").settings
    assert {key: settings.get(key) for key in proposed} == proposed
    found, block = events(cli), settings.get("block", 1)
    assert [round(event["start"] * block / 600) for event in found] == list(range(1, 11))
    assert Path("model.png").exists()
    assert all(PULSES[event["start"] * block : event["end"] * block].mean() > 0.5 for event in found)


def test_tune_finds_where_a_signal_rests():
    settings = bandpath.tune(HISS + 6 * PULSES + 2048).settings
    assert np.sum(settings["offset"]) + settings["level"] == pytest.approx(2048, abs=0.2)


@pytest.mark.slow
def test_tune_with_labels_reports_a_score_from_unseen_parts(cli):
    write("data.csv", y=HISS + 1.3 * PULSES, label=PULSES)
    Path("spans.csv").write_text(
        "start,end\n" + "".join(f"{end - 60},{end}\n" for end in range(600, 6001, 600))
    )
    specs = []
    for labels in ("label", "spans.csv"):
        score = cli("tune", "data.csv", "--column", "y", "--labels", labels).out.split("sample F1 ")[1]
        assert 0.9 < float(score[:4]) < 1
        specs.append(Path("model.toml").read_text())
    assert specs[0] == specs[1]


def test_tune_fails_where_the_labels_mean_nothing_and_leaves_the_old_spec_alone(cli):
    write("data.csv", y=HISS, label=PULSES)
    Path("model.toml").write_text("mu = 1")
    said = cli("tune", "data.csv", "--column", "y", "--labels", "label", status=2).err
    assert "no better than a constant" in said and Path("model.toml").read_text() == "mu = 1"
    assert sorted(path.name for path in Path().iterdir()) == ["data.csv", "model.toml"]


def test_tune_keeps_to_a_false_alarm_budget_and_warns_of_a_short_recording(cli):
    write("data.csv", y=HISS)
    assert "--rate" in cli("tune", "data.csv", "--false-alarms", "1/hour", status=2).err
    assert "too short" in cli("tune", "data.csv", "--false-alarms", "1/hour", "--rate", 10).err
    strict = read_spec("model.toml").settings["mu"]
    assert events(cli) == []
    assert cli("tune", "data.csv", "--false-alarms", "60/hour", "--rate", 10).err == ""
    assert read_spec("model.toml").settings["mu"] < strict and 0 < len(events(cli)) <= 10


def test_tune_fits_a_ram_budget(cli):
    write("data.csv", y=HISS + 6 * PULSES)
    assert cli("tune", "data.csv", "--max-ram", "24k").err == ""
    assert len(events(cli)) == 10
    assert json.loads(cli("inspect", "model.bpd", "--json").out)["ram"] <= 24 * 1024


# Raw samples that lie within activity, and stretches of them in which nothing happens, read off the pictures.
@pytest.mark.parametrize(
    ("name", "columns", "choice", "active", "quiet"),
    [
        ("accel_chest_xyz_52hz.csv", "x,y,z", 4, [7500, 8500, 9500], [(0, 6600), (10500, 18000)]),
        ("emg_bursts_1000hz.csv", "emg_adc", 2, [1600, 16000, 25750, 26550], [(2500, 15000), (46000, 63000)]),
        (
            "eda_20hz.csv",
            "eda_adc",
            2,
            [1130, 1340, 1490, 2090, 2280, 2660],
            [(0, 1050), (1560, 2030), (2750, 3000)],
        ),
    ],
)
def test_a_choice_for_each_real_recording_gives_the_same_sensible_events_on_host_and_board(
    cli, data, need, name, columns, choice, active, quiet
):
    need("UNIX32")
    cli("tune", data / name, "--column", columns, "--choice", choice)
    found = [[event["start"], event["end"]] for event in events(cli, data / name, "--column", columns)]
    spans = np.array(found) * read_spec("model.toml").settings.get("block", 1)
    assert all(((spans[:, 0] <= at) & (at < spans[:, 1])).any() for at in active)
    assert not any(((spans[:, 0] < end) & (start < spans[:, 1])).any() for start, end in quiet)
    files = {"a.bpd": Path("model.bpd"), "y.f32": bandpath.read_recording(data / name, columns)}
    board = boards.run_job("UNIX32", "events", {"kernel": "python", "axes": columns.count(",") + 1}, files)
    assert [event[:2] for event in board[0]["events"]] == found
