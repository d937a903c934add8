"""`make bench-tuning`: what five marks give, what shuffled labels give, and the time and memory of tuning."""

import tempfile
import warnings
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np

import bandpath
from bandpath.common.progress import tracked
from bandpath.learn.dataset import near
from bandpath.learn.metrics import UNKNOWN, total
from bandpath.learn.validate import score_of
from benchmarks import command, sets, table

DRAWS = 5


def with_few_marks(dataset, count, seed):
    """Keep the labels of some random events, and of a median event's length on either side."""
    events = [(item, span) for item in dataset.items for span in item.truth.spans]
    chosen = [
        events[place] for place in np.random.default_rng(seed).choice(len(events), count, replace=False)
    ]
    items = []
    for item in dataset.items:
        spans = np.array([span for owner, span in chosen if owner is item]).reshape(-1, 2)
        is_known = near(spans, round(dataset.event_length()), len(item.marks))
        items.append(replace(item, marks=np.where(is_known, item.marks, UNKNOWN)))
    return replace(dataset, items=items)


def few_marks_row(each):
    dataset, figures = each.dataset(), []
    for draw in range(DRAWS):
        scores = [
            score_of(each.tuned(with_few_marks(train, 5, [draw, half]))[0], test)
            for half, (train, test) in enumerate(sets.halves(dataset))
        ]
        figures.append(total(scores).event_f1)
    return [each.name, np.mean(figures), min(figures), max(figures)]


def shuffled(dataset, seed):
    """Put each recording's events, and its gaps, in a random order, and turn the whole by a random step."""
    random, items = np.random.default_rng(seed), []
    for item in dataset.items:
        runs = np.split(item.marks, np.flatnonzero(np.diff(item.marks)) + 1)
        for are_events in (True, False):
            places = [place for place, run in enumerate(runs) if (run[0] > 0) == are_events]
            for place, run in zip(places, [runs[other] for other in random.permutation(places)], strict=True):
                runs[place] = run
        items.append(replace(item, marks=np.roll(np.concatenate(runs), random.integers(len(item.marks)))))
    return replace(dataset, items=items)


def shuffled_row(each):
    """Chance is what the same detector scores on other shuffles."""
    dataset = each.dataset()
    with mock.patch("bandpath.learn.report.refuse_uselessness"):  # or there would be no score to look at
        artifact, tuning = each.tuned(shuffled(dataset, 0))
    chance = [score_of(artifact, shuffled(dataset, seed)).event_f1 for seed in range(1, 11)]
    return [each.name, tuning.score.event_f1, np.mean(chance), np.std(chance)]


def large_rows(folder):
    """200 files of 5,000 samples of 16 axes. Each has eight events of four classes."""
    random, time = np.random.default_rng(0), np.arange(5000)
    names = ",".join(f"a{axis}" for axis in range(16))
    for number in range(200):
        clock = time + random.integers(100, 400)
        kinds = random.integers(1, 5, 10)[clock // 600]
        marks = np.where(clock % 600 >= 480, kinds, 0)
        tones = np.sin(0.3 * marks * time)[:, None] * (np.arange(16) % 4 == marks[:, None] - 1)
        rows = np.c_[100 * (random.normal(size=(5000, 16)) + 2 * tones), marks, marks > 0]
        np.savetxt(folder / f"{number}.csv", rows, "%d", ",", header=names + ",kind,event", comments="")
    tuning = "tune", *folder.glob("*.csv"), "--column", names, "--rate", 100, "-o", folder / "model.toml"
    for learner, options in {
        "one class": ["--labels", "event"],
        "classes": ["--labels", "kind", "--classes", "all"],
        "a trigger": ["--labels", "event", "--trigger", 20],
        "no labels": [],
        "anomaly detection": ["--false-alarms", "3/hour"],
    }.items():
        yield [learner, *command(*tuning, *options)[1:]]


def main():
    warnings.simplefilter("ignore", bandpath.BandpathWarning)
    with tempfile.TemporaryDirectory() as folder:
        table("200 files of 16 axes", ["learner", "seconds", "peak MB"], list(large_rows(Path(folder))))
    rows = [few_marks_row(each) for each in tracked("five marks", sets.ONE_CLASS)]
    rows.append(["mean", *np.mean([row[1:] for row in rows], 0)])
    table(f"Event F1 from five marks, over {DRAWS} draws", ["set", "mean", "least", "most"], rows)
    rows = [shuffled_row(each) for each in (*sets.ONE_CLASS[1:4], *sets.CLASSES, *sets.ONSETS)]
    table("Event F1 on shuffled labels", ["set", "printed", "chance", "its standard deviation"], rows)


if __name__ == "__main__":
    main()
