"""`make paper DATA=stocks.csv`: the paper's offline grid and online experiment, beside its own figures.

The file has a column of daily changes for each signal. The figures marked "paper" are quoted from Gómez,
Han and Lozano (2024), from their machine. Mosek was not run here.
"""

import sys
import time
import warnings
from itertools import product

import numpy as np

import bandpath
import bandpath_rt
from bandpath.common.progress import tracked
from bandpath.miqp.filters import moving_average
from benchmarks import table
from tools.paper_arcs import ARCS, SETTINGS, arc_count
from tools.shared_data import STOCKS, epochs, standardised

MUS = (0.001, 0.005, 0.01, 0.02, 0.05, 0.1)
LENGTHS = (25, 50, 100, 200, 300, 500)

# The paper's tables, by minimum run. At n = 200, for each setting:
BUILD_SECONDS = {
    0: (7, 12, 23, 44, 79, 55, 104, 248, 524, 1026),
    5: (5, 8, 12, 19, 35, 20, 26, 54, 93, 214),
    10: (7, 8, 10, 12, 21, 13, 15, 23, 39, 84),
}
MOSEK_SECONDS = {
    0: (47, 421, 457, 474, 351, 18, 280, 511, 471, 408),
    5: (136, 367, 364, 319, 304, 92, 194, 386, 327, 304),
    10: (125, 331, 325, 289, 303, 145, 348, 322, 287, 285),
}
# For each length, over all settings: (Mosek's seconds, its share solved, the diagram's seconds, its share).
BY_LENGTH = {
    0: ((0, 100, 1, 100), (1, 100, 2, 100), (136, 96, 24, 100),
        (344, 85, 212, 100), (399, 82, 461, 93), (502, 75, 601, 65)),
    5: ((0, 100, 0, 100), (1, 100, 1, 100), (89, 97, 4, 100),
        (279, 88, 49, 100), (340, 84, 87, 100), (365, 82, 459, 94)),
    10: ((0, 100, 0, 100), (0, 100, 1, 100), (31, 100, 2, 100),
         (276, 88, 23, 100), (325, 84, 44, 100), (331, 84, 259, 100)),
}  # fmt: skip
ONLINE_MILLISECONDS = (1, 2, 4, 6, 13, 7, 16, 35, 79, 185)


def timed(function, *arguments, **named):
    start = time.perf_counter()
    return function(*arguments, **named), time.perf_counter() - start


def offline(signals):
    """Solve all 5,400 instances, and check one of every signal's mus with the exact solver."""
    by_setting, by_length = [], {}
    for min_run, place in tracked("offline grid", list(product(ARCS, range(len(SETTINGS))))):
        k, lam = SETTINGS[place]
        settings = {"filter": "moving-average", "k": k, "lam": lam, "anchor_start": True, "min_run": min_run}
        artifact, building = timed(bandpath.build, **settings, window=max(LENGTHS))
        solver = bandpath_rt.load(artifact)
        for n in LENGTHS:
            Q, times, optimal = moving_average([1] * k, lam, True).matrix(n), [], []
            for (column, signal), (turn, mu) in product(enumerate(signals), enumerate(MUS)):
                y = epochs(signal, n)
                result, seconds = timed(solver.solve, y, mu)
                times.append(seconds)
                if turn == (column + place) % len(MUS):
                    exact = bandpath.solve_miqo(Q, mu / 2, -y, "exact", min_run=min_run)
                    optimal.append(result.objective - 2 * exact.objective - y @ y <= 1e-3 * mu)
            by_length.setdefault((min_run, n), []).append((building, np.mean(times), np.mean(optimal)))
            if n == 200:
                arcs, theirs = arc_count(k, lam, min_run), ARCS[min_run][place]
                row = [min_run, k, lam, arcs, theirs, f"{arcs / theirs - 1:+.2%}"]
                row += [building, BUILD_SECONDS[min_run][place]]
                by_setting.append([*row, 1e3 * np.mean(times), MOSEK_SECONDS[min_run][place]])
    header = [
        "min run",
        "k",
        "lam",
        "arcs",
        "paper",
        "difference",
        "build s",
        "paper",
        "solve ms",
        "Mosek s (paper)",
    ]
    table("Offline, n = 200", header, by_setting)
    rows = []
    for (min_run, n), runs in by_length.items():
        building, solving, optimal = np.mean(runs, 0)
        mosek, mosek_share, theirs, their_share = BY_LENGTH[min_run][LENGTHS.index(n)]
        ours = [building, 1e3 * solving, f"{optimal:.0%}"]
        rows.append([min_run, n, *ours, theirs, f"{their_share}%", mosek, f"{mosek_share}%"])
    header = [
        "min run",
        "n",
        "build s",
        "solve ms",
        "optimal (1 in 6 checked)",
        "build s (paper)",
        "solved (paper)",
    ]
    table("Offline, means of 300 instances", [*header, "Mosek s (paper)", "solved (paper)"], rows)


def online(signals):
    rows = []
    for (k, lam), theirs in zip(tracked("online", SETTINGS), ONLINE_MILLISECONDS, strict=True):
        solver = bandpath_rt.load(bandpath.build(filter="moving-average", k=k, lam=lam, anchor_start=True))
        afresh, sliding = [], []
        for y, mu in product(map(standardised, signals), MUS):
            windows = np.lib.stride_tricks.sliding_window_view(y, 200)
            afresh.append(timed(list, map(solver.solve, windows, [mu] * len(windows)))[1] / len(windows))
            sliding.append(timed(list, map(solver.sliding(mu).push, y.tolist()))[1] / len(windows))
        rows.append([k, lam, len(windows), 1e3 * np.mean(afresh), 1e3 * np.mean(sliding), theirs])
    header = ["k", "lam", "windows", "ms a window", "sliding", "paper"]
    table(f"Online, on the {solver.kernel} kernel, over all signals and mus", header, rows)


def main(path):
    if not path:
        sys.exit("error: name the paper's signals, as in: make paper DATA=stocks.csv")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of the gaps at weekends
            signals = bandpath.read_recording(path, STOCKS).T
        if signals.shape[1] < max(LENGTHS) or not np.isfinite(signals).all():
            raise ValueError(f"{path} needs {max(LENGTHS)} rows or more, with no value missing")
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")
    print(__doc__.split("\n\n")[1].partition(". ")[2])
    offline(signals)
    online(signals)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "")
