"""`make bench-always-on`: detectors from clips, in a world that is mostly not their event.

None of the background that is scored here is given to `tune`. The usual recipe learns from the same scenes.
"""

import re
import shutil
import sys
import tempfile
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np
from scipy.signal import resample_poly
from scipy.stats import mannwhitneyu

import bandpath_rt
from bandpath.data.inputs import Wanted, read_inputs
from bandpath.data.recording import load_recording
from bandpath.learn.marking import dataset_of
from benchmarks import command, sets, table, usual
from tools import boards, shared_data
from tools.boards import bare

CLIPS, WORLD = shared_data.DATA / "clips", shared_data.DATA / "always_on"
MOTION, SOUND = 100, 8000  # samples a second
_MOVING = ("wrist", "daphnet_freeze", "hand_gestures")


def read(path):
    return load_recording(path, axes=0).values


def stream(name, stem="testing"):
    """Return its samples, and the start, the end and the class of each clip that has an event."""
    rows = np.loadtxt(CLIPS / name / f"{stem}_labels.csv", str, delimiter=",", skiprows=1).tolist()
    clips = [(int(start), int(end), kind) for start, end, kind in rows if kind != "rest"]
    return read(next((CLIPS / name).glob(f"{stem}.*"))), clips


def lies_in(event, clip):
    return clip[0] <= (event[0] + event[1]) / 2 < clip[1]


def is_hit(event, clip):
    return lies_in(event, clip) and event[3] == clip[2]


def share_found(events, clips, test=is_hit):
    return float(np.mean([any(test(event, clip) for event in events) for clip in clips]))


def f1(find, raw, clips):
    events = find(raw)
    return 2 * share_found(events, clips) * len(clips) / (len(events) + len(clips))


def an_hour(find, recordings, rate):
    return 3600 * rate * sum(len(find(raw)) for raw in recordings) / sum(map(len, recordings))


@cache
def movement():
    """Three other sets' accelerometers, at the wand's rate."""
    chosen = [each for each in (*sets.STATES, *sets.ONE_CLASS, *sets.CLASSES) if each.name in _MOVING]
    return [
        resample_poly(read(path)[:, :3], 10 * MOTION, round(10 * each.rate), padtype="line")
        for each in chosen
        for path in each.paths
    ]


def of_gestures(name, find):
    noise = np.random.default_rng(0).normal(0, 20, (60 * MOTION, 3))
    return {
        "event F1": f1(find, *stream(name)),
        "an hour of movement": an_hour(find, movement(), MOTION),
        "in six still minutes": sum(
            len(find(noise + sign * 1000 * up)) for up in np.eye(3) for sign in (1, -1)
        ),
    }


def of_spells(name, find):
    return {"event F1": f1(find, *stream(name))}


def taught_shapes():
    return sorted({path.name for path in (CLIPS / "shapes/training").iterdir()} - {"rest"})[::2]


def of_untaught(_, find):
    raw, clips = stream("shapes")
    events, taught = find(raw), taught_shapes()
    return {
        "taught, and found": share_found(events, [clip for clip in clips if clip[2] in taught]),
        "untaught, and fired": share_found(
            events, [clip for clip in clips if clip[2] not in taught], lies_in
        ),
    }


def _in_sounds(find):
    return {
        f"an hour of {kind}": an_hour(find, [read(WORLD / f"{kind}.wav")], SOUND)
        for kind in ("speech", "sounds")
    }


def of_digits(name, find):
    scores = {"event F1": f1(find, *stream(name)), "strangers' F1": f1(find, *stream(name, "strangers"))}
    return scores | _in_sounds(find)


def of_wake(_, find):
    """Each word begins at 5 s: in silence, 0.3 s after speech as loud, or 10 dB above other sounds."""
    random = np.random.default_rng(0)
    speech, sounds = (read(WORLD / f"{kind}.wav") for kind in ("speech", "sounds"))

    def cut(source, count, size):
        piece = source[random.integers(len(source) - count) :][:count]
        return piece * size / max(piece.std(), 1)

    found = []
    for word in map(read, sorted(WORLD.glob("wake/words/*.wav"))):
        alone = np.pad(word, ((5 * SOUND, 2 * SOUND), (0, 0)))
        alone += random.normal(0, 2, alone.shape)
        after = np.vstack([cut(speech, round(4.7 * SOUND), word.std()), alone[round(4.7 * SOUND) :]])
        noisy = alone + cut(sounds, len(alone), word.std() / 10**0.5)
        place = [(5 * SOUND, 5 * SOUND + len(word))]
        found.append([share_found(find(raw), place, lies_in) for raw in (alone, after, noisy)])
    names = ("found after silence", "after speech", "in noise")
    return dict(zip(names, np.mean(found, 0), strict=True)) | _in_sounds(find)


JOBS = {
    "digits": (CLIPS / "digits/training", SOUND, of_digits),
    "wake": (WORLD / "wake/training", SOUND, of_wake),
    "shapes": (CLIPS / "shapes/training", MOTION, of_gestures),
    "shapes_few": (CLIPS / "shapes_few/training", MOTION, of_gestures),
    "untaught": (CLIPS / "shapes/training", MOTION, of_untaught),
    "spells": (CLIPS / "spells/training", MOTION, of_spells),
}


def finder(artifact, level=None):
    detector = bandpath_rt.detector(artifact, level=level)
    return lambda raw: detector.process(raw) + detector.flush()


def ranking(name, find):
    """Return how well the confidence puts right events above wrong ones, in a stream and in the world."""
    raw, clips = stream(name, "strangers" if name == "digits" else "testing")
    events = find(raw)
    world = [read(WORLD / "speech.wav")] if name == "digits" else movement() if "shapes" in name else []
    are_right = [any(is_hit(event, clip) for clip in clips) for event in events]
    right = [event[2] for event, is_right in zip(events, are_right, strict=True) if is_right]
    wrong = [event[2] for event, is_right in zip(events, are_right, strict=True) if not is_right]
    wrong += [event[2] for each in world for event in find(each)]
    return mannwhitneyu(right, wrong).statistic / len(right) / len(wrong) if wrong else np.nan


def speeds(artifact, raw):
    """Return what a sample costs in each way of running it. All must give the host's events."""
    runs = {
        f"{board}, viper": boards.detect(board, "python", artifact, raw) for board in ("M4F", "RP", "RV32")
    }
    runs["M4F, bytecode"] = boards.detect("M4F", "python", artifact, raw, viper=False)
    runs["RP, bytecode"] = boards.detect("RP", "python", artifact, raw[:300], viper=False)
    runs["M4F, native"] = boards.detect("M4F", "native", artifact, raw)
    runs["M4F, minimal C"] = bare.detect(artifact, raw, minimal=True)
    for way, run in runs.items():
        expected = finder(artifact)(raw[:300] if way == "RP, bytecode" else raw)
        assert [(*each[:2], each[3]) for each in run["events"]] == [(*each[:2], each[3]) for each in expected]
    return {f"a sample: {way}": run["mean"] for way, run in runs.items() if run["mean"]}


def rows_of(name):
    warnings.simplefilter("ignore")
    folder, rate, figures = JOBS[name]
    with tempfile.TemporaryDirectory() as scratch:
        if name == "untaught":
            for kind in (*taught_shapes(), "rest"):
                shutil.copytree(folder / kind, Path(scratch, "clips", kind))
            folder = Path(scratch, "clips")
        said, seconds, _ = command("tune", folder, "--rate", rate, "-o", Path(scratch, "model.toml"))
        command("build", Path(scratch, "model.toml"))
        artifact = Path(scratch, "model.bpd").read_bytes()
        dataset = dataset_of(read_inputs(folder, None, Wanted({}, rate)), None)[0]

    def theirs(recipe):
        return lambda raw: recipe.events(recipe.votes(raw, rate, len(dataset.classes)), dataset.classes)

    finders = [finder(artifact), *(theirs(usual.tuned(kind, dataset)) for kind in usual.KINDS)]
    columns = [figures(name, find) for find in finders]
    rows = [[name, key, *(column[key] for column in columns)] for key in columns[0]]
    ours = {"printed F1": float(re.search(r"gives event F1 ([\d.]*\d)", said)[1]), "seconds to tune": seconds}
    if "event F1" in columns[0]:
        ours["AUC of the confidence"] = ranking(name, finders[0])
        ours["the same at level -0.3"] = ranking(name, finder(artifact, -0.3))
    if name == "digits":
        ours["strangers' F1 at level -0.3"] = f1(finder(artifact, -0.3), *stream(name, "strangers"))
        raw = stream(name)[0][:160_000]
        run = bare.detect(artifact, raw, minimal=True)
        assert [(*each[:2], each[3]) for each in run["events"]] == [
            (*each[:2], each[3]) for each in finders[0](raw)
        ]
        ours["M4F instructions a second, as minimal C"] = run["mean"] * rate
    flash, ram = bare.added(artifact, "M4F")
    ours |= {"flash as minimal C": flash, "static RAM": ram}
    if name == "shapes":
        ours |= speeds(artifact, stream(name)[0][:1000])
    return rows + [[name, key, value, "", ""] for key, value in ours.items()]


def main():
    with ProcessPoolExecutor() as pool:
        rows = [row for rows in pool.map(rows_of, sys.argv[1:] or JOBS) for row in rows]
    table("Always on", ["set", "figure", "bandpath", *usual.KINDS], rows)


if __name__ == "__main__":
    main()
