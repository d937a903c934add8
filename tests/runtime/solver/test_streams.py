"""Streams, preprocessing and events. tests/device/suite.py has what also runs on MicroPython."""

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.running.detection import find_events
from bandpath.artifact.spec.settings import make_spec
from bandpath.artifact.stored import open_artifact
from bandpath_rt.solver.preprocess import Preprocessor
from tests.support import oracle
from tools.shared_data import column, standardised

MA = "moving-average"


def streamed(stream, y):
    return np.array([pair for pair in map(stream.push, np.asarray(y).tolist()) if pair] + stream.flush()).T


def events_of(events, y):
    return [event for sample in np.asarray(y).tolist() for event in events.push(sample)] + events.flush()


def preprocessed(raw, mu=1, **settings):
    spec = make_spec(settings)
    front = Preprocessor(spec.signal(), spec.level, mu)
    return np.array([value for value in map(front.push, list(raw)) if value is not None])


def recordings():
    """Each recording, brought to rest near zero, with a mu that suits it."""
    activity = column("accel_chest_activity.csv", "activity")
    return [
        (activity, 150),
        (activity - 3.1, 4),
        (column("emg_envelope_20hz.csv", "emg_rms_adc"), 600),
        (column("emg_bursts_1000hz.csv", "emg_adc")[:20000] - 2040, 400),
        (column("ecg_1000hz.csv", "ecg_adc") - 2050, 900),
        (np.diff(column("eda_20hz.csv", "eda_adc")), 4),
        (standardised(column("stocks.csv", "HSY")), 0.001),
    ]


@pytest.mark.parametrize(
    "settings", [{}, {"min_run": 5}, {"filter": MA, "k": 2, "lam": 1}, {"k": 2, "lam": 1}], ids=str
)
@pytest.mark.slow
def test_decisions_at_lag_32_equal_the_whole_series_optimum(kernel, data, settings):
    artifact = bandpath.build(**settings)
    for y, mu in recordings():
        solver = bandpath_rt.load(artifact, kernel, len(y))
        assert (streamed(solver.stream(mu), y)[1] == np.array(solver.solve(y, mu).z)).mean() >= 0.999


@pytest.mark.parametrize(
    ("constraints", "lags"),
    [({"min_run": 6}, (5, 6, 9)), ({"min_run": 3, "max_run": 5, "min_gap": 3}, (2, 7)), ({}, (2, 3, 150))],
    ids=str,
)
def test_a_stream_obeys_its_constraints_at_any_lag_and_length(constraints, lags):
    artifact = bandpath.build(filter=MA, k=2, lam=2, **constraints)
    for lag in lags:
        streams = [bandpath_rt.load(artifact, kernel).stream(1, lag) for kernel in ("python", None)]
        for n in (1, 2, lag, lag + 1, lag + 2, 37, 38, 39, 400):
            y = oracle.bursts(n, n, noise=1.5)
            pure, native = (streamed(stream, y) for stream in streams)
            assert pure == pytest.approx(native, abs=1e-9)
            assert len(pure[1]) == n and oracle.allowed(pure[1], **constraints)
            if n <= lag:
                assert pure[0] == pytest.approx(np.array(bandpath_rt.load(artifact).solve(y, 1).x))
        assert streams[0].unproven == streams[1].unproven


def test_x_belongs_to_the_emitted_support(kernel):
    y = oracle.bursts(5, 300, noise=1.2)
    x, z = streamed(bandpath_rt.load(bandpath.build(filter=MA, k=2, lam=1), kernel).stream(1, 64), y)
    assert x == pytest.approx(oracle.best_x(oracle.dense_q(300, MA, 2, 1), y, z), abs=1e-9)


def test_x_looks_ahead_along_the_best_path(kernel):
    y = 3 * abs(np.random.default_rng(0).normal(size=300)) + 12 * (np.arange(300) // 40 == 3)
    x, z = streamed(bandpath_rt.load(bandpath.build(lam=30), kernel).stream(1), y)
    unseen = 0.834**25 * y.max()  # the pull of what lies three quarters of the lag ahead
    assert x == pytest.approx(oracle.best_x(oracle.dense_q(300, lam=30), y, z), abs=unseen)


def test_a_stream_counts_what_it_could_not_prove_and_what_broke_its_bound(kernel):
    solver = bandpath_rt.load(bandpath.build(lam=20), kernel)
    hasty, surprised = solver.stream(1, lag=2), solver.stream(1, lag=32)
    streamed(hasty, oracle.bursts(1, 500, noise=1))
    streamed(surprised, [0] * 100 + [1000] + [0] * 100)
    assert hasty.unproven > 0
    assert surprised.surprises == 1


def test_a_stream_is_refused_where_the_constraint_is_about_a_whole_window():
    for constraint in ({"max_nonzeros": 5}, {"automaton": bandpath.Automaton([(1, 1), (0, 0)], [0])}):
        with pytest.raises(ValueError, match="rules out a stream"):
            bandpath_rt.load(bandpath.build(**constraint)).stream(1)


@pytest.mark.parametrize(
    "settings", [{}, {"k": 2, "lam": 1}, {"min_run": 3, "min_gap": 6}, {"max_nonzeros": 9}], ids=str
)
def test_sliding_reuses_only_what_cannot_have_changed(kernel, settings):
    solver = bandpath_rt.load(bandpath.build(**settings), kernel, window=50)
    y = np.concatenate([oracle.bursts(seed, 100, noise=0.45) * (1, 0.3, 0.6)[seed % 3] for seed in range(6)])
    sliding = solver.sliding(1)
    for i, sample in enumerate(y):
        if result := sliding.push(sample):
            fresh = solver.solve(y[i - 49 : i + 1], 1)
            assert list(result.z) == list(fresh.z)
            assert list(result.x) == pytest.approx(list(fresh.x), abs=1e-12)
            assert result.objective == pytest.approx(fresh.objective, rel=1e-12)


def test_each_preprocessing_step_equals_its_formula():
    raw = np.random.default_rng(0).normal(50, 5, (103, 3))
    one, blocks = raw[:, 0], raw[:100, 0].reshape(10, 10)
    steps = np.abs(np.diff(one[:100], prepend=np.nan)).reshape(10, 10)
    for expected, samples, settings in [
        ((one - 40) * 2 - 3, one, {"offset": 40, "scale": 2, "level": 3}),
        (np.linalg.norm(raw - [1, 2, 3], axis=1), raw, {"offset": [1, 2, 3]}),
        (np.sqrt(((blocks - 50) ** 2).mean(1)), one, {"offset": 50, "envelope": "rms"}),
        (np.nanmean(steps, 1), one, {"envelope": "change"}),
        (np.diff(blocks.mean(1), prepend=blocks[0].mean()), one, {"envelope": "mean", "slope": True}),
        (np.clip(one - 50, -6, 6), one, {"level": 50, "clip": 2, "mu": 9}),
    ]:
        assert preprocessed(samples, **settings) == pytest.approx(expected)


def test_a_missing_sample_counts_as_rest_and_not_as_a_raw_zero():
    raw = [2000, 2001, None, 2001, 2000, None, None, None, 2000]
    assert list(preprocessed(raw, missing="zero", level=2000)) == [0, 1, 0, 1, 0, 0, 0, 0, 0]
    assert list(preprocessed(raw, missing="zero", slope=True)) == [0, 1, 0, 0, -1, 0, 0, 0, 0]
    assert list(preprocessed(raw[:8], missing="zero", envelope="mean", block=2, level=2000)) == [0.5, 1, 0, 0]


def test_the_baseline_follows_drift_freezes_in_an_event_and_recovers_from_a_step():
    raw = 100 + np.arange(3000) * 0.002 + np.random.default_rng(0).normal(0, 0.3, 3000)
    raw[500:700] += 10
    raw[1500:] += 20
    y = preprocessed(raw, baseline=50, recover=400)
    assert np.abs(y[:500]).max() < 1.5 and np.abs(y[750:1500]).max() < 1.5
    assert y[500:700].min() > 8.5 and y[1500:1895].min() > 18
    assert np.abs(y[1905:]).max() < 1.5


# At mu = 150 a pause of two seconds in the walk is below the threshold, and needs joining.
@pytest.mark.parametrize(("mu", "join"), [(4, 0), (30, 0), (100, 0), (150, 10)])
def test_with_the_baseline_the_walk_is_one_event_and_the_rest_after_it_has_none(kernel, data, mu, join):
    solver = bandpath_rt.load(bandpath.build(baseline=200, min_run=5, join=join), kernel)
    events = events_of(solver.stream(mu).events(), column("accel_chest_activity.csv", "activity"))
    assert any(start <= 6200 and end >= 8250 for start, end, _ in events)
    assert not any(start < 9250 and end > 8400 for start, end, _ in events)


def test_events_are_filtered_joined_and_given_their_unclipped_peak():
    y = np.zeros(200)
    y[20:30], y[25], y[36:46], y[80:90], y[130] = 3, 50, 3, -3, 40
    settings = {"lam": 0, "clip": 2}
    solver = bandpath_rt.load(bandpath.build(**settings), window=200)
    whole = solver.solve(np.clip(y, -2, 2), 1)
    for expected, filters in [
        ([(20, 30, 50), (36, 46, 3), (80, 90, -3), (130, 131, 40)], {"join": 5}),
        ([(20, 46, 50), (130, 131, 40)], {"join": 6, "sign": 1}),
        ([(80, 90, -3)], {"sign": -1}),
        ([(20, 46, 50)], {"join": 6, "min_above": 11}),
    ]:
        assert events_of(solver.stream(1).events(**filters), y) == expected
        sign = ("both", "positive", "negative")[filters.get("sign", 0)]
        model = open_artifact(bandpath.build(**{**settings, **filters, "sign": sign})).model
        assert find_events(model, 1, np.array(whole.x), np.array(whole.z), y) == expected


def test_push_counts_preprocessed_samples():
    solver = bandpath_rt.load(bandpath.build(axes=2, envelope="mean", block=4, window=3, mu=1))
    stream, sliding = solver.stream(lag=2), solver.sliding(hop=2)
    assert [i for i in range(24) if stream.push((3, 4))] == [11, 15, 19, 23]
    assert [i for i in range(24) if sliding.push((3, 4))] == [11, 19]
    with pytest.raises(ValueError, match="2 number"):
        stream.push(5)
