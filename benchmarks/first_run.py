"""`make bench-first`: triggers on three real sets with marked onsets, and tuning with no labels on five.

Triggers are tuned on the even files and scored on the odd ones, then the reverse. A firing counts when
`process` returns it, a sample at a time. With no labels, each of a set's first six files is tuned alone.
"""

import time
import warnings
from dataclasses import replace
from itertools import product

import numpy as np
from scipy.signal import lfilter

import bandpath
import bandpath_rt
from bandpath.common.progress import tracked
from bandpath.learn.learners import unlabelled
from bandpath.learn.metrics import UNKNOWN, total
from bandpath.learn.proposal import Request
from benchmarks import sets, table
from tools import boards, shared_data


def judged(firings, dataset, allowed):
    """Take each recording's firings."""
    return dataset.scored([[(firing, firing + 1) for firing in each] for each in firings], allowed)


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
    gap = train.onset_gap()
    tried = []
    for signal in signals:
        values = [signal(item.values) for item in train.items]
        thresholds = np.quantile(np.concatenate(values), 1 - np.geomspace(0.002, 0.3, 12))
        for threshold, hold_off in product(thresholds, (gap / 4, gap / 2, 3 * gap / 4)):
            score = judged([crossings(each, threshold, hold_off) for each in values], train, allowed)
            tried.append((score.event_f1, signal, threshold, hold_off))
    _, signal, threshold, hold_off = max(tried, key=lambda each: each[0])
    return judged([crossings(signal(item.values), threshold, hold_off) for item in test.items], test, allowed)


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


def trigger_row(each):
    allowed, ours, plain, classic = each.options["trigger"], [], [], []
    for train, test in sets.halves(each.dataset()):
        artifact = each.tuned(train)[0].data
        detector, firings = bandpath_rt.detector(artifact), []
        for item in test.items:
            firings.append([i for i, row in enumerate(item.values.tolist()) if detector.process(row)])
            detector.flush()
        ours.append(judged(firings, test, allowed))
        plain.append(by_hand(thresholds_for(train.axes), train, test, allowed))
        classic.append(by_hand(ratios_for(train.axes, allowed), train, test, allowed))
    raw = test.items[0].values[:1500].astype("f4")
    runs = [boards.detect("M4F", kernel, artifact, raw, kind="f") for kernel in ("python", "native")]
    expected = [event[:2] for event in detector.process(raw)]
    same = all([event[:2] for event in run["events"]] == expected for run in runs)
    report = total(ours).report()
    scores = [total(method).event_f1 for method in (ours, plain, classic)]
    return [
        each.name,
        *scores,
        report["median_delay"],
        report["worst_delay"],
        *(run["mean"] for run in runs),
        str(same),
    ]


def unlabelled_row(each):
    dataset, scores = each.dataset(each.paths[:6]), []
    for item in dataset.items:
        hidden = replace(dataset, items=[replace(item, marks=np.full_like(item.marks, UNKNOWN))])
        (offer,) = unlabelled.propose(hidden, Request({"axes": dataset.axes, "missing": "hold"}))
        figures = [replace(dataset, items=[item]).scored(events).event_f1 for events in offer.offered]
        scores.append((figures[0], max(figures)))
    return [each.name, *np.mean(scores, 0)]


def with_mean(rows, count):
    means = np.mean([row[1 : 1 + count] for row in rows], 0)
    return [*rows, ["mean", *means, *[""] * (len(rows[0]) - 1 - count)]]


def main():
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
    table(
        "Triggers: F1", header, with_mean([trigger_row(each) for each in tracked("triggers", sets.ONSETS)], 3)
    )
    rows = [unlabelled_row(each) for each in tracked("no labels", sets.ONE_CLASS[1:])]
    table("No labels: event F1", ["set", "first choice", "best choice"], with_mean(rows, 2))
    chest = np.column_stack([shared_data.column("accel_chest_xyz_52hz.csv", axis) for axis in "xyz"])
    start = time.perf_counter()
    bandpath.tune(np.resize(chest, (1_500_000, 3)))
    print(f"\n1.5 million rows of three channels took {time.perf_counter() - start:.0f} s")


if __name__ == "__main__":
    main()
