"""`make bench-long`: ten million streamed samples, a day's recording, and large matrices."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import bandpath
from bandpath.demo import RECORDING
from benchmarks import table
from tools import boards

MOTION = np.linalg.norm(bandpath.read_recording(RECORDING, "wx,wy,wz"), axis=1)
PERIOD = 10_000
# Each run has a process of its own, which prints its seconds and how far its peak memory rose.
_MEASURE = """
import time
def peak():
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 1024
{setup}
before, start = peak(), time.perf_counter()
try:
    {work}
finally:
    print(time.perf_counter() - start, peak() - before)
"""
_MATRIX = """
import numpy as np, bandpath
from scipy import sparse
def solve(n, method):
    random = np.random.default_rng(0)
    upper = sparse.diags([random.uniform(-1, 1, n - j) for j in (1, 2)], [1, 2])
    Q = upper + upper.T + 4.5 * sparse.eye(n)
    bandpath.solve_miqo(Q, random.uniform(0, 0.4, n), random.normal(size=n), method)
solve(5, "diagram"), solve(5, "exact")
"""


def cost(setup, work):
    command = [sys.executable, "-c", _MEASURE.format(setup=setup, work=work)]
    return map(float, subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()[-2:])


def signal(n):
    """The demo's exercise once in every 10,000 samples, in noise, on a level of 2,000."""
    motion = np.resize(np.pad(MOTION, (2000, PERIOD - 2000 - len(MOTION))), n)
    return 2000 + motion + np.random.default_rng(0).normal(0, 0.3, n)


def ten_million():
    rows, rounds = [], 1000
    files = {"a.bpd": bandpath.build(mu=1, baseline=200, min_run=5), "y.f32": signal(PERIOD)}
    for kernel in ("python", "native"):
        job = {"kernel": kernel, "axes": 1, "rounds": rounds}
        turns = boards.run_job("UNIX32", "events", job, files, kernel == "native", heap="100k", timeout=3600)
        spans = [
            (np.array(each["events"])[:, :2] - turn * PERIOD).tolist() for turn, each in enumerate(turns)
        ]
        heaps = [each["heap"] for each in turns[:-1]]
        same = sum(each == spans[1] for each in spans[1:])
        rows.append(
            [
                kernel,
                rounds * PERIOD,
                len(spans[1]),
                f"{same}/{rounds - 1}",
                max(heaps[:100]),
                max(heaps[-100:]),
            ]
        )
    header = [
        "kernel",
        "samples",
        "events a round",
        "rounds equal to the second",
        "most heap, first tenth",
        "last tenth",
    ]
    table("A stream on 32-bit single-precision MicroPython", header, rows)


def scaling():
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        artifact, data = Path(scratch, "a.bpd"), Path(scratch, "day.csv")
        artifact.write_bytes(bandpath.build(mu=1, level=2000, min_run=5))
        for n in (432_000, 4_320_000):
            columns = np.column_stack([np.arange(n) / 50, signal(n)])
            np.savetxt(data, columns, "%.2f", ",", header="time_s,y", comments="")
            work = f"main(['solve', {str(artifact)!r}, {str(data)!r}])"
            rows.append(["bandpath solve, from CSV", n, *cost("from bandpath.cli import main", work)])
    for method in ("diagram", "exact"):
        for n in (1000, 10_000):
            rows.append([f"solve_miqo, k = 2, {method}", n, *cost(_MATRIX, f"solve({n}, {method!r})")])
    table("Growth with length", ["", "n", "seconds", "MB"], rows)


if __name__ == "__main__":
    scaling()
    if boards.absent(*boards.NEEDS["UNIX32"]):
        sys.exit("32-bit MicroPython is not set up, so the long stream is left out")
    ten_million()
