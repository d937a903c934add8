"""docs/format.md is enough to write a reader. This one uses only that page, and the JSON that flatc gives."""

import json
import subprocess

import numpy as np
import pytest

import bandpath
from tests.support import oracle
from tools.boards import ROOT


def q_of(model, n):
    k = model["bandwidth"]
    taps = np.reshape(model["taps"], (k + 1, k + 1))
    rough = np.zeros((n, n + k))
    for i in range(n):
        rough[i, i : i + k + 1] = taps[min(i, k)]
    return np.eye(n) + rough[:, k:].T @ rough[:, k:]


def solved(model, y, mu):
    """Return F and z. Every path is followed, so y must be short."""
    k, n, diagram = model["bandwidth"], len(y), model["diagram"]
    arcs = np.reshape(diagram.get("arcs8") or diagram.get("arcs16") or diagram["arcs32"], (-1, 2))
    u, v = np.reshape(diagram["u"], (len(arcs), -1)), np.reshape(diagram["v"], (len(arcs), -1))
    automaton = model.get("automaton", {"moves": [0, 0], "owed": [0, 0]})
    Q = np.pad(q_of(model, n), (0, k))

    def stored(node):
        V = np.zeros((k, k))
        V[np.triu_indices(k)] = v[node]
        return V + np.triu(V, 1).T

    paths = [(0.0, (), 0, 0, np.zeros(k), stored(0))]  # cost, z, node, state, p and V
    for i in range(n):
        longer = []
        for cost, z, node, state, p, V in paths:
            gain, link = u[node, 0], u[node, 1:]
            if i >= n - k:
                gain = (Q[i, i] - V[0, 0]) ** -0.5
                link = (Q[i, i + 1 : i + k + 1] - np.r_[V[0, 1:], 0]) * gain
            t = (y[i] - p[0]) * gain
            for on in (0, 1):
                head, following = arcs[node, on], automaton["moves"][2 * state + on]
                W = stored(head) if i < n - k else np.pad(V[1:, 1:], (0, 1)) + on * np.outer(link, link)
                pulled = np.r_[p[1:], 0] + on * t * link
                if following >= 0:
                    longer.append((cost + on * (mu - t * t), (*z, on), head, following, pulled, W))
        paths = longer
    cost, z = min(path[:2] for path in paths if not automaton["owed"][2 * path[3]])
    return y @ y + cost, list(z)


@pytest.mark.parametrize(
    "settings",
    [{}, {"k": 2, "lam": 1}, {"filter": "moving-average", "k": 3, "lam": 0.5, "min_run": 3}],
    ids=str,
)
def test_a_reader_written_from_the_page_finds_the_optimum(need, tmp_path, settings):
    need("flatc")
    (tmp_path / "a.bpd").write_bytes(bandpath.build(**settings))
    flags = ["--json", "--strict-json", "--defaults-json", "-o", tmp_path]
    subprocess.run(["flatc", *flags, ROOT / "schema/bandpath.fbs", "--", tmp_path / "a.bpd"], check=True)
    model = json.loads((tmp_path / "a.json").read_text())["model"]
    Q = oracle.dense_q(10, **{key: value for key, value in settings.items() if key != "min_run"})
    for y in np.random.default_rng(0).normal(1, 2, (3, 10)):
        best = bandpath.solve_miqo(Q, 0.5, -y, "exact", min_run=settings.get("min_run", 0))
        assert solved(model, y, 1) == (pytest.approx(2 * best.objective + y @ y, rel=1e-4), best.z.tolist())
