"""`make bench-clips`: clips that were cut from recordings, and live states, beside the usual recipe."""

import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np

import bandpath
from bandpath.artifact.stored import open_artifact
from bandpath.data.inputs import Wanted, read_inputs
from bandpath.learn.marking import dataset_of
from bandpath.learn.metrics import total
from bandpath.learn.validate import score_of
from benchmarks import sets, table, usual


def cut(dataset):
    """Each event with an eighth of its length on either side, and up to three lengths of rest before."""
    clips, length = {name: [] for name in (*dataset.classes, "rest")}, dataset.event_length()
    for item in dataset.items:
        spans = item.truth.spans
        neighbours = zip([0, *spans[:-1, 1]], [*spans[1:, 0], len(item.marks)], strict=False)
        for (start, end), (before, after) in zip(spans, neighbours, strict=False):
            margin = (end - start) // 8
            clip = item.values[max(start - margin, before) : min(end + margin, after)]
            clips[dataset.classes[item.marks[start] - 1]].append(clip)
            if start - before >= length:
                clips["rest"].append(item.values[max(before, start - int(3 * length)) : start])
    return clips


def from_cut_clips(each):
    train, test = next(sets.halves(each.dataset()))
    clips = cut(train)
    artifact = open_artifact(bandpath.build(**bandpath.tune(clips, rate=each.rate).settings))
    dataset = dataset_of(read_inputs(clips, None, Wanted({}, each.rate)), None)[0]
    numbers = np.array([0, *(dataset.classes.index(name) + 1 for name in test.classes)], np.int8)
    test = replace(
        test, classes=dataset.classes, items=[replace(it, marks=numbers[it.marks]) for it in test.items]
    )
    theirs = [usual.tuned(kind, dataset).score(test).event_f1 for kind in usual.KINDS]
    return [each.name, score_of(artifact, test).event_f1, *theirs]


def live(each):
    halves = list(sets.halves(each.dataset()))
    ours = total([score_of(each.tuned(train)[0], test) for train, test in halves])
    theirs = [
        total([usual.tuned(kind, train, True).score(test) for train, test in halves]) for kind in usual.KINDS
    ]
    return [
        each.name,
        ours.live_f1,
        *(score.live_f1 for score in theirs),
        float(np.median(ours.waits)) / each.rate,
    ]


def _with_mean(rows):
    return [*rows, ["mean", *np.mean([row[1:] for row in rows], 0)]]


def main():
    warnings.simplefilter("ignore")
    header = ["set", "bandpath", *usual.KINDS]
    with ProcessPoolExecutor() as pool:
        gestures = [each for each in sets.CLASSES if "gestures" in each.name]
        table(
            "Event F1 from clips that were cut", header, _with_mean(list(pool.map(from_cut_clips, gestures)))
        )
        table("Live F1", [*header, "our median seconds to a new state"], list(pool.map(live, sets.STATES)))


if __name__ == "__main__":
    main()
