"""`make bench`: each kernel against the paper's full sweep, in one run. ARGS=--plot redraws the picture."""

import sys
from array import array
from statistics import geometric_mean

import numpy as np

import bandpath
import bandpath_rt
from bandpath.common.progress import tracked
from bandpath.miqp.filters import difference, moving_average
from benchmarks import dense as busy
from benchmarks import emulated, scip, seconds, table
from benchmarks.baseline import FullSweep
from benchmarks.signals import cut, signals
from tools import boards

SETTINGS = [(2, 0.25), (2, 1), (2, 5), (3, 1), (3, 5)]
DEFAULT = (1, 2)  # first differences; it is not part of the means


def push_all(source, samples):
    push = source.push
    for sample in samples:
        push(sample)


def build(k, lam, **more):
    return bandpath.build(
        filter="difference" if (k, lam) == DEFAULT else "moving-average", k=k, lam=lam, **more
    )


def matrix(k, lam, n=200):
    filter = difference(k, lam) if (k, lam) == DEFAULT else moving_average([1] * k, lam)
    return filter.matrix(n).sparse().toarray()


def kernels():
    fastest = bandpath_rt.load(bandpath.build()).kernel
    if fastest == "python":
        print("The C kernel is not installed, so it is left out.")
    return sorted({"python", fastest}, reverse=True)


def compare(workloads, series):
    """Print the main table, and return {(kernel, workload): the ratio for each setting}."""
    rows, ratios = [], {}
    for k, lam in tracked("windows", [*SETTINGS, DEFAULT]):
        Q, artifact = matrix(k, lam), build(k, lam)
        baseline = FullSweep(Q, k)
        for name, (windows, mu) in workloads.items():
            windows = [np.array(y, "f4").astype(float) for y in windows]
            # The baseline's work does not depend on the data, so a few windows time it.
            theirs = np.mean([seconds(baseline.solve, y, mu) for y in windows[:5]])
            values = [value(Q, y, mu, np.array(baseline.solve(y, mu)[1], bool)) for y in windows]
            for kernel in kernels():
                solver, inputs = bandpath_rt.load(artifact, kernel), [array("f", y) for y in windows]
                times = np.array([seconds(solver.solve, y, mu) for y in inputs])
                found = np.array(
                    [(solver.solve(y, mu).objective, solver._kernel.visited / 200) for y in inputs]
                )
                gaps = (found[:, 0] - values) / mu
                agree = " / ".join(str(each.sum()) for each in (abs(gaps) <= 1e-3, gaps < -1e-3, gaps > 1e-3))
                micro = [1e6 * each for each in (theirs, np.median(times), times.max())]
                rows.append(
                    [k, lam, name, kernel, *micro, theirs / times.mean(), found[:, 1].mean() or "", agree]
                )
                ratios.setdefault((kernel, name), []).append(theirs / times.mean())
                if name == "online" and kernel == "native":
                    total = sum(
                        seconds(lambda y=y, s=solver, mu=mu: push_all(s.sliding(mu), y)) for y in series
                    )
                    each = total / sum(len(y) - 199 for y in series)
                    rows.append(
                        [
                            k,
                            lam,
                            "sliding",
                            kernel,
                            micro[0],
                            f"mean {1e6 * each:.2f}",
                            "",
                            theirs / each,
                            "",
                            "",
                        ]
                    )
                    ratios.setdefault((kernel, "sliding"), []).append(theirs / each)
    header = ["k", "lam", "workload", "kernel", "baseline us", "median us", "worst us", "ratio of means"]
    table(
        "Windows of 200 (k = 1 is the default filter)",
        [*header, "survivors a layer", "equal / better / worse"],
        rows,
    )
    ratios = {key: each[: len(SETTINGS)] for key, each in ratios.items()}
    rows = [[*key, geometric_mean(each), min(each)] for key, each in sorted(ratios.items())]
    table(
        "Ratios to the baseline, over the five moving averages",
        ["kernel", "workload", "geometric mean", "worst"],
        rows,
    )
    return ratios


def value(Q, y, mu, on):
    return y @ y - y[on] @ np.linalg.solve(Q[np.ix_(on, on)], y[on]) + mu * on.sum()


def builds_lengths_and_streams(activity):
    rows = [[k, lam, seconds(build, k, lam), len(build(k, lam))] for k, lam in [*SETTINGS, DEFAULT]]
    table("Builds", ["k", "lam", "seconds", "bytes"], rows)
    rows, y = [], np.resize(activity, 20_000)
    for (k, lam), kernel in ((setting, kernel) for setting in (DEFAULT, (2, 1)) for kernel in kernels()):
        solver, row = bandpath_rt.load(build(k, lam), kernel, len(y)), [k, lam, kernel]
        for n in (200, 2000, 20_000):
            row.append(
                1e9
                * sum(seconds(solver.solve, array("f", part), 150.0) for part in y.reshape(-1, n))
                / len(y)
            )
        rows.append([*row, 1e9 * seconds(push_all, solver.stream(150), y.tolist()) / len(y)])
    header = ["k", "lam", "kernel", "n = 200", "n = 2,000", "n = 20,000", "streamed"]
    table("Nanoseconds a sample, for the same 20,000 wearable samples", header, rows)
    solver, windows = (
        bandpath_rt.load(build(3, 5)),
        np.resize(np.random.default_rng(0).normal(0, 2, 10**5), (500, 200)),
    )
    one, two = (seconds(solver.solve_many, windows, 1, threads) for threads in (1, 2))
    print(f"\nA batch of dense windows at k = 3, lam = 5 runs {one / two:.2f} times as fast on two threads.")


def plot(ratios, path):
    from bandpath.common import plots

    figure = plots.new_figure(8, 3.4)
    axes, keys = figure.subplots(), sorted(ratios)
    for row, key in enumerate(keys):
        colour = plots.ESTIMATE if key[0] == "native" else plots.EVENT
        axes.plot(ratios[key], [row] * len(SETTINGS), "o", color=colour, alpha=0.35)
        axes.plot(
            mean := geometric_mean(ratios[key]), row, "|", color=colour, markersize=18, markeredgewidth=3
        )
        axes.annotate(
            f"{mean:,.0f}x" if mean > 20 else f"{mean:.1f}x", (mean, row - 0.36), ha="center", fontsize=8
        )
    axes.axvline(1, color=plots.SIGNAL, linewidth=1)
    axes.set_yticks(
        range(len(keys)), [f"{'C' if kernel == 'native' else 'Python'}, {name}" for kernel, name in keys]
    )
    axes.set(
        xscale="log",
        ylim=(len(keys) - 0.5, -0.8),
        xlabel="speed, as a ratio to the paper's full sweep in NumPy",
    )
    axes.set_title("Each of five settings, and their geometric mean", loc="left")
    plots.save(figure, path)


def main():
    series, activity, dense, _ = signals()
    online = [window for y in series for window in cut(y, 341)]
    workloads = {"online": (online, 0.001), "wearable": (cut(activity, 200), 150.0), "dense": (dense, 0.001)}
    ratios = compare(workloads, [y.tolist() for y in series])
    if "--plot" in sys.argv:
        plot(ratios, boards.ROOT / "docs/speed.png")
    busy.report(dense)
    builds_lengths_and_streams(activity)
    emulated.report(workloads["wearable"][0])
    scip.report(
        {
            "dense": (dense[0], 0.001),
            "wearable": (workloads["wearable"][0][30 % len(cut(activity, 200))], 150),
        }
    )


if __name__ == "__main__":
    main()
