"""The runtime's answers, against enumeration, published optima and the full sweep."""

import threading
from array import array
from functools import cache

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.spec.settings import make_spec
from bandpath.demo import RECORDING
from bandpath.miqp.table import node_table
from tests.support import oracle
from tools import shared_data

MA = "moving-average"
FILTERS = [
    *({"filter": "difference", "k": k, "lam": lam} for k, lam in enumerate((1, 2, 1, 0.3, 0.05))),
    *({"filter": MA, "k": k, "lam": lam} for k, lam in ((1, 3), (2, 1), (3, 2), (4, 0.5))),
    {"filter": MA, "k": 3, "lam": 2, "weights": (1, 5, 0.2), "anchor_start": True},
    {"filter": "difference", "k": 0, "lam": 0.5, "anchor_start": True},
    {"filter": "difference", "k": 2, "lam": 0},
]
CONSTRAINTS = [
    {},
    {"min_run": 3},
    {"max_run": 2},
    {"min_gap": 4},
    {"max_nonzeros": 3},
    {"min_run": 2, "max_run": 4, "min_gap": 2, "max_nonzeros": 6},
]


@cache
def built(**settings):
    return bandpath.build(**settings)


@pytest.mark.parametrize("constraints", CONSTRAINTS, ids=str)
@pytest.mark.parametrize("settings", FILTERS, ids=str)
def test_small_windows_equal_enumeration(kernel, settings, constraints):
    solver = bandpath_rt.load(built(**settings, **constraints, paths=8), kernel)
    random = np.random.default_rng(len(str(settings)) + len(str(constraints)))
    for n in [*range(1, 11), 10, 10, 9]:
        scale = 10.0 ** random.integers(-6, 7)
        y = scale * (random.normal(size=n) * random.choice([0.5, 2, 4]) + random.choice([0, 1.5, 8]))
        mu = scale**2 * (random.choice([0, 0.3, 1, 4]) if n % 3 else 2 * random.random(n))
        Q = oracle.dense_q(n, **settings)
        result = solver.solve(y, mu)
        assert len(result.x) == len(result.z) == n
        assert oracle.allowed(result.z, **constraints)
        close = {"rel": 1e-10, "abs": 1e-13 * (y @ y)}
        assert result.objective == pytest.approx(oracle.value(Q, y, mu, result.x, result.z), **close)
        assert result.objective == pytest.approx(oracle.optimum(Q, y, mu, **constraints), **close)


@pytest.mark.slow
def test_the_exact_optima_are_found(kernel, data):
    gaps = []
    for settings, rows in shared_data.optima().items():
        solver = bandpath_rt.load(built(**dict(settings)), kernel)
        gaps += [(abs(solver.solve(y, mu).objective - best), mu, best) for y, mu, best in rows]
    gap, mu, best = np.array(gaps).T
    assert len(gap) == 1060
    assert (gap <= 0.001 * mu).all()
    assert (gap / best).max() <= 1e-12


@pytest.mark.parametrize(
    ("stock", "best"),
    [("HSY", 0.2976417768914832), ("DAL", 0.22763072443978916), ("EFX", 0.31743749046763536)],
)
def test_moseks_published_optima_are_found(kernel, data, stock, best):
    solver = bandpath_rt.load(built(filter=MA, k=2, lam=0.25, anchor_start=True), kernel)
    y = shared_data.epochs(shared_data.column("stocks.csv", stock), 25)
    assert solver.solve(y, 0.001).objective == pytest.approx(best, rel=1e-6)


def test_a_sample_that_only_just_pays_does_not_hide_those_after_it(kernel):
    solver = bandpath_rt.load(built(), kernel)
    for y, mu in [
        ([0, 1e-200, 9, 9, 0], 0),
        *(([0, np.nextafter(mu**0.5, 99), 30, 30], mu) for mu in range(40)),
    ]:
        assert list(solver.solve(y, mu).z)[2:4] == [1, 1]


def full_sweep(table, Q, y, mu):
    """Visit every node of the artifact's table, keeping the cheapest path into each."""
    k, n = table.u.shape[1] - 1, len(y)
    nodes, cost, p, z = np.zeros(1, int), np.zeros(1), np.zeros((1, k + 1)), np.zeros((1, 0), int)
    for i in range(n - k):
        t = (y[i] - p[:, 0]) * table.u[nodes, 0]
        nodes = table.arcs[nodes].T.ravel(), table.u[nodes, 1:]
        p = np.pad(np.vstack([p[:, 1:], p[:, 1:] + t[:, None] * nodes[1]]), ((0, 0), (0, 1)))
        cost = np.concatenate([cost, cost + mu - t * t])
        z = np.column_stack([np.vstack([z, z]), np.repeat([0, 1], len(z))])
        order = np.argsort(cost)
        best = order[np.unique(nodes[0][order], return_index=True)[1]]
        nodes, cost, p, z = nodes[0][best], cost[best], p[best], z[best]
    ends = [[*start, *end] for start in z for end in np.ndindex((2,) * k)]
    return min(oracle.value(Q, y, mu, oracle.best_x(Q, y, each), each) for each in ends)


@pytest.mark.parametrize(
    "settings", [{"k": 1, "lam": 5}, {"k": 2, "lam": 0.5}, {"filter": MA, "k": 2, "lam": 2}]
)
def test_the_pruned_sweep_is_never_worse_than_the_full_one(kernel, settings):
    spec = make_spec(settings)
    table = node_table(spec.make_filter().matrix(40), 1e-5, spec.make_constraint(), repeat=True)
    solver, Q = bandpath_rt.load(built(**settings, eps=1e-5), kernel), oracle.dense_q(50, **settings)
    for seed in range(6):
        y = oracle.bursts(seed, 50, noise=0.5 + seed / 2)
        assert solver.solve(y, 1).objective <= full_sweep(table, Q, y, 1) * (1 + 1e-12)


@pytest.mark.parametrize("constraints", CONSTRAINTS[:4], ids=str)
@pytest.mark.parametrize("settings", [FILTERS[1], FILTERS[2], FILTERS[7]], ids=str)
def test_long_windows_with_quiet_gaps_equal_the_exact_solver(kernel, settings, constraints):
    solver = bandpath_rt.load(built(**settings, **constraints, paths=8), kernel, window=400)
    y = oracle.bursts(3, 400, noise=0.5)
    exact = bandpath.solve_miqo(oracle.dense_q(400, **settings), 0.5, -y, "exact", **constraints)
    assert solver.solve(y, 1).objective == pytest.approx(2 * exact.objective + y @ y, rel=1e-9)


def test_paths_that_differ_for_thousands_of_samples_are_kept():
    # Along a plateau, the breaks that max_run forces could fall anywhere.
    y, artifact = np.full(3001, 3.0), built(max_run=7)
    pure, native = (bandpath_rt.load(artifact, name, len(y)).solve(y, 1) for name in ("python", None))
    assert pure.objective == pytest.approx(native.objective, rel=1e-12)
    assert pure.dropped == native.dropped == 0
    assert oracle.allowed(native.z, max_run=7)


def test_lists_arrays_and_views_give_the_same_answer(kernel):
    solver = bandpath_rt.load(built(), kernel)
    y = np.round(3 * oracle.bursts(1, 60))
    forms = [y.tolist(), tuple(y), array("f", y), y.astype("f4"), y.astype(int), np.repeat(y, 2)[::2]]
    forms += [[int(sample) for sample in y], y.astype(">f8"), y.astype("i1")]
    assert len({solver.solve(form, mu).objective for form in forms for mu in (9, 9.0, np.float32(9))}) == 1
    x = list(solver.solve(y, 9).x)
    assert solver.solve(solver.solve(y, 9).x, 9).objective == solver.solve(x, 9).objective


def test_too_few_paths_are_reported_and_the_answer_still_keeps_to_the_constraint(kernel):
    artifact, y = built(filter=MA, k=3, lam=5, min_run=4), oracle.bursts(2, 200, noise=2)
    result = bandpath_rt.load(artifact, kernel, paths=2).solve(y, 1)
    assert result.dropped > 0
    assert oracle.allowed(result.z, min_run=4)
    assert bandpath_rt.load(artifact, kernel).solve(y, 1).dropped == 0


@pytest.mark.parametrize("threads", [1, 3])
def test_a_batch_equals_single_solves(kernel, threads):
    solver = bandpath_rt.load(built(min_run=3), kernel)
    windows, mus = oracle.bursts(4, 700).reshape(7, 100), np.linspace(0.2, 3, 7)

    def plain(results):
        return [(result.objective, list(result.x), list(result.z)) for result in results]

    assert plain(solver.solve_many(windows, 1, threads)) == plain(solver.solve(y, 1) for y in windows)
    assert plain(solver.solve_many(windows[0], mus, threads)) == plain(
        solver.solve(windows[0], mu) for mu in mus
    )
    assert plain(solver.solve_many(windows, mus, threads)) == plain(map(solver.solve, windows, mus))
    windows[2, 5] = np.nan
    with pytest.raises(ValueError, match=r"windows\[2\]\[5\] is nan"):
        solver.solve_many(windows, 1, threads)


@pytest.mark.parametrize("kernel", ["native"], indirect=True)
def test_the_native_kernel_releases_the_gil_and_guards_its_memory(kernel):
    y = oracle.bursts(0, 100_000, noise=3)
    solver = bandpath_rt.load(built(filter=MA, k=3, lam=5), kernel, len(y))
    worker = threading.Thread(target=solver.solve, args=(y, 1))
    worker.start()
    # This thread can only find the solver busy if it runs while the other is inside it.
    with pytest.raises(RuntimeError, match="another thread"):
        while worker.is_alive():
            solver._kernel.visited  # noqa: B018
    worker.join()


@pytest.mark.parametrize(
    "settings",
    [{"k": 2, "lam": 2, "min_gap": 3}, {"min_run": 3, "max_run": 20}, {"filter": MA, "k": 2, "lam": 5}],
    ids=str,
)
def test_beside_a_huge_spike_the_answer_is_optimal_or_says_that_paths_were_dropped(kernel, settings):
    solver, Q = bandpath_rt.load(built(**settings, paths=8), kernel), oracle.dense_q(60, **settings)
    limits, sure = {key: value for key, value in settings.items() if key[:2] in ("mi", "ma")}, 0
    for seed in range(6):
        y = np.random.default_rng(seed).normal(size=60)
        y[25:33] += 10.0 ** (4 + seed % 2)
        result, best = solver.solve(y, 4), bandpath.solve_miqo(Q, 2, -y, "exact", **limits)
        if not result.dropped:
            sure += 1
            assert oracle.value(Q, y, 4, result.x, result.z) <= oracle.value(Q, y, 4, best.x, best.z) + 4e-3
    assert sure >= 3


@pytest.mark.parametrize(
    "settings", [{}, {"min_run": 5}, {"filter": MA, "k": 2, "lam": 1}, {"k": 2, "lam": 1}], ids=str
)
@pytest.mark.slow
def test_windows_of_200_from_the_demos_real_signal_are_optimal(kernel, settings):
    speed = np.linalg.norm(bandpath.read_recording(RECORDING, "wx,wy,wz"), axis=1) - 0.2
    solver, Q = bandpath_rt.load(built(**settings), kernel), oracle.dense_q(200, **settings)
    for y in speed[:1000].reshape(5, 200):
        for mu in (0.1, 1, 4):
            best = bandpath.solve_miqo(Q, mu / 2, -y, "exact", min_run=settings.get("min_run"))
            assert solver.solve(y, mu).objective == pytest.approx(2 * best.objective + y @ y, abs=1e-3 * mu)
