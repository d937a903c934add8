"""`make bench`, first part: windows and the detector against the latest release, timed in one run."""

import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from scipy import sparse

from bandpath.progress import tracked
from benchmarks import table
from benchmarks.signals import cut, signals
from tools import promise, release

AVERAGES = [
    {"filter": "moving-average", "k": k, "lam": lam} for k, lam in ((2, 0.25), (2, 1), (2, 5), (3, 1), (3, 5))
]
TREND = {"k": 2, "lam": 100}
# Each side runs this in a process of its own. For each line of input, it solves that window of the job.
_WORKER = """
import pickle, sys, time, types, warnings
from array import array
import bandpath, bandpath_rt
warnings.simplefilter("ignore")
def prepared(settings, kernel, kind, windows, mu):
    if kind == "pulses":
        return lambda d: bandpath.solve_miqo(settings, mu, d, "exact"), windows
    solver = bandpath_rt.load(bandpath.build(**settings), kernel)
    if kind == "detector":
        detector = bandpath_rt.detector(bandpath.build(**settings), kernel)
        def play(buffers):
            found = sum(len(detector.process(buffer)) for buffer in buffers) + len(detector.flush())
            return types.SimpleNamespace(objective=found)
        return play, [[array("h", part) for part in windows[0]]]
    if kind == "sliding":
        return lambda y: list(map(solver.sliding(mu).push, y))[-1], windows
    return lambda y: solver.solve(y, mu), [array("f", y) for y in windows]
jobs, current = pickle.load(open(sys.argv[1], "rb")), None
for line in sys.stdin:
    job, window, repeats = map(int, line.split())
    if job != current:
        current, (solve, inputs) = job, prepared(*jobs[job])
    y, times = inputs[window], []
    for _ in range(repeats):
        start = time.perf_counter()
        result = solve(y)
        times.append(time.perf_counter() - start)
    print(min(times), result.objective, flush=True)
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
    series, activity, dense, raw = signals()
    online = [window for y in series for window in cut(y, 341)]
    workloads = {
        "wearable": (cut(activity, 200), 150.0),
        "dense": (dense, 0.001),
        "online": (online, 0.001),
    }
    workloads["sliding"] = [series[0][:1200].tolist()], 0.001
    for kernel in kernels:
        rounds = 3 if kernel == "python" else 20
        for name, (windows, mu) in workloads.items():
            yield from (("moving averages", (each, kernel, name, windows, mu), rounds) for each in AVERAGES)
            yield "default", ({}, kernel, name, windows, mu), rounds
        buffers = raw[: len(raw) // 50 * 50].astype(int).reshape(-1, 150).tolist()
        for name in ("motion", "no clip", "k = 2", "features"):
            yield name, (promise.DETECTORS[name], kernel, "detector", [buffers], 1), 20
    if "--no-hard" not in sys.argv:
        for kernel in kernels:
            windows = workloads["wearable"][0][:: 23 if kernel == "python" else 3]
            yield (
                "second differences, lam = 100",
                ({**TREND, "paths": 9}, kernel, "wearable", windows, 150.0),
                1,
            )
        Q, ds = pulses()
        yield 'overlapping pulses, method="exact"', (Q, "numpy", "pulses", ds, 0.15), 2


def timed(workers, number, count, rounds):
    """Return each side's mean seconds, and the largest difference between their objectives.

    The sides take turns at every window, on one core, so that both meet the same disturbances.
    """
    answers = np.zeros((rounds, count, 2, 2))
    for turn, window, side in np.ndindex(answers.shape[:3]):
        print(number, window, 1 if rounds < 3 else 3, file=workers[side].stdin, flush=True)
        answers[turn, window, side] = list(map(float, workers[side].stdout.readline().split()))
    return *answers[..., 0].min(0).mean(0), np.abs(np.diff(answers[..., 1])).max()


def main(kernels=("python", "native")):
    names, work, rounds = zip(*jobs(kernels), strict=True)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    groups = {}
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(pickle.dumps(work))
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        with (
            subprocess.Popen(release.command(release.LATEST, _WORKER, file.name), **pipes) as old,
            subprocess.Popen(release.command(None, _WORKER, file.name), **pipes) as new,
        ):
            for number in tracked("timing", range(len(work))):
                _, kernel, kind, windows, mu = work[number]
                before, now, change = timed((old, new), number, len(windows), rounds[number])
                unit = 1e6 / (1001 if kind == "sliding" else 1)
                groups.setdefault((names[number], kind, kernel), []).append(
                    (unit * before, unit * now, change / mu)
                )
    rows = []
    for key, each in groups.items():
        before, now = (geometric_mean(figures[side] for figures in each) for side in (0, 1))
        rows.append([*key, before, now, before / now, max(figures[2] for figures in each)])
    header = [
        "filter",
        "workload",
        "kernel",
        f"{release.LATEST} us",
        "now us",
        "times as fast",
        "largest change of F / mu",
    ]
    table("Mean microseconds a window, or for a detector's recording, against the release", header, rows)


if __name__ == "__main__":
    main([kernel for kernel in ("python", "native") if kernel in sys.argv] or ("python", "native"))
