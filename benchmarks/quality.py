"""`make bench-quality`: six real sets with labelled events, through the commands and the detector.

Tune on the even files and score the odd ones, then the reverse, and pool the counts in raw samples.
Each set is first turned into 16-bit counts, as a sensor would give them.
The thresholds are tuned on the same files for the same merit. ARGS=--boards also runs each artifact on
MicroPython.
"""

import json
import sys
import tempfile
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from scipy import ndimage

import bandpath_rt
from bandpath.artifact.costs.instructions import cost_of
from bandpath.artifact.spec.settings import make_spec
from bandpath.artifact.stored import open_artifact
from bandpath.common.progress import tracked
from bandpath.learn.decoder import Decoder
from bandpath.learn.features import front
from bandpath.learn.features.table import Grid, channel_groups, filters_for, table_of
from bandpath.learn.metrics import Score, runs_of
from bandpath.learn.search import merit
from bandpath.learn.validate import score_of
from benchmarks import command, sets, table
from tools import boards
from tools.boards import heap

METHODS = ("bandpath", "threshold on one feature", "threshold on the learned y", "random forest")


def hysteresis(signal, high, low, shortest, join):
    """Return stretches above low that reach high, joined, and with the short ones dropped."""
    parts, count = ndimage.label(signal > low)
    runs = runs_of((np.bincount(parts, signal > high, count + 1) > 0)[parts] & (parts > 0))
    apart = runs[1:, 0] - runs[:-1, 1] > join
    runs = np.column_stack([runs[np.r_[True, apart], 0], runs[np.r_[apart, True], 1]]) if len(runs) else runs
    return runs[np.diff(runs)[:, 0] >= shortest]


def thresholded(signal_of, train, test, block, length, fixed=None):
    """Tune a hysteresis threshold on one dataset, and return its score on the other."""

    def scored(signals, dataset, settings):
        return dataset.scored([hysteresis(signal, *settings) * block for signal in signals])

    if fixed:
        return scored(list(map(signal_of, test.items)), test, fixed)
    signals = list(map(signal_of, train.items))
    truth = np.concatenate([item.blocks(block) for item in train.items])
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
    return scored(list(map(signal_of, test.items)), test, best)


def rivals(artifact, train, test):
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.metrics import roc_auc_score

    typical = train.event_length()
    block = max(1, round(typical / 16))
    views = list(product((1.0, 2.0, 4.0, 16.0, 128.0), (0, 1, 3, 8)))
    grid = Grid(block, filters_for(typical, None), channel_groups(train.axes), views)
    unrated = replace(
        train, items=[replace(i, recording=replace(i.recording, rate=None)) for i in train.items]
    )
    pool = table_of(unrated, grid, [item.blocks(block) for item in train.items])
    front_end = make_spec(pool.front_end | {"features": [{}]})

    def rows(item, features):
        sources = {
            each: front.source_of(front_end, each, item.values) for each in {f.source for f in features}
        }
        return (front.term_of(feature, sources[feature.source], 0).astype("f4") for feature in features)

    some = slice(None, None, len(pool.targets) // 4000 + 1)
    areas = np.array([roc_auc_score(pool.targets[some], row[some]) for row in pool.values]) - 0.5
    best = np.abs(areas).argmax()
    forest = RandomForestClassifier(10, max_depth=8, random_state=0).fit(
        pool.values.T, pool.targets, pool.weights
    )
    spec = artifact.spec

    def learned(item):
        return Decoder(replace(train, items=[item])).signals(spec)[0]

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


def on_boards(artifact, dataset):
    """Play the stretch that has the most events."""
    host, size = bandpath_rt.detector(artifact.data), max(150 * artifact.spec.block, 2500)

    def events(raw):
        return [event[:2] for event in host.process(raw) + host.flush()]

    stretches = (p.values[at : at + size] for p in dataset.items for at in range(0, len(p.marks), size))
    raw = max(stretches, key=lambda raw: len(events(raw)))
    expected = events(raw)
    runs = [boards.detect("M4F", kernel, artifact.data, raw) for kernel in ("python", "native")]
    same = all([event[:2] for event in run["events"]] == expected for run in runs)
    estimate = cost_of(artifact.spec, "micropython")
    least = heap.as_mpy(artifact.data, raw)
    return [
        least,
        artifact.heap.detector,
        runs[0]["mean"],
        estimate,
        runs[1]["mean"],
        f"{same} ({len(expected)})",
    ]


def as_counts(each, folder):
    """Write a set as whole numbers, with as many decimals as fit in 16 bits, and return the paths."""
    items = each.dataset().items
    values = np.concatenate([item.values for item in items])
    scale = 10 ** np.floor(np.log10(32767 / np.nanmax(np.abs(values)))) if (values % 1).any() else 1
    written = [folder / f"{each.name}_{path.name}" for path in each.paths]
    for path, item in zip(written, items, strict=True):
        rows = np.c_[np.round(front.filled(item.values) * scale), item.marks]
        np.savetxt(path, rows, "%d", ",", header=each.columns + ",label", comments="")
    return written


def measure(each, folder):
    name, paths = each.name, as_counts(each, folder)
    reading = ["--column", each.columns, "--labels", "label", "--rate", each.rate]
    totals, costs = [Score()] * len(METHODS), []
    for half, (train, test) in enumerate(sets.halves(each.dataset(paths))):
        _, seconds, peak = command("tune", *paths[half::2], *reading, "-o", folder / "model.toml")
        command("build", folder / "model.toml")
        artifact = open_artifact(folder / "model.bpd")
        printed = command("score", folder / "model.bpd", *paths[1 - half :: 2], *reading, "--json")[0]
        ours = score_of(artifact, test)
        assert json.loads(printed)["total"]["hits"] == ours.hits
        totals = [a + b for a, b in zip(totals, [ours, *rivals(artifact, train, test)], strict=True)]
        costs.append([name, len(artifact.spec.features), len(artifact.data), artifact.delay, seconds, peak])
        if "--boards" in sys.argv:
            costs[-1] += on_boards(artifact, test)
    return totals, costs


def main():
    with tempfile.TemporaryDirectory() as folder:
        results = {each.name: measure(each, Path(folder)) for each in tracked("sets", sets.ONE_CLASS)}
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
        saccades = sets.ONE_CLASS[3]
        human = saccades.dataset().scored(
            [item.truth.spans for item in saccades.dataset(labels="label_mn").items]
        )
        print(f"\nThe second coder of lund_saccades: {human.sample_f1:.3f}, {human.event_f1:.3f}")


if __name__ == "__main__":
    main()
