"""Under default settings, each way to solve gives the optimum, says how far it may be off, or raises."""

import itertools

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from matplotlib.figure import Figure

import bandpath
import bandpath_rt
from bandpath.artifact.stored import open_artifact

FILTERS = [
    {},
    {"clip": 2},
    {"lam": 8},
    {"min_run": 5},
    {"min_run": 20},
    {"min_run": 3, "min_gap": 4},
    {"max_run": 30},
    {"filter": "moving-average", "lam": 1},
    {"k": 2, "lam": 0.5},
]


def enumerated(Q, c, d):
    supports = (np.flatnonzero(z) for z in itertools.product((0, 1), repeat=len(d)))
    return min(c * len(S) - d[S] @ np.linalg.solve(Q[np.ix_(S, S)], d[S]) / 2 for S in supports)


def optimum(artifact, y):
    spec = open_artifact(artifact).spec
    y = np.clip(y, -spec.clip, spec.clip) if spec.clip else y
    limits = {"min_run": spec.min_run, "max_run": spec.max_run, "min_gap": spec.min_gap}
    return bandpath.solve_miqo(spec.make_filter().matrix(len(y)), 0.5, -y, "exact", **limits)


def marks_of(events, n):
    z = np.zeros(n, int)
    for start, end, *_ in events:
        z[int(start) : int(end)] = 1
    return z


def streamed(stream, y):
    return np.array([pair[1] for pair in [*filter(None, map(stream.push, y.tolist())), *stream.flush()]])


def hard_signal(seed):
    """Plateaus near the threshold, plain events and spikes, each after a rest or right after the last."""
    random = np.random.default_rng(seed)
    parts = [np.zeros(60)]
    for _ in range(6):
        size = random.choice([0.9, 0.98, 1.02, 1.1, -1.03, 3])
        parts += [np.full(random.integers(10, 200), size), np.zeros(random.choice([0, 3, 60]))]
    y = np.concatenate(parts)
    y += random.choice([0.003, 0.2]) * random.normal(size=len(y))
    y[random.integers(len(y))] += random.choice([0, 300, 1e5])
    return y


@pytest.mark.parametrize("k", [1, 2, 3])
@pytest.mark.parametrize("ridge", [1e-2, 1e-4, 1e-6, 1e-8])
def test_at_any_condition_number_a_matrix_gets_its_optimum_or_is_refused(kernel, k, ridge):
    random = np.random.default_rng(k)
    D = np.diff(np.eye(13), k, axis=0)
    Q = D.T @ D + ridge * np.eye(13)
    d = random.choice([0, 1]) * random.normal(size=13) - 1
    best = enumerated(Q, 0.5, d)
    assert bandpath.solve_miqo(Q, 0.5, d).objective == pytest.approx(best, rel=1e-6)
    if ridge <= 1e-6:
        with pytest.raises(ValueError, match="single precision"):
            bandpath.build(matrix=Q)
    elif k < 2 or ridge > 1e-4:
        artifact = open_artifact(bandpath.build(matrix=Q))
        found = bandpath_rt.load(artifact.data, kernel).solve_miqo(0.5, d).objective
        assert found == pytest.approx(best, rel=artifact.error)


@pytest.mark.parametrize("settings", FILTERS, ids=str)
def test_windows_are_optimal_and_streams_and_detectors_count_all_that_may_be_wrong(kernel, settings):
    artifact = bandpath.build(**settings, mu=1)
    for seed in range(3 if kernel == "python" else 8):
        y = hard_signal(seed)
        best = optimum(artifact, y)
        solver, detector = bandpath_rt.load(artifact, kernel, len(y)), bandpath_rt.detector(artifact, kernel)
        stream = solver.stream()
        assert (streamed(stream, y) != best.z).sum() <= stream.unproven
        assert (marks_of(detector.process(y) + detector.flush(), len(y)) != best.z).sum() <= detector.unproven
        y = np.clip(y, -2, 2) if "clip" in settings else y
        Q = open_artifact(artifact).matrix(len(y))
        z = np.array(solver.solve(y).z)
        x, x_best = Q.solve(y, z), Q.solve(y, best.z)
        assert y @ (x_best - x) + z.sum() - best.z.sum() <= 1e-2


@pytest.mark.parametrize(
    "more", [{}, {"clip": 2}, {"min_run": 5}, {"sign": "positive", "min_above": 900}], ids=str
)
def test_a_plateau_that_takes_long_to_pay_for_its_edges_is_one_event(kernel, more):
    detector = bandpath_rt.detector(bandpath.build(mu=1, **more), kernel)
    assert detector.process([0.0] * 100 + [1.002] * 400) == [] and detector.start is None
    assert detector.process([0.0] * 100) == []  # that one never paid
    assert detector.process([1.002] * 2000 + [0.0] * 100) == [(600, 2600, 1.002)]
    assert detector.unproven == 0


def test_with_any_filter_a_weak_plateau_is_found_and_its_late_start_is_counted(kernel):
    detector = bandpath_rt.detector(bandpath.build(filter="moving-average", lam=1, mu=1), kernel)
    ((start, end, _),) = detector.process([0.0] * 100 + [1.005] * 2000 + [0.0] * 200)
    assert end == 2100 and 0 < start - 100 <= detector.unproven < 200


def test_a_spike_changes_no_decision_of_a_stream(kernel):
    solver = bandpath_rt.load(bandpath.build(mu=1), kernel, 400)
    for at in range(200, 216):
        y = 1e5 * (np.arange(400) == at)
        assert list(streamed(solver.stream(), y)) == list(solver.solve(y).z)


@pytest.mark.parametrize("min_run", [20, 40])
def test_streams_and_sliding_events_wait_for_the_lag_that_was_measured(data, min_run):
    y = np.loadtxt(data / "stocks.csv", delimiter=",", skiprows=1, usecols=1)
    y = (y - y.mean()) / np.linalg.norm(y - y.mean())
    artifact = bandpath.build(min_run=min_run, mu=2e-5, window=30 * min_run)
    best = list(bandpath_rt.load(artifact, window=len(y)).solve(y).z)
    solver = bandpath_rt.load(artifact)
    assert list(streamed(solver.stream(), y)) == best
    events = solver.sliding().events()
    assert (
        list(marks_of([each for sample in y for each in events.push(sample)] + events.flush(), len(y)))
        == best
    )


def test_paths_are_dropped_only_for_a_caller_who_set_their_number():
    y = np.random.default_rng(2).normal(size=60)
    y[30] += 300
    artifact = bandpath.build(k=3, lam=10, window=60, mu=1)
    solver = bandpath_rt.load(artifact)
    for solve in (solver.solve, solver.solve_many, lambda y: list(map(solver.sliding().push, y))):
        with pytest.raises(ValueError, match=r"had no room.*method='exact'"):
            solve(y)
    assert bandpath_rt.load(artifact, paths=50).solve(y).dropped


def test_results_plot_and_go_into_numpy_and_pandas(kernel):
    solver, y = bandpath_rt.load(bandpath.build(mu=1, window=6), kernel), [0.0, 0.0, 4.0, 5.0, 0.0, 0.0]
    sliding = solver.sliding()
    for result in (solver.solve(y), *solver.solve_many([y]), list(map(sliding.push, y))[-1]):
        axes = Figure().subplots()
        lines = axes.plot(result.x) + axes.plot(result.z)
        table = pd.DataFrame({"x": result.x, "z": result.z})
        assert [list(line.get_ydata()) for line in lines] == table.T.to_numpy().tolist()
        assert np.asarray(result.x).dtype == float and np.asarray(result.z).sum() == 6


def test_a_periodic_matrix_is_refused_with_an_order_that_works():
    Q = 3 * np.eye(40) - np.roll(np.eye(40), 1, 0) - np.roll(np.eye(40), -1, 0)
    d = np.random.default_rng(0).normal(size=40)
    for refused in (lambda: bandpath.solve_miqo(Q, 0.1, d), lambda: bandpath.build(matrix=Q)):
        with pytest.raises(ValueError, match=r"from 39 to 2\. With order = scipy") as caught:
            refused()
        assert "eps" not in str(caught.value)
    order = scipy.sparse.csgraph.reverse_cuthill_mckee(scipy.sparse.csr_matrix(Q))
    assert bandpath.solve_miqo(Q[order][:, order], 0.1, d[order]).objective < 0
