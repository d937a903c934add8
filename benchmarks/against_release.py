"""`make bench`, first part: windows against the latest release, both built and timed in this run."""

import json
import pickle
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from scipy import sparse

from bandpath.progress import tracked
from benchmarks import table
from benchmarks.signals import cut, signals
from tools import release

AVERAGES = [
    {"filter": "moving-average", "k": k, "lam": lam} for k, lam in ((2, 0.25), (2, 1), (2, 5), (3, 1), (3, 5))
]
TREND = {"k": 2, "lam": 100}
# Each side runs this in a process of its own. It prints the seconds of each job, and its objectives.
_TIMER = """
import json, pickle, sys, time, warnings
from array import array
import bandpath, bandpath_rt
warnings.simplefilter("ignore")
def least(call, repeats):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        answer = call()
        times.append(time.process_time() - start)
    return min(times), answer
results = []
for settings, kernel, kind, windows, mu, repeats in pickle.load(open(sys.argv[1], "rb")):
    if kind == "pulses":
        exact = lambda: [bandpath.solve_miqo(settings, mu, d, "exact").objective for d in windows]
        results.append(least(exact, 1))
        continue
    solver, inputs = bandpath_rt.load(bandpath.build(**settings), kernel), [array("f", y) for y in windows]
    def slide():
        return [list(map(solver.sliding(mu).push, y))[-1].objective for y in windows]
    def solve():
        return [solver.solve(y, mu).objective for y in inputs]
    results.append(least(slide if kind == "sliding" else solve, repeats))
print(json.dumps(results))
"""


def pulses():
    """Return Q and some d for sparse pulses that overlap: H convolves, and Q = H'H + 0.02 I."""
    random, H = (
        np.random.default_rng(0),
        sparse.diags([0.5, 1, 0.7, 0.3], [0, -1, -2, -3], (103, 100)).toarray(),
    )
    signals = [
        H @ (random.normal(0, 2, 100) * (random.random(100) < 0.1)) + random.normal(0, 0.2, 103)
        for _ in range(2)
    ]
    return H.T @ H + 0.02 * np.eye(100), [-H.T @ y for y in signals]


def jobs(kernels):
    series, activity, dense, _ = signals()
    online = [window for y in series for window in cut(y, 341)]
    workloads = {
        "wearable": (cut(activity, 200), 150.0),
        "dense": (dense * 4, 0.001),
        "online": (online, 0.001),
    }
    workloads["sliding"] = [series[0][:1200].tolist()], 0.001
    for kernel in kernels:
        repeats = 3 if kernel == "python" else 40
        for name, (windows, mu) in workloads.items():
            yield from (("moving averages", (each, kernel, name, windows, mu, repeats)) for each in AVERAGES)
            yield "default", ({}, kernel, name, windows, mu, repeats)
    if "--no-hard" not in sys.argv:
        for kernel in kernels:
            windows = workloads["wearable"][0][:: 23 if kernel == "python" else 3]
            yield (
                "second differences, lam = 100",
                ({**TREND, "paths": 9}, kernel, "wearable", windows, 150.0, 1),
            )
        Q, ds = pulses()
        yield 'overlapping pulses, method="exact"', (Q, "numpy", "pulses", ds, 0.15, 1)


def main(kernels=("python", "native")):
    names, work = zip(*jobs(kernels), strict=True)
    sides = [], []
    with tempfile.TemporaryDirectory() as folder:
        for job in tracked("timing", work):  # in turns, so that both sides meet the same disturbances
            Path(folder, "jobs").write_bytes(pickle.dumps([job]))
            turns = [
                [json.loads(release.run(_TIMER, f"{folder}/jobs", current=side))[0] for side in (0, 1)]
                for _ in range(1 + (job[-1] > 1))
            ]
            for side, results in zip(sides, zip(*turns, strict=True), strict=True):
                side.append(min(results))
    groups = {}
    for name, (_, kernel, kind, windows, mu, _), (before, old), (now, new) in zip(
        names, work, *sides, strict=True
    ):
        count = 1001 if kind == "sliding" else len(windows)
        groups.setdefault((name, kind, kernel), []).append(
            (1e6 * before / count, 1e6 * now / count, np.abs(np.subtract(old, new)).max() / mu)
        )
    rows = []
    for key, each in groups.items():
        before, now = (geometric_mean(figures[side] for figures in each) for side in (0, 1))
        rows.append([*key, before, now, before / now, max(figures[2] for figures in each)])
    header = [
        "filter",
        "workload",
        "kernel",
        f"{release.COMMIT} us",
        "now us",
        "times as fast",
        "largest change of F / mu",
    ]
    table("Mean microseconds a window, against the release", header, rows)


if __name__ == "__main__":
    main([kernel for kernel in ("python", "native") if kernel in sys.argv] or ("python", "native"))
