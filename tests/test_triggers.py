"""Triggers, and the hold-off."""

import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.stored import open_artifact
from bandpath.detection import detect
from bandpath.recording import Recording
from bandpath.specfile import read_spec
from bandpath.tuning.firings import compared_with_onsets
from tests import oracle
from tests.test_detector import detected, spans
from tools import boards


def fired(detector, raw):
    """Return each event, with the sample whose call returned it."""
    return [(i, *event[:2]) for i, sample in enumerate(raw.tolist()) for event in detector.process([sample])]


@pytest.mark.parametrize("settings", [{}, {"sign": "positive", "min_above": 2}], ids=str)
def test_a_trigger_fires_in_the_very_call_and_then_holds_off(kernel, settings):
    y = np.repeat([0, 5, 0, 5, 0, 5, 0, 5], [10, 30, 3, 4, 3, 20, 3, 5])
    artifact = bandpath.build(trigger=4, hold_off=45, mu=1, **settings)
    wait = settings.get("min_above", 1)
    # The runs at 43 and 50 begin in the hold-off, and so give nothing, though the second outlasts it.
    expected = [(start + wait - 1, start, start + wait) for start in (10, 73)]
    detector = bandpath_rt.detector(artifact, kernel)
    assert fired(detector, y) == expected and detector.flush() == [] and artifact[24] == 3
    assert spans(detected(detector, y)) == [each[1:] for each in expected]


@pytest.mark.parametrize(
    "settings", [{"trigger": 5, "envelope": "rms", "block": 2}, {"min_run": 3, "join": 1}], ids=str
)
def test_every_way_to_run_it_gives_the_same_events(need, settings):
    need("UNIX32")
    artifact, y = bandpath.build(**settings, hold_off=20, mu=1), oracle.bursts(1, 3000).astype("f4")
    expected, block = spans(detected(bandpath_rt.detector(artifact), y)), settings.get("block", 1)
    assert len(expected) > 10 and min(b[0] - a[1] for a, b in pairwise(expected)) >= 20 * block
    for kernel in ("python", "native"):
        assert spans(detected(bandpath_rt.detector(artifact, kernel), y, np.arange(0, 3000, 7))) == expected
        assert spans(boards.detect("UNIX32", kernel, artifact, y, (1, 50, 333), "f")["events"]) == expected
    solved = detect(open_artifact(artifact), Recording("", y[:, None].astype(float), []), 1).events
    assert [(start * block, end * block) for start, end, _ in solved] == expected


def test_a_hold_off_costs_no_memory_and_lasts_over_lost_samples(kernel):
    short, long = (open_artifact(bandpath.build(trigger=1, hold_off=each, mu=1)) for each in (10, 10**6))
    assert long.needs.detector - short.needs.detector < 16
    detector = bandpath_rt.detector(short.data, kernel)
    found = (
        detector.process([5])
        + detector.skip(3)
        + detector.process([5])
        + detector.skip(9)
        + detector.process([5])
    )
    assert spans(found) == [(0, 1), (14, 15)]


def test_a_trigger_refuses_what_would_make_it_wait():
    for settings in ({"lam": 1}, {"min_run": 3}, {"features": [{"ahead": 1}]}):
        with pytest.raises(ValueError, match="trigger"):
            bandpath.build(trigger=5, **settings)


def test_a_hit_is_on_either_side_of_an_onset_and_is_paired_once():
    score = compared_with_onsets([8, 11, 33, 54], np.array([10, 30, 50]), 3, 100, 1 / 36)
    assert list(score.report().values()) == pytest.approx([2 / 4, 2 / 3, 4 / 7, 2, 0.5, 3, 4, 3, 2, 100])


def tremors(seed, n=8000):
    """Each onset begins a long, fading tremor, in noise whose size wanders."""
    random, i = np.random.default_rng(seed), np.arange(n)
    onsets = np.arange(500, n - 300, 700) + random.integers(0, 100)
    since = i - np.r_[-(10**6), onsets][np.searchsorted(onsets, i, "right")]
    size = (2 + np.sin(i / 900)) * (1 + 8 * np.exp(-since / 100))
    return np.round(20 * size * random.normal(size=n)), onsets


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
    assert compared_with_onsets([call for call, _, _ in calls], onsets, 20, 8000, 100).report() == total
    need("M4F")
    for kernel in ("python", "native"):
        found = boards.detect("M4F", kernel, Path("model.bpd").read_bytes(), raw[:2000])["events"]
        assert spans(found) == [call[1:] for call in calls if call[0] < 2000] != []
