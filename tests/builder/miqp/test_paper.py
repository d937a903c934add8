"""Any banded problem by each method, the paper's diagrams, and its theorems."""

import itertools
import tracemalloc

import numpy as np
import pytest
from scipy import io, sparse

import bandpath
import bandpath_rt
from bandpath import diagrams
from bandpath.artifact.spec.settings import make_spec
from bandpath.common.errors import TooLarge
from bandpath.miqp import fptas
from bandpath.miqp.banded import banded
from tests.support import oracle
from tools import shared_data
from tools.paper_arcs import ARCS, SETTINGS, arc_count

# No 101 anywhere, and z ends in 0.
AUTOMATON = bandpath.Automaton([(0, 1), (2, 1), (0, None)], accepting=[0, 2])
PATTERN = r"(?!.*101).*0"
LIMITS = {"min_run": 2, "max_run": 3, "min_gap": 3, "max_nonzeros": 4, "automaton": AUTOMATON}
COMBINATIONS = [names for size in range(6) for names in itertools.combinations(LIMITS, size)]


def random_problem(random, n, k):
    scale = 10.0 ** (random.uniform(-2, 2, n) + random.integers(-6, 7))
    Q = oracle.random_banded(random, n, k) * np.outer(scale, scale)
    c = random.choice([-0.2, 0, 0.1, 0.3, 1], n)
    return Q, c, 2 * random.normal(size=n) * scale


@pytest.mark.parametrize("method", ["diagram", "exact", "truncated", "hull"])
def test_every_method_equals_enumeration_under_every_combination_of_constraints(method):
    random = np.random.default_rng(0)
    for turn, names in enumerate(COMBINATIONS * (1 if method == "hull" else 2)):
        n = (9, 8, 7, 1, 9, 2, 5)[turn % 7]
        Q, c, d = random_problem(random, n, turn % 5)
        limits = {name: LIMITS[name] for name in names}
        rules = {**limits, "pattern": PATTERN if "automaton" in limits else ".*"}
        tolerance = {"tolerance": 1e-9} if method == "truncated" else {}
        solution = bandpath.solve_miqo(
            sparse.csr_array(Q) if turn % 2 else Q, c, d, method, **limits, **tolerance
        )
        x, z = solution.x, solution.z
        assert oracle.allowed(z, **rules) and not x[z == 0].any()
        assert solution.objective == pytest.approx(d @ x + c @ z + x @ Q @ x / 2, rel=1e-9, abs=1e-12)
        assert solution.objective == pytest.approx(oracle.ranked(Q, c, d, **rules)[0][0], rel=1e-9, abs=1e-12)


@pytest.mark.parametrize(
    "limits", [{}, {"min_run": 3}, {"max_run": 2, "max_nonzeros": 15}, {"automaton": AUTOMATON}]
)
def test_a_matrix_artifact_solves_new_c_and_d_as_the_exact_solver_does(kernel, limits):
    random = np.random.default_rng(1)
    Q = oracle.random_banded(random, 60, 2, margin=1) * 1e4
    solver = bandpath_rt.load(bandpath.build(matrix=Q, **limits), kernel)
    for _ in range(4):
        c, d = random.choice([-0.1, 0, 0.3, 1], 60), 200 * random.normal(size=60)
        exact, result = bandpath.solve_miqo(Q, c, d, "exact", **limits), solver.solve_miqo(c, d)
        assert result.objective == pytest.approx(exact.objective, rel=1e-9)
        assert list(result.x) == pytest.approx(exact.x, rel=1e-9)


def test_a_filters_artifact_takes_the_general_form_too(kernel):
    c, d = np.linspace(-0.2, 1, 9), oracle.bursts(1, 9, noise=2)
    result = bandpath_rt.load(bandpath.build(k=2, lam=1), kernel).solve_miqo(c, d)
    assert result.objective == pytest.approx(
        oracle.ranked(oracle.dense_q(9, k=2, lam=1), c, d)[0][0], rel=1e-12
    )


@pytest.mark.slow
def test_the_exact_method_finds_every_fifth_optimum_of_each_setting(data):
    for settings, rows in shared_data.optima().items():
        spec = make_spec(dict(settings))
        Q = oracle.dense_q(200, **dict(settings))
        for y, mu, best in rows[::5]:
            solution = bandpath.solve_miqo(Q, mu / 2, -y, "exact", min_run=spec.min_run)
            assert 2 * solution.objective + y @ y == pytest.approx(best, rel=1e-9)


@pytest.mark.parametrize("limits", [{}, {"min_run": 2}, {"max_nonzeros": 3, "min_gap": 2}])
def test_a_first_guess_at_overlapping_pulses_does_not_change_the_optimum(monkeypatch, limits):
    monkeypatch.setattr("bandpath.miqp.exact._CROWD", 0)
    H = sparse.diags([0.5, 1, 0.7, 0.3], [0, -1, -2, -3], (13, 10)).toarray()
    Q, random = H.T @ H + 0.02 * np.eye(10), np.random.default_rng(0)
    for _ in range(8):
        d = -H.T @ (H @ (random.normal(0, 2, 10) * (random.random(10) < 0.3)) + random.normal(0, 0.2, 13))
        c = random.choice([-0.05, 0.15, 0.15, 0.5], 10)
        best = oracle.ranked(Q, c, d, **limits)[0][0]
        assert bandpath.solve_miqo(Q, c, d, "exact", **limits).objective == pytest.approx(best, rel=1e-9)


def test_a_matrix_is_read_from_each_kind_of_file(cli):
    Q = oracle.random_banded(np.random.default_rng(2), 12, 2)
    np.save("q.npy", Q)
    np.savez("dense.npz", Q)
    sparse.save_npz("sparse.npz", sparse.csr_array(Q))
    io.mmwrite("q.mtx", sparse.coo_array(Q), precision=17)
    for name in ("q.npy", "dense.npz", "sparse.npz", "q.mtx"):
        cli("build", "--matrix", name, "-o", "q.bpd")
        with open("q.bpd", "rb") as file:
            assert file.read() == bandpath.build(matrix=Q)
    assert "25 of 25 optimal" in cli("verify", "q.bpd").out
    assert "not a matrix" in cli("build", "--matrix", "q.bpd", "-o", "b.bpd", status=2).err


@pytest.mark.parametrize(
    ("Q", "c", "d", "cause"),
    [
        ([[2, 1], [0, 2]], 1, [1, 1], "not symmetric"),
        ([[1, 2], [2, 1]], 1, [1, 1], "not positive definite"),
        ([[1, 1], [1, 1]], 1, [1, 1], "not positive definite"),
        ([[-1, 0], [0, 1]], 1, [1, 1], "not positive definite"),
        ([[1, np.nan], [np.nan, 1]], 1, [1, 1], "not finite"),
        ([[1, 0, 0], [0, 1, 0]], 1, [1, 1], "square"),
        (np.eye(2), [1, 1, 1], [1, 1], "size of c"),
        (np.eye(2), 1, [1], "size of d"),
        (np.eye(2), 1, [1, np.inf], r"d\[1\] is inf"),
    ],
)
def test_a_bad_problem_is_refused_with_its_cause(Q, c, d, cause):
    with pytest.raises(ValueError, match=cause):
        bandpath.solve_miqo(Q, c, d)


@pytest.mark.parametrize("method", ["diagram", "exact"])
def test_a_length_that_the_automaton_does_not_allow_is_refused(method):
    with pytest.raises(ValueError, match="no z of this length"):
        bandpath.solve_miqo(
            np.eye(3), 1, np.ones(3), method, automaton=bandpath.Automaton([(1, 1), (0, 0)], [0])
        )


def test_memory_grows_in_step_with_the_size_of_the_matrix():
    peaks = []
    for n in (400, 1600):
        random = np.random.default_rng(0)
        upper = sparse.diags([random.uniform(-0.5, 0.5, n - j) for j in (1, 2)], [1, 2])
        tracemalloc.start()
        bandpath.solve_miqo(upper + upper.T + 12 * sparse.eye(n), 0.01, random.normal(size=n), eps=1e-4)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 6 * peaks[0]
    assert peaks[1] < 8 * n * n  # what one dense matrix would take


def test_the_full_diagrams_states_are_the_inverses_of_submatrices():
    Q = np.array([[2, -1, -1], [-1, 3, -1], [-1, -1, 2.0]])  # the paper's first example
    diagram = diagrams.full(Q)
    assert diagram.node_counts == [1, 2, 4, 8]
    for z in (z for length in range(4) for z in itertools.product((0, 1), repeat=length)):
        on = np.pad(z, (0, 3 - len(z)))
        assert diagram.state(z) == pytest.approx(np.linalg.pinv(Q * np.outer(on, on)), abs=1e-12)


def test_the_compressed_example_has_eleven_nodes_in_its_fifth_layer(tmp_path):
    Q = [[4, -1, -1, 0, 0], [-1, 4, 0, -1, 0], [-1, 0, 4, 0, -1], [0, -1, 0, 4, -1], [0, 0, -1, -1, 4]]
    diagram = diagrams.compressed(Q)
    assert diagram.node_counts[4:] == [11, 1]
    assert diagrams.full(Q).node_counts[4] == 16
    diagram.draw(tmp_path / "diagram.png")
    assert (tmp_path / "diagram.png").read_bytes().startswith(b"\x89PNG")


def test_the_merging_example_has_the_papers_columns_and_merges_above_8e_5():
    Q = 5 * np.eye(7) - np.eye(7, k=1) - np.eye(7, k=-1)
    first, second = (1, 1, 1, 1, 1, 1), (0, 1, 1, 1, 1, 1)
    exact = diagrams.compressed(Q)
    assert list(exact.state(first)[:, 5].round(5)) == [
        0.00008,
        0.00040,
        0.00190,
        0.00909,
        0.04356,
        0.20871,
        0,
    ]
    assert list(exact.state(second)[:, 5].round(5)) == [0, 0.00038, 0.00189, 0.00909, 0.04356, 0.20871, 0]
    for eps, merged in ((7.5e-5, False), (8e-5, True)):
        diagram = diagrams.epsilon_exact(Q, eps)
        assert (diagram.node(first) == diagram.node(second)) == merged


@pytest.mark.parametrize("min_run", ARCS)
def test_arc_counts_match_the_papers_table(min_run):
    for (k, lam), published in zip(SETTINGS, ARCS[min_run], strict=True):
        fewer = published - arc_count(k, lam, min_run)
        least, most = {
            0: (1, 1),
            5: (0.0054 * published, 0.0074 * published),
            10: (0.0150 * published, 0.0234 * published),
        }[min_run]
        assert least <= fewer <= most


def test_the_hulls_relaxation_is_the_integer_optimum():
    import cvxpy as cp

    random = np.random.default_rng(3)
    for limits in ({}, {"min_run": 3}, {"max_nonzeros": 2, "min_gap": 2}):
        Q, c, d = oracle.random_banded(random, 8, 2), random.uniform(0, 0.6, 8), 2 * random.normal(size=8)
        x, z, x0 = cp.Variable(8), cp.Variable(8), cp.Variable()
        hull = bandpath.hull_constraints(Q, x, z, x0, eps=1e-12, **limits)
        relaxed = cp.Problem(cp.Minimize(d @ x + c @ z + x0 / 2), hull).solve(cp.CLARABEL)
        values, best = oracle.ranked(Q, c, d, **limits)
        assert values[1] - values[0] > 1e-3  # the optimum is unique
        assert relaxed == pytest.approx(values[0], abs=1e-6)
        assert z.value == pytest.approx(best, abs=1e-4)


def test_the_truncated_error_falls_geometrically_and_stays_under_the_theorems_bound():
    Q, d = oracle.dense_q(30, "moving-average", 2, 1), -1 - np.random.default_rng(0).random(30)
    exact = bandpath.solve_miqo(Q, 0.05, d, "exact").objective
    errors = np.array([abs(diagrams.truncated(Q, m).shortest_path(0.05, d)[0] - exact) for m in range(1, 13)])
    assert (errors[1:] < 0.75 * errors[:-1]).all()
    assert all(error <= fptas.error_bound(banded(Q), d, m) for m, error in enumerate(errors, 1))


def test_a_tolerance_picks_m_by_the_theorem_or_says_that_it_is_too_large():
    Q, d = oracle.dense_q(40, lam=0.05), oracle.bursts(0, 40)
    solution = bandpath.solve_miqo(Q, 0.5, d, "truncated", tolerance=1e-4)
    bounds = [fptas.error_bound(banded(Q), d, m) for m in (solution.m, solution.m - 1)]
    assert bounds[0] <= 1e-4 / 2 < bounds[1]
    assert solution.objective == pytest.approx(bandpath.solve_miqo(Q, 0.5, d, "exact").objective, abs=1e-4)
    with pytest.raises(TooLarge, match=r"needs m = \d+"):
        bandpath.solve_miqo(oracle.dense_q(40, k=2), 0.5, d, "truncated", tolerance=1e-4)
