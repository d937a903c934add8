"""`make bench-first`: triggers on three real sets with marked onsets, and tuning with no labels on five.

Triggers are tuned on the even files and scored on the odd ones, then the reverse. A firing counts when
`process`
returns it, a sample at a time. With no labels, each of a set's first six files is tuned alone.
"""

import sys
import time
import warnings
from itertools import product

import numpy as np
from scipy.signal import lfilter

import bandpath
import bandpath_rt
from bandpath.progress import tracked
from bandpath.tuning.api import completed, total
from bandpath.tuning.budget import Budget
from bandpath.tuning.firings import compared_with_onsets
from bandpath.tuning.labelled import load_labelled
from bandpath.tuning.scores import compared
from bandpath.tuning.triggers import learn_trigger
from bandpath.tuning.unlabelled import tune_unlabelled
from benchmarks import table
from benchmarks.quality import SETS
from tools import boards, shared_data

# The columns, and the samples within which to fire.
ONSETS = {"foot_contacts": ("ax,ay,az,gx,gy,gz", 8), "qrs_onsets": ("ii", 20), "quakes": ("z", 20)}


def pieces_of(folder, columns, most=None):
    paths = sorted((shared_data.DATA / folder).glob("*.csv"))[:most]
    return load_labelled(paths, ["label"], None, {"column": columns})


def judged(firings, piece, allowed):
    return compared_with_onsets(firings, piece.spans()[:, 0], allowed, len(piece.truth), None)


def crossings(signal, threshold, hold_off):
    firings = []
    for rise in np.flatnonzero(np.diff((signal > threshold).astype(int), prepend=0) > 0).tolist():
        if not firings or rise > firings[-1] + hold_off:
            firings.append(rise)
    return firings


def by_hand(signals, train, test, allowed):
    """Choose the best of some signals, with its threshold and hold-off, and return its score on
    the others.
    """
    gaps = np.concatenate([np.diff(piece.spans()[:, 0]) for piece in train])
    gap = np.quantile(gaps, 0.1) if len(gaps) else len(train[0].truth)
    tried = []
    for signal in signals:
        values = [signal(piece.values) for piece in train]
        thresholds = np.quantile(np.concatenate(values), 1 - np.geomspace(0.002, 0.3, 12))
        for threshold, hold_off in product(thresholds, (gap / 4, gap / 2, 3 * gap / 4)):
            pairs = zip(values, train, strict=True)
            score = total(
                [judged(crossings(each, threshold, hold_off), piece, allowed) for each, piece in pairs]
            )
            tried.append((score.event_f1, signal, threshold, hold_off))
    _, signal, threshold, hold_off = max(tried, key=lambda each: each[0])
    return [judged(crossings(signal(piece.values), threshold, hold_off), piece, allowed) for piece in test]


def thresholds_for(axes):
    """A channel either way, and the size of its change."""
    for axis in range(axes):
        yield lambda values, axis=axis: values[:, axis]
        yield lambda values, axis=axis: -values[:, axis]
        yield lambda values, axis=axis: np.abs(np.diff(values[:, axis], prepend=values[0, axis]))


def ratios_for(axes, allowed):
    """STA/LTA: a short average of the squared change over a long one."""

    def average(values, length):
        return lfilter([1], [1, 1 / length - 1], values) / lfilter(
            [1], [1, 1 / length - 1], np.ones(len(values))
        )

    def ratio(values, axis, short, long):
        energy = np.diff(values[:, axis], prepend=values[0, axis]) ** 2
        return average(energy, short) / (average(energy, long) + 1e-30)

    for axis, short, long in product(range(axes), (allowed / 4, allowed), (5 * allowed, 25 * allowed)):
        yield lambda values, settings=(axis, short, long): ratio(values, *settings)


def trigger_row(name):
    columns, allowed = ONSETS[name]
    pieces = pieces_of(f"onsets/{name}", columns)
    axes, ours, plain, classic = pieces[0].values.shape[1], [], [], []
    for half in (0, 1):
        train, test = pieces[half::2], pieces[1 - half :: 2]
        artifact = bandpath.build(**learn_trigger(train, {"trigger": allowed}, Budget()))
        detector = bandpath_rt.detector(artifact)
        for piece in test:
            ours.append(
                judged(
                    [i for i, row in enumerate(piece.values.tolist()) if detector.process(row)],
                    piece,
                    allowed,
                )
            )
            detector.flush()
        plain += by_hand(thresholds_for(axes), train, test, allowed)
        classic += by_hand(ratios_for(axes, allowed), train, test, allowed)
    raw = test[0].values[:1500].astype("f4")
    runs = [boards.detect("M4F", kernel, artifact, raw, kind="f") for kernel in ("python", "native")]
    expected = [event[:2] for event in detector.process(raw)]
    same = all([event[:2] for event in run["events"]] == expected for run in runs)
    report = total(ours).report()
    scores = [total(each).event_f1 for each in (ours, plain, classic)]
    return [
        name,
        *scores,
        report["median_delay"],
        report["worst_delay"],
        *(run["mean"] for run in runs),
        str(same),
    ]


def unlabelled_row(name):
    scores = []
    for piece in pieces_of(f"labelled/{name}", SETS[name][0], 6):
        offer = tune_unlabelled([piece.recording], completed({}, [piece.recording]), Budget())
        each = [
            compared(choice.events[0], piece.spans(), len(piece.truth)).event_f1 for choice in offer.choices
        ]
        scores.append((each[0], max(each)))
    return [name, *np.mean(scores, 0)]


def with_mean(rows, count):
    means = np.mean([row[1 : 1 + count] for row in rows], 0)
    return [*rows, ["mean", *means, *[""] * (len(rows[0]) - 1 - count)]]


def main():
    if not (shared_data.DATA / "onsets").is_dir():
        sys.exit("this needs the labelled sets: docs/performance.md says where they can be had")
    warnings.simplefilter("ignore", bandpath.BandpathWarning)
    header = [
        "set",
        "bandpath",
        "threshold",
        "STA/LTA",
        "median delay",
        "worst",
        "M4F Python",
        "native",
        "the host's events",
    ]
    table("Triggers: F1", header, with_mean([trigger_row(name) for name in tracked("triggers", ONSETS)], 3))
    rows = [unlabelled_row(name) for name in tracked("no labels", list(SETS)[1:])]
    table("No labels: event F1", ["set", "first choice", "best choice"], with_mean(rows, 2))
    chest = np.column_stack([shared_data.column("accel_chest_xyz_52hz.csv", axis) for axis in "xyz"])
    start = time.perf_counter()
    bandpath.tune(np.resize(chest, (1_500_000, 3)))
    print(f"\n1.5 million rows of three channels took {time.perf_counter() - start:.0f} s")


if __name__ == "__main__":
    main()
