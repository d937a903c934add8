"""`make bench-quality`: six real sets with labelled events, through the commands and the detector.

Tune on the even files and score the odd ones, then the reverse, and pool the counts in raw samples.
Each set is first turned into 16-bit counts, as a sensor would give them.
The thresholds are tuned on the same files for the same merit. ARGS=--boards also runs each artifact on
MicroPython, and ARGS=--growth tunes on ten times the data.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from scipy import ndimage

import bandpath
import bandpath_rt
from bandpath.artifact.stored import open_artifact
from bandpath.detection import preprocess
from bandpath.progress import tracked
from bandpath.tuning import front
from bandpath.tuning.budget import cost_of
from bandpath.tuning.candidates import candidates
from bandpath.tuning.decisions import merit
from bandpath.tuning.labelled import event_lengths, load_labelled
from bandpath.tuning.scores import Score, compared, runs_of
from benchmarks import table
from tools import boards, shared_data
from tools.boards import heap

SETS = {
    "daphnet_freeze": ("ankle_fwd,ankle_vert,ankle_lat", 64),
    "gait_swing": ("acc_x,acc_y,acc_z,gyr_x,gyr_y,gyr_z", 100),
    "ludb_qrs": ("ii", 500),
    "lund_saccades": ("x,y", 500),
    "myo_fist": (",".join(f"emg{i}" for i in range(1, 9)), 200),
    "occupancy": ("temperature,humidity,light,co2", 1 / 60),
}
METHODS = ("bandpath", "threshold on one feature", "threshold on the learned y", "random forest")


def command(*arguments):
    """Return what it prints, its seconds and its peak MB, which Linux counts as at least this process's."""
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "bandpath", *map(str, arguments)], stdout=subprocess.PIPE, text=True
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return output, time.perf_counter() - start, usage.ru_maxrss / 1024


def hysteresis(signal, high, low, shortest, join):
    """Return stretches above low that reach high, joined, and with the short ones dropped."""
    parts, count = ndimage.label(signal > low)
    runs = runs_of((np.bincount(parts, signal > high, count + 1) > 0)[parts] & (parts > 0))
    apart = runs[1:, 0] - runs[:-1, 1] > join
    runs = np.column_stack([runs[np.r_[True, apart], 0], runs[np.r_[apart, True], 1]]) if len(runs) else runs
    return runs[np.diff(runs)[:, 0] >= shortest]


def thresholded(signal_of, train, test, block, length, fixed=None):
    """Tune a hysteresis threshold on one list of recordings, and return its score on the other."""

    def scored(signals, pieces, settings):
        spans = [hysteresis(signal, *settings) * block for signal in signals]
        return sum(
            (compared(found, runs_of(p.truth), len(p.truth)) for found, p in zip(spans, pieces, strict=True)),
            Score(),
        )

    if fixed:
        return scored(list(map(signal_of, test)), test, fixed)
    signals, truth = list(map(signal_of, train)), np.concatenate([piece.blocks(block) for piece in train])
    values = np.concatenate(signals)
    levels = np.unique(np.quantile(values, 1 - np.minimum(truth.mean() * np.geomspace(0.3, 2.5, 14), 0.99)))
    pairs = [(high, low) for high in levels for low in levels if low <= high]
    best = (*pairs[0], 0, 0)
    for _ in range(2):
        best = max(
            ((*pair, *best[2:]) for pair in pairs), key=lambda each: merit(scored(signals, train, each))
        )
        lengths = product(
            (0, length / 8, length / 4, length / 2, 3 * length / 4),
            (0, length / 8, length / 4, length / 2, length),
        )
        best = max(
            ((*best[:2], *pair) for pair in lengths), key=lambda each: merit(scored(signals, train, each))
        )
    return scored(list(map(signal_of, test)), test, best)


def rivals(artifact, train, test):
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.metrics import roc_auc_score

    typical = np.median(event_lengths(train))
    block = max(1, round(typical / 16))
    pool = candidates(train, block, typical / block, 4096, None)

    def rows(piece, features):
        values, blocks, averages = (front.filled(piece.values) - pool.offset) * pool.gains, {}, {}
        for feature in features:
            if (
                filter := (
                    feature.measure,
                    feature.octave,
                    feature.difference,
                    feature.highpass,
                    feature.bandpass,
                )
            ) not in blocks:
                blocks[filter] = front.channel_blocks(values, feature, block, None)
            if (key := (feature.source, feature.smooth)) not in averages:
                averages[key] = front.averaged(
                    front.measured(front.summed(blocks[filter], feature), feature), feature.smooth
                )
            yield front.ahead_of(averages[key], np.arange(len(values) // block), feature.ahead).astype("f4")

    some = slice(None, None, len(pool.truth) // 4000 + 1)
    areas = np.array([roc_auc_score(pool.truth[some], row[some]) for row in pool.table]) - 0.5
    best = np.abs(areas).argmax()
    forest = RandomForestClassifier(10, max_depth=8, random_state=0).fit(
        pool.table.T, pool.truth, pool.counts
    )
    spec = artifact.spec

    def learned(piece):
        if not spec.features:
            return preprocess(piece.recording, spec, spec.mu)[1]
        return np.maximum(front.weighted_sum(spec, piece.values) * spec.scale - spec.level, -1e9)

    return [
        thresholded(
            lambda piece: np.sign(areas[best]) * next(rows(piece, [pool.features[best]])),
            train,
            test,
            block,
            typical / block,
        ),
        thresholded(learned, train, test, spec.block, typical / spec.block),
        thresholded(
            lambda piece: forest.predict_proba(np.array(list(rows(piece, pool.features))).T)[:, 1],
            train,
            test,
            block,
            typical / block,
            # A forest is too sure of its own training files to be tuned on them: that costs it 0.09.
            fixed=(0.6, 0.4, typical / block / 4, typical / block / 4),
        ),
    ]


def on_boards(artifact, pieces):
    """Play the stretch that has the most events."""
    host, size = bandpath_rt.detector(artifact.data), max(150 * artifact.spec.block, 2500)

    def events(raw):
        return [event[:2] for event in host.process(raw) + host.flush()]

    stretches = (p.values[at : at + size] for p in pieces for at in range(0, len(p.truth), size))
    raw = max(stretches, key=lambda raw: len(events(raw)))
    expected = events(raw)
    runs = [boards.detect("M4F", kernel, artifact.data, raw) for kernel in ("python", "native")]
    same = all([event[:2] for event in run["events"]] == expected for run in runs)
    estimate = cost_of(artifact.spec)
    least = heap.as_mpy(artifact.data, raw)
    return [
        least,
        artifact.needs.detector,
        runs[0]["mean"],
        estimate,
        runs[1]["mean"],
        f"{same} ({len(expected)})",
    ]


def as_counts(name, folder):
    """Write a set as whole numbers, with as many decimals as fit in 16 bits, and return the paths."""
    columns, _ = SETS[name]
    paths = sorted((shared_data.DATA / "labelled" / name).glob("*.csv"))
    pieces = load_labelled(paths, ["label"], None, {"column": columns})
    values = np.concatenate([piece.values for piece in pieces])
    scale = 10 ** np.floor(np.log10(32767 / np.nanmax(np.abs(values)))) if (values % 1).any() else 1
    written = [folder / f"{name}_{path.name}" for path in paths]
    for path, piece in zip(written, pieces, strict=True):
        rows = np.c_[np.round(front.filled(piece.values) * scale), piece.truth]
        np.savetxt(path, rows, "%d", ",", header=columns + ",label", comments="")
    return written


def measure(name, folder):
    columns, rate = SETS[name]
    paths = as_counts(name, folder)
    reading = ["--column", columns, "--labels", "label", "--rate", rate]
    pieces = load_labelled(paths, ["label"], rate, {"column": columns})
    totals, costs = [Score()] * len(METHODS), []
    for half in (0, 1):
        _, seconds, peak = command("tune", *paths[half::2], *reading, "-o", folder / "model.toml")
        command("build", folder / "model.toml")
        artifact, test = open_artifact(folder / "model.bpd"), pieces[1 - half :: 2]
        printed = json.loads(
            command("score", folder / "model.bpd", *paths[1 - half :: 2], *reading, "--json")[0]
        )["total"]
        ours = bandpath.score(
            artifact.data, [piece.values for piece in test], [piece.truth for piece in test], rate
        )
        assert printed == ours.report()
        totals = [
            a + b for a, b in zip(totals, [ours, *rivals(artifact, pieces[half::2], test)], strict=True)
        ]
        costs.append([name, len(artifact.spec.features), len(artifact.data), artifact.delay, seconds, peak])
        if "--boards" in sys.argv:
            costs[-1] += on_boards(artifact, test)
    return totals, costs


def growth(folder):
    paths, rows = sorted((shared_data.DATA / "labelled/ludb_qrs").glob("*.csv")), []
    for times in (1, 10):
        rows.append(
            [
                len(paths) * times,
                *command(
                    "tune", *paths * times, "--column", "ii", "--labels", "label", "-o", folder / "model.toml"
                )[1:],
            ]
        )
    table("Tuning on more data", ["files of ludb_qrs", "seconds", "peak MB"], rows)


def main():
    if not (shared_data.DATA / "labelled").is_dir():
        sys.exit("this needs the labelled sets: docs/performance.md says where they can be had")
    with tempfile.TemporaryDirectory() as folder:
        results = {name: measure(name, Path(folder)) for name in tracked("sets", SETS)}
        figures = {
            name: [(score.sample_f1, score.event_f1) for score in scores]
            for name, (scores, _) in results.items()
        }
        figures["mean"] = np.mean(list(figures.values()), 0)
        table(
            "Sample F1, event F1",
            ["set", *METHODS],
            [[name, *(f"{a:.3f}, {b:.3f}" for a, b in row)] for name, row in figures.items()],
        )
        header = ["set", "features", "bytes", "delay", "tuning s", "tuning MB"]
        header += ["least heap", "planned", "M4F Python", "estimated", "M4F native", "the host's events"] * (
            "--boards" in sys.argv
        )
        rows = [row for _, costs in results.values() for row in costs]
        table("Each artifact", header, rows)
        for kernel in ("M4F Python", "M4F native") if "--boards" in sys.argv else ():
            print(
                f"Geometric mean, {kernel}: {geometric_mean(row[header.index(kernel)] for row in rows):,.0f}"
            )
        coders = [
            load_labelled(
                sorted((shared_data.DATA / "labelled/lund_saccades").glob("*.csv")),
                [coder],
                None,
                {"column": "x"},
            )
            for coder in ("label_mn", "label")
        ]
        human = sum(
            (
                compared(runs_of(a.truth), runs_of(b.truth), len(a.truth))
                for a, b in zip(*coders, strict=True)
            ),
            Score(),
        )
        print(f"\nThe second coder of lund_saccades: {human.sample_f1:.3f}, {human.event_f1:.3f}")
        if "--growth" in sys.argv:
            growth(Path(folder))


if __name__ == "__main__":
    main()
