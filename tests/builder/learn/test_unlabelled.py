"""Tuning with no labels, and what keeps a detector from being wrong in silence."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.running.detection import preprocess
from bandpath.artifact.spec.file import read_spec
from bandpath.artifact.spec.settings import make_spec
from bandpath.artifact.stored import open_artifact
from bandpath.data.recording import Recording
from bandpath.learn.dataset import Dataset, Labelled
from bandpath.learn.features.measures import Listener
from bandpath.learn.learners import unlabelled
from bandpath.learn.metrics import UNKNOWN, Truth, compared, runs_of
from bandpath.learn.proposal import Request
from tests.support.reading import CASES, EXPECTED
from tests.support.running import detected, spans
from tests.support.signals import (
    BURSTS,
    NOISE,
    TIME,
)


def unlabelled_events(raw, **options):
    return np.array(
        spans(detected(bandpath_rt.detector(bandpath.build(**bandpath.tune(raw, **options).settings)), raw))
    )


@pytest.mark.parametrize("seed", range(12))
def test_plain_pulses_of_any_length_sign_offset_and_noise_are_among_the_choices(seed):
    random = np.random.default_rng(seed)
    length = round(np.geomspace(1, 600, 12)[seed])
    gaps = random.integers(2 * length + 10, 6 * length + 40, 9)
    truth = np.concatenate([np.repeat([False, True], [gap, length]) for gap in gaps])[: -length or None]
    size, noise = random.choice([-1, 1]) * 10 ** random.uniform(-3, 4), random.choice([0, 0.02, 0.1])
    raw = size * (random.uniform(-500, 500) + truth + noise * random.normal(size=len(truth)))
    unknown = Labelled(Recording("", raw[:, None], []), np.full(len(raw), UNKNOWN), 0)
    (offer,) = unlabelled.propose(Dataset([unknown]), Request({"axes": 1}))
    scores = [compared(events[0], Truth.of(truth.astype(int))) for events in offer.offered]
    assert any(score.event_f1 == 1 and score.sample_f1 > 0.85 for score in scores)


@pytest.mark.parametrize("axes", [1, 3])
def test_the_measures_that_are_tried_are_the_runtimes(axes):
    raw = NOISE[:900, :axes] * [1, 2, 1.5][:axes] + 50
    for measure in Listener([raw], ["a"] * axes).measures(4):
        y = preprocess(Recording("", raw, []), make_spec(measure.settings | {"axes": axes}), 1)[1]
        assert "baseline" in measure.settings or y[1:] == pytest.approx(measure.series[0][1:], abs=1e-5), (
            measure.words
        )


@pytest.mark.parametrize(
    ("raw", "count"),
    [
        (
            np.r_[
                np.resize(np.repeat([0.0, 5], 40), 800), [-4] * 90, np.resize(np.repeat([0.0, 5], 40), 800)
            ],
            20,
        ),
        (np.resize([0] * 20 + [9, 7, 8, 0, 9, 6, 7], 270), 10),
    ],
    ids=["a third level", "a zero among counts"],
)
def test_a_signal_with_no_noise_gives_its_events(raw, count):
    assert len(unlabelled_events(raw)) == count


@pytest.mark.parametrize("seed", range(6))
def test_one_burst_of_noisy_counts_among_zeros_is_one_event(seed):
    raw = np.zeros(1000)
    raw[400:425] = (
        np.random.default_rng(seed).poisson(3, 25)
        if seed % 2
        else np.random.default_rng(seed).integers(0, 40, 25)
    )
    assert unlabelled_events(raw) == pytest.approx(np.array([[400, 425]]), abs=8)


@pytest.mark.slow
def test_another_choice_can_be_written(cli):
    time = np.arange(12_000)
    np.savetxt("a.csv", NOISE[:, 0] / 5 + 5 * (abs(time % 1000 - 450) < 150) * (time % 100 > 50))
    counts = []
    for choice in (1, 2, 3, 4):
        said = cli("tune", "a.csv", "--choice", choice).out
        cli("build", "model.toml")
        counts.append(len(json.loads(cli("solve", "model.bpd", "a.csv", "--json").out)["events"]))
        assert f" {counts[-1]} events" in said.splitlines()[choice - 1]
    assert counts[0] == 36 and len(set(counts)) > 2  # the syllables come first


def test_a_healthy_machine_is_watched_on_each_channel_both_ways():
    random = np.random.default_rng(0)
    middles, sizes = np.array([100, 60, 0, 5, 1e4, -3, 0.01, 230]), np.array([2, 0.3, 1, 0.1, 50, 1, 1e-4, 1])
    tuning = bandpath.tune(middles + sizes * random.normal(size=(20_000, 8)), false_alarms="10/hour", rate=10)
    artifact = bandpath.build(**tuning.settings)
    assert "cannot see" in tuning.reasons[1] and artifact[24] == 2
    for channel in range(8):
        for shift, louder in ((10, 1), (-10, 1), (0, 10), (0, 0.05)):
            noise = random.normal(size=(900, 8))
            noise[300:600, channel] = shift + louder * noise[300:600, channel]
            events = np.array(spans(detected(bandpath_rt.detector(artifact), middles + sizes * noise)))
            assert compared(events.reshape(-1, 2), Truth.of(np.repeat([0, 1, 0], 300))).sample_f1 > 0.8, (
                channel,
                shift,
                louder,
            )


def test_an_artifact_picks_its_columns_by_name_and_warns_of_a_mismatch(cli, monkeypatch):
    def write(name, order, rate=100, gain=1):
        values = np.c_[1000 + 9 * NOISE[:, 0] + 200 * BURSTS, 9 * NOISE[:, 1]][:7000] * gain
        rows = np.c_[np.arange(7000) / rate, values[:, order]]
        np.savetxt(
            name, rows, "%.6f", ",", header=",".join(["time_s", *np.array(["x", "y"])[order]]), comments=""
        )

    (
        write("a.csv", [0, 1]),
        write("swapped.csv", [1, 0]),
        write("g.csv", [0, 1], gain=1e-3),
        write("fast.csv", [0, 1], 300),
    )
    cli("tune", "a.csv", "--column", "x,y")
    cli("build", "model.toml")
    assert open_artifact("model.bpd").report()["format_version"] <= 2
    usual, swapped = (cli("solve", "model.bpd", name, "--json") for name in ("a.csv", "swapped.csv"))
    assert (usual.out, usual.err) == (swapped.out, "") and len(json.loads(usual.out)["events"]) == 2
    for words, name, *options in (
        ("was tuned on ['x', 'y']", "swapped.csv", "--column", "y,x"),
        ("another unit", "g.csv"),
        ("300 samples a second", "fast.csv"),
    ):
        assert words in cli("solve", "model.bpd", name, *options).err
        with open(name) as pipe:
            monkeypatch.setattr("sys.stdin", pipe)
            assert words in cli("stream", "model.bpd", *options).err


@pytest.mark.slow
def test_check_fails_a_detector_that_is_over_the_ram_it_was_tuned_for(cli):
    np.savetxt("a.csv", np.c_[NOISE[:7000, 0] + 9 * BURSTS[:7000]])
    assert "bandpath library --minimal" in cli("tune", "a.csv", "--max-ram", "2k").out
    assert "bandpath library --minimal" in cli("build", "model.toml", "-o", "a.bpd").out
    assert open_artifact("a.bpd").report()["c_ram"]["minimal_library"] == open_artifact("a.bpd").ram <= 2048
    assert "for c, it needs" in cli("tune", "a.csv", "--max-ram", 500, status=2).err
    assert (
        "for micropython" in cli("tune", "a.csv", "--max-ram", "21k", "--target", "micropython", status=2).err
    )
    assert "bandpath library --minimal" in cli("tune", "a.csv", "--max-ram", "21k").out
    cli("build", "model.toml")
    Path("model.toml").write_text(Path("model.toml").read_text() + "detector_ram = 600\n")
    assert "FAIL  ram" in cli("check", "model.toml", status=1).out


def test_advice_names_only_what_the_user_can_do():
    with pytest.raises(ValueError, match="column 2 holds no number"):
        bandpath.tune(np.c_[NOISE[:500, 0], np.full(500, np.nan)])
    with pytest.warns(bandpath.BandpathWarning, match="plain events") as caught:
        bandpath.tune(NOISE[:3000, 0], event_length=30)
    assert "--event-length" not in str(caught[0].message)


def test_a_file_name_in_latin_1_is_no_obstacle(cli):
    name = os.fsdecode(b"d\xe9but.csv")
    np.savetxt(name, NOISE[:7000, 0] + 9 * BURSTS[:7000])
    assert "not UTF-8" in cli("tune", name).err and read_spec("model.toml").settings["mu"] > 0
    cli("build", "model.toml")
    cli("solve", "model.bpd", name, "--plot")
    assert Path("model.png").exists()


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("tune_")])
def test_each_case_with_no_labels_gives_its_events(name):
    found, expected = (
        unlabelled_events(bandpath.read_recording(CASES / name)),
        np.array(EXPECTED[name]["events"]),
    )
    # The transients of tune_steps fade into the noise, so where they end depends on mu.
    assert found[:, 0] == pytest.approx(expected[:, 0], abs=1)
    assert found[:, 1] == pytest.approx(expected[:, 1], abs=12 if name == "tune_steps.csv" else 0)


@pytest.mark.parametrize(
    "raw",
    [
        NOISE[:, 0] + 10 * BURSTS + 5 * TIME / 10,
        np.round(12_345_649 + 3 * NOISE[:, 0] * (1 + 9 * BURSTS)),
        np.c_[100 * NOISE[:, 1], NOISE[:, 0] * (1 + 9 * BURSTS)],
        np.round(0.3 * NOISE[:, 0] + 6 * BURSTS),
        np.where(abs(TIME - 4) < 0.5, 0, 500 + NOISE[:, 0] * (1 + 9 * BURSTS)),
    ],
    ids=["drift", "large offset", "a loud axis", "a coarse ADC", "unplugged"],
)
@pytest.mark.slow
def test_plain_events_are_found_with_no_labels(raw):
    for options in ({}, {"event_length": 600}):
        assert unlabelled_events(raw, **options) == pytest.approx(runs_of(BURSTS), abs=80)


def test_events_as_long_as_the_rests_between_them_are_found_from_their_length():
    active = np.arange(36_000) % 1800 >= 900
    raw = NOISE.ravel() * (1 + 9 * active)
    assert unlabelled_events(raw, event_length=900) == pytest.approx(runs_of(active), abs=2 * 56)


def test_more_of_the_same_signal_does_not_lengthen_the_block_past_its_events():
    time = np.arange(60_000)
    pulses = 300 * np.sin(np.pi * time / 30) * (time % 600 >= 540)
    found = unlabelled_events(np.resize(NOISE, 60_000) + pulses)
    assert len(found) == 100 and np.diff(found).max() <= 140


def test_finding_nothing_is_said():
    with pytest.warns(bandpath.BandpathWarning, match="could not find plain events"):
        bandpath.tune(NOISE[:3000, 0])
