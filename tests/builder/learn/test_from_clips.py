"""Learning from clips, of motion and of sound."""

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.stored import open_artifact
from bandpath.learn import pipeline
from tests.support.running import detected
from tests.support.signals import clip


def test_one_class_with_no_background_gives_a_detector_for_a_stream(monkeypatch):
    groups = []

    def watched(dataset, are_states):
        groups.append({item.recording.name for item in dataset.items})
        return real(dataset, are_states)

    real = pipeline.scenes
    monkeypatch.setattr(pipeline, "scenes", watched)
    with pytest.warns(bandpath.BandpathWarning, match="false alarms are untested"):
        tuning = bandpath.tune({"wave": [clip("wave", seed) for seed in range(12)]}, rate=100)
    # Clips are split first, and only then altered.
    assert list(map(len, groups)) == [12, 8, 8, 8] and not set.intersection(*groups)
    artifact = open_artifact(bandpath.build(**tuning.settings))
    assert (
        bandpath.score(artifact.data, {"wave": [clip("wave", 50)], "idle": [clip("idle", 1)]}).event_f1 == 1
    )

    # The first begins about one event's length after the start, and so does the one after a skip.
    stream = np.concatenate([clip("idle", 2)[:30], clip("wave", 51), clip("idle", 3), clip("wave", 52)])
    detector = bandpath_rt.detector(artifact.data)
    events = detector.process(stream) + detector.skip(70) + detector.process(stream[:130]) + detector.flush()
    assert [(start + end) / 2 for start, end, *_ in events] == pytest.approx([75, 275, 475], abs=15)
    assert artifact.warm_up <= 50


@pytest.mark.slow
def test_tightly_cut_clips_of_one_class_are_not_said_to_be_no_better_than_a_constant():
    with pytest.warns(bandpath.BandpathWarning) as warned:
        tuning = bandpath.tune({"wave": [clip("wave", seed)[20:70] for seed in range(12)]}, rate=100)
    assert len(warned) == 1 and "false alarms are untested" in str(warned[0].message)
    unseen = {name: [clip(name, 50 + seed) for seed in range(5)] for name in ("wave", "idle")}
    assert bandpath.score(bandpath.build(**tuning.settings), unseen).event_f1 == 1


def word(name, seed, rate):
    """Two tones in turn, whose order tells the word. They lie within one octave."""
    random = np.random.default_rng([seed, len(name)])
    pitches = np.repeat(
        {"up": [900, 1400], "down": [1400, 900]}[name], round(rate * random.uniform(0.05, 0.07))
    )
    tone = np.sin(2 * np.pi * np.cumsum(pitches * random.uniform(0.97, 1.03)) / rate)
    sound = np.pad(tone, rate // 50) * random.uniform(1000, 8000)
    return sound + random.normal(0, 20, len(sound))


@pytest.mark.slow
@pytest.mark.long
def test_words_are_heard_through_bands_on_the_mel_scale():
    with pytest.warns(bandpath.BandpathWarning, match="untested"):
        tuning = bandpath.tune(
            {name: [word(name, i, 16_000) for i in range(10)] for name in ("up", "down")}, rate=16_000
        )
    assert all("bandpass" in feature for feature in tuning.settings["features"])
    assert "Pure Python on a board cannot keep up" in " ".join(tuning.reasons)
    said, pause = ["down", "up", "up", "down"], np.random.default_rng(0).normal(0, 20, 4000)
    stream = np.concatenate(
        [part for i, name in enumerate(said) for part in (pause, word(name, 90 + i, 16_000))]
    )
    assert [
        event[3] for event in detected(bandpath_rt.detector(bandpath.build(**tuning.settings)), stream)
    ] == said
