"""Lasting states, which are scored live."""

import json

import numpy as np
import pytest

import bandpath
import bandpath_rt
from tests.support.running import detected

STATES = {"sit": (0, 5), "walk": (0.5, 100), "run": (1.1, 200)}  # radians a sample, and size


def activity(name, seed, n=400):
    pitch, size = STATES[name]
    return size * np.sin(pitch * np.arange(n)) + np.random.default_rng(seed).normal(0, 20, n)


def day(seed):
    names = np.concatenate([np.random.default_rng([seed, i]).permutation(list(STATES)) for i in range(3)])
    return np.concatenate([activity(name, [seed, i]) for i, name in enumerate(names)]), np.repeat(names, 400)


def test_a_state_is_named_soon_after_it_begins(cli, monkeypatch):
    for seed in range(3):
        np.savetxt(f"{seed}.csv", np.column_stack(day(seed)), "%s", ",", header="x,activity", comments="")
    reading = "--column", "x", "--labels", "activity", "--rate", 25
    assert "live F1" in cli("tune", "0.csv", "1.csv", *reading, "--states").out
    cli("build", "model.toml")
    assert "a new state is named after" in cli("score", "model.bpd", "2.csv", *reading).out
    total = json.loads(cli("score", "model.bpd", "2.csv", *reading, "--json").out)["total"]

    raw, truth = day(2)
    detector, answers = bandpath_rt.detector("model.bpd"), []
    for sample in raw:
        answers.append(detector.current)
        detector.process([sample])
    answers = np.array(answers)
    f1 = [
        2 * ((answers == name) & (truth == name)).sum() / ((answers == name).sum() + 1200) for name in STATES
    ]
    assert total["live_f1"] == pytest.approx(np.mean(f1)) and total["live_f1"] > 0.9
    assert total["median_wait"] <= 37 and None not in answers[200:]

    with open("2.csv") as pipe:
        monkeypatch.setattr("sys.stdin", pipe)
        lines = list(map(json.loads, cli("stream", "model.bpd", "--column", "x").out.splitlines()))
    changes = np.flatnonzero(answers[1:] != answers[:-1]) + 1
    printed = [(line["at_sample"], line["class"]) for line in lines if line["type"] == "current"]
    assert printed == list(zip(changes, answers[changes], strict=True))


def test_clips_of_one_state_each_serve_too():
    clips = {name: [activity(name, seed) for seed in range(3)] for name in STATES}
    artifact = bandpath.build(**bandpath.tune(clips, states=True, rate=25).settings)
    assert bandpath.score(artifact, *day(5)).live_f1 > 0.9
    assert len(detected(bandpath_rt.detector(artifact), activity("walk", 9, 5000))) == 1


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::bandpath.BandpathWarning")
def test_labels_that_last_long_and_cover_everything_are_states_by_default():
    tuning = bandpath.tune(*day(0), classes="all", rate=25)
    assert tuning.settings["states"] and "so they are states" in " ".join(tuning.reasons)
