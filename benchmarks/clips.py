"""`make bench-clips`: detectors tuned from clips, and live states, beside the usual recipe."""

import csv
import tempfile
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np

import bandpath
import bandpath_rt
from bandpath.artifact.stored import open_artifact
from bandpath.data.inputs import Wanted, read_inputs
from bandpath.data.recording import load_recording
from bandpath.learn.marking import dataset_of
from bandpath.learn.metrics import total
from bandpath.learn.validate import score_of
from benchmarks import command, sets, table, usual
from tools import shared_data
from tools.boards import bare

CLIPS = shared_data.DATA / "clips"
RATES = {"digits": 8000, "shapes": 100, "shapes_few": 100, "spells": 100}


def events_of(artifact, raw):
    detector = bandpath_rt.detector(artifact)
    return detector.process(raw) + detector.flush()


def stream_f1(events, path):
    """A clip is a hit if the middle of an event of its class lies in it. Any other event is a false alarm."""
    with path.with_name(f"{path.stem}_labels.csv").open() as file:
        clips = [(int(start), int(end), name) for start, end, name in list(csv.reader(file))[1:]]
    middles = [((start + end) / 2, name) for start, end, _, name in events]
    hits = [
        any(name == kind and start <= at < end for at, name in middles)
        for start, end, kind in clips
        if kind != "rest"
    ]
    return 2 * sum(hits) / (len(hits) + len(events))


def streams(name):
    """Return a row for each stream, and for sound the artifact with what its tuning took."""
    folder, rate = CLIPS / name / "training", RATES[name]
    with tempfile.TemporaryDirectory() as scratch:
        spec = Path(scratch, "model.toml")
        _, seconds, megabytes = command("tune", folder, "--rate", rate, "-o", spec)
        command("build", spec)
        artifact = spec.with_suffix(".bpd").read_bytes()
    dataset = dataset_of(read_inputs(folder, None, Wanted({}, rate)), None)[0]
    recipes = [usual.tuned(kind, dataset) for kind in usual.KINDS]
    rows = []
    for path in sorted(path for path in folder.parent.glob("*.*") if "labels" not in path.name):
        raw = load_recording(path, open_artifact(artifact).spec.columns or None).values
        found = [
            each.events(each.votes(raw, rate, len(dataset.classes)), dataset.classes) for each in recipes
        ]
        rows.append(
            [f"{name}, {path.stem}", *(stream_f1(each, path) for each in (events_of(artifact, raw), *found))]
        )
    return rows, (artifact, seconds, megabytes)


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


def sound_on_board(artifact, seconds, megabytes):
    raw = load_recording(CLIPS / "digits/testing.wav").values[:160_000]
    run, expected = bare.detect(artifact, raw, minimal=True), events_of(artifact, raw)
    assert [(*each[:2], each[3]) for each in run["events"]] == [(*each[:2], each[3]) for each in expected]
    flash, ram = bare.added(artifact, "M4F")
    header = ["tuning: seconds", "MB", "events, as on the host", "flash", "RAM", "instructions a second"]
    row = [seconds, megabytes, len(expected), flash, ram + run["stack"], run["mean"] * RATES["digits"]]
    table("Spoken digits as minimal C on the M4F", header, [row])


def _with_mean(rows):
    return [*rows, ["mean", *np.mean([row[1:] for row in rows], 0)]]


def main():
    warnings.simplefilter("ignore")
    header = ["set", "bandpath", *usual.KINDS]
    with ProcessPoolExecutor() as pool:
        results = dict(zip(RATES, pool.map(streams, RATES), strict=True))
        table(
            "Event F1 on streams", header, _with_mean([row for rows, _ in results.values() for row in rows])
        )
        sound_on_board(*results["digits"][1])
        gestures = [each for each in sets.CLASSES if "gestures" in each.name]
        table(
            "Event F1 from clips that were cut", header, _with_mean(list(pool.map(from_cut_clips, gestures)))
        )
        table("Live F1", [*header, "our median seconds to a new state"], list(pool.map(live, sets.STATES)))


if __name__ == "__main__":
    main()
