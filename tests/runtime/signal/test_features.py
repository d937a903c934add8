"""The front end of features, learning it from labels, and scores."""

import numpy as np
import pytest
from scipy import signal

import bandpath
import bandpath_rt
from bandpath.artifact.running.detection import preprocess
from bandpath.artifact.spec.settings import make_spec
from bandpath.artifact.stored import open_artifact
from bandpath.data.recording import Recording
from bandpath.learn.metrics import runs_of
from tests.support.running import as_tuning_has_it, detected, spans
from tests.support.settings import MIXED
from tests.support.signals import BURSTS, NOISE, THREE, TIME, tones
from tools import boards

# A muscle under mains hum and sway, in the counts of a 24-bit converter.
MUSCLE = np.round(
    8e6 + 3000 * np.sin(2 * np.pi * 50 * TIME + 1) + 5000 * np.sin(TIME) + NOISE[:, 0] * (10 + 200 * BURSTS)
)
EMG = {
    "rate": 1000,
    "block": "20ms",
    "min_run": "0.1s",
    "level": 10,
    "mu": 900,
    "clip": 2,
    "features": [{"bandpass": [20, 450], "order": 2, "notch": 50, "measure": "rms"}],
}


def y_of(settings, raw):
    return preprocess(Recording("", raw.reshape(len(raw), -1), []), make_spec(settings), 1)[1]


def test_a_feature_is_what_scipy_makes_of_its_hertz_and_seconds():
    sections = np.vstack(
        [
            signal.butter(2, [20, 450], "bandpass", fs=1000, output="sos"),
            np.concatenate(signal.iirnotch(50, 10, 1000)),
        ]
    )
    expected = np.sqrt((signal.sosfilt(sections, MUSCLE - MUSCLE[0]).reshape(-1, 20) ** 2).mean(1)) - 10
    y = y_of(EMG, MUSCLE)
    warm = np.flatnonzero(y)[0]
    assert 10 < warm < 40 and y[warm:] == pytest.approx(expected[warm:], abs=1e-2)


def test_the_features_that_tuning_tries_are_the_runtimes():
    expected = np.maximum(as_tuning_has_it(MIXED, THREE), 0)
    assert y_of(MIXED, THREE) == pytest.approx(expected, abs=1e-5) and expected.max() > 2


@pytest.mark.parametrize("missing", ["error", "zero", "hold"])
def test_every_kernel_and_precision_gives_the_same_events_for_any_cut(need, missing):
    need("UNIX32")
    gappy = np.where((np.arange(5000) % 97 < 2) | (abs(np.arange(5000) - 1200) < 30), np.nan, THREE.T).T
    for settings, raw in ((EMG, MUSCLE), (MIXED, (THREE if missing == "error" else gappy).astype("f4"))):
        artifact = bandpath.build(**settings, missing=missing)
        expected = np.array(detected(bandpath_rt.detector(artifact), raw))
        assert len(expected) > 1
        stream, block = bandpath_rt.load(artifact).stream().events(), open_artifact(artifact).spec.block
        streamed = [event for sample in raw.tolist() for event in stream.push(sample)] + stream.flush()
        assert np.array(streamed) * [block, block, 1] == pytest.approx(expected)
        for kernel in ("python", "native"):
            cut = detected(bandpath_rt.detector(artifact, kernel), raw, [1, 2, 50, 51, 999])
            board = boards.detect("UNIX32", kernel, artifact, raw, (1, 50, 333), "f")["events"]
            assert np.array(cut) == pytest.approx(expected)
            assert spans(board) == spans(expected) and np.array(board) == pytest.approx(expected, rel=1e-4)


def test_filters_start_with_no_false_event_and_reading_ahead_moves_no_event(kernel):
    for feature in (EMG["features"][0], EMG["features"][0] | {"smooth": "80ms", "ahead": "100ms"}):
        found = spans(
            detected(bandpath_rt.detector(bandpath.build(**EMG | {"features": [feature]}), kernel), MUSCLE)
        )
        assert np.array(found) == pytest.approx(
            runs_of(BURSTS), abs=110 if "ahead" in feature else 41
        )  # two blocks


def test_only_an_artifact_with_features_is_of_version_2():
    assert [bandpath.build(**settings)[24] for settings in ({"rate": 50, "min_run": "1s"}, EMG)] == [1, 2]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"features": [{"lowpass": 20}]}, "no rate"),
        ({"features": [{"bandpass": [30, 20]}], "rate": 100}, r"\[low, high\]"),
        ({"features": [{"channels": [2]}]}, "a channel must be"),
        ({"features": [{"wieght": 2}]}, "did you mean 'weight'"),
        ({"features": [{}], "envelope": "rms"}, "place of an envelope"),
        ({"min_run": "2s"}, "needs the rate"),
        ({"gains": [2]}, "need features"),
    ],
)
def test_a_bad_setting_is_named(settings, cause):
    with pytest.raises(ValueError, match=cause):
        bandpath.build(**settings)


def test_solve_can_refit_x_to_the_signal_before_the_clip(cli):
    np.savetxt("y.csv", 20 * BURSTS[:4000] + NOISE[:4000, 0] / 3)
    cli("build", "--mu", 1, "--clip", 2, "-o", "a.bpd")
    cli("solve", "a.bpd", "y.csv", "-o", "out.csv", "--refit")
    y, x, refit = bandpath.read_recording("out.csv", "y,x,x_refit").T
    assert np.linalg.norm(x - y) > 0.8 * np.linalg.norm(y) > 10 * np.linalg.norm(refit - y)


def test_calibration_leaves_a_learned_detector_as_it_is(kernel):
    raw, truth = tones(0)
    features = [{"bandpass": [0.13, 0.25], "limits": [-4, 0], "smooth": 3, "weight": 2}]
    artifact = bandpath.build(axes=2, block=10, features=features, rectify=True, level=-6, mu=4, clip=2)
    detector = bandpath_rt.detector(artifact, kernel)
    before = detected(detector, raw)
    rest = detector.calibrate(raw[~truth][:400])
    assert (rest.mu, rest.level, detected(detector, raw)) == (4, -6, before) and before


@pytest.mark.parametrize("edge", [450, 499, 499.9, 499.95, 499.99])
def test_a_filter_near_half_the_rate_is_refused_or_stable_on_a_board(need, edge):
    need("UNIX32")
    features = [{"lowpass": edge, "order": 2, "measure": "rms"}]
    try:
        artifact = bandpath.build(rate=1000, block=10, mu=25, features=features)
    except ValueError as error:
        assert edge > 499 and "not stable" in str(error)
    else:
        assert (
            boards.detect("UNIX32", "native", artifact, np.resize(NOISE, 200_000), kind="f")["events"] == []
        )
