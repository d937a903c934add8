"""A detector from clips in a world that is mostly not its event, and what is said of how good it is."""

import json
from pathlib import Path

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.data.inputs import Wanted, read_inputs
from bandpath.learn.folds import grouped
from bandpath.learn.marking import dataset_of
from tests.support.reading import write
from tests.support.running import detected
from tests.support.signals import HISS, PULSES, clip

pytestmark = pytest.mark.filterwarnings("ignore::bandpath.BandpathWarning")
NAMES = ("circle", "wave")


def write_clip(path, values, **more):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    write(path, **more, x=values[:, 0], y=values[:, 1])


@pytest.fixture(scope="module")
def tuned(tmp_path_factory):
    """A folder with clips of two classes and no background, and what `tune` and `build` make of them."""
    folder = tmp_path_factory.mktemp("tuned")
    for name in NAMES:
        for seed in range(9):
            write_clip(folder / f"clips/{name}/{seed}.csv", clip(name, seed))
    tuning = bandpath.tune(folder / "clips", rate=100)
    tuning.save(folder / "model.toml")
    (folder / "model.bpd").write_bytes(bandpath.build(**tuning.settings))
    return folder


@pytest.mark.slow
def test_it_is_quiet_in_stillness_in_movement_and_for_a_shape_that_it_was_not_taught(tuned):
    detector, random = bandpath_rt.detector(tuned / "model.bpd"), np.random.default_rng(0)
    time = np.arange(6000)[:, None]
    still = random.normal(0, 20, (6000, 2)) + np.array([0, -1000])
    walking = 200 * np.sin(time * [0.13, 0.26] + [0, 1]) + random.normal(0, 20, (6000, 2))
    bumps = 400 * np.exp(-((time % 200 - 100) ** 2) / 200) + random.normal(0, 3, (6000, 2)) + [1000, 0]
    assert [detected(detector, raw) for raw in (still, walking, bumps)] == [[], [], []]
    level = np.array([1000, 0])
    events = detected(detector, np.r_[walking[:500] + level, clip("wave", 50)[5:], clip("idle", 0)])
    assert [event[3] for event in events] == ["wave"] and 0.5 < events[0][2] <= 1


@pytest.mark.slow
def test_solve_and_score_agree_on_a_clip_and_a_recording_at_another_rate_is_resampled(tuned, cli):
    write_clip("tight.csv", clip("circle", 60)[15:80])
    stream = np.concatenate([clip(name, 61, 200) for name in ("idle", "circle", "idle", "wave", "idle")])
    write_clip("fast.csv", stream, time_s=np.arange(1000) / 200)
    for file, names in (("tight.csv", ["circle"]), ("fast.csv", list(NAMES))):
        events = json.loads(cli("solve", tuned / "model.bpd", file, "--json").out)["events"]
        assert [event["class"] for event in events] == names
        assert bandpath.score(tuned / "model.bpd", file).report()["false_alarms"] == len(names)
    said = cli("score", tuned / "model.bpd", "fast.csv", "--plot").out
    assert "there may be up to" in said and "To choose a row" in said and Path("score.png").exists()


@pytest.mark.slow
def test_check_fails_on_other_events_than_tune_found(tuned, cli):
    spec = tuned / "ruined.toml"
    for level, status in (("0.0", 0), ("5.0", 1)):
        spec.write_text((tuned / "model.toml").read_text().replace("level = 0.0", f"level = {level}"))
        cli("build", spec)
        assert "1 expected" in cli("check", spec, status=status).out
    cli("check", spec, "--update")
    assert "0 found, 0 expected" in cli("check", spec).out


@pytest.mark.parametrize("layout", ["{who}/{what}/{n}.csv", "{what}/{who}/{n}.csv", "{what}_{who}_{n}.csv"])
def test_people_are_folds_and_no_classes(tmp_path, layout):
    for who, what, n in (
        (who, what, n) for who in ("alice", "bob", "carol") for what in NAMES for n in range(2)
    ):
        write_clip(
            tmp_path / layout.format(who=who, what=what, n=n), clip(what, n + len(who) * 10 + ord(who[0]))
        )
    inputs = read_inputs(tmp_path, None, Wanted({}, 100))
    dataset, reasons = grouped(dataset_of(inputs, None)[0], inputs.people)
    assert dataset.classes == NAMES and "'alice', 'bob', 'carol'" in reasons[0]
    people = [
        {
            person
            for item in fold.items
            for person in ("alice", "bob", "carol")
            if person in item.recording.name
        }
        for fold in dataset.split(3)
    ]
    assert list(map(len, people)) == [1, 1, 1]


def test_where_people_cannot_be_told_from_classes_it_asks(tmp_path):
    for who, what in ((who, what) for who in ("zorp", "blix") for what in ("quux", "frob")):
        write_clip(tmp_path / f"{who}/{what}/1.csv", clip("wave", 0))
    with pytest.raises(ValueError, match="are the classes"):
        read_inputs(tmp_path, None, Wanted({}, 100))


def test_a_copy_stays_in_its_originals_fold():
    clips = {name: [clip(name, seed % 6) * (1 + seed // 6) for seed in range(18)] for name in NAMES}
    dataset, reasons = grouped(dataset_of(read_inputs(clips, None, Wanted({}, 100)), None)[0], [])
    groups = np.reshape([item.group for item in dataset.items], (2, 3, 6))
    assert (groups == groups[:, :1]).all() and "24 duplicates" in reasons[0]


@pytest.mark.parametrize("rate", [None, 100])
def test_clips_at_several_rates_come_to_one(tmp_path, rate):
    for number, count in enumerate((50, 100, 100, 200)):
        write_clip(
            tmp_path / f"wave/{number}.csv", clip("wave", number, count), time=np.arange(count) / count
        )
    assert [len(each.values) for each in read_inputs(tmp_path, None, Wanted({}, rate)).recordings] == [
        100
    ] * 4


def test_a_shared_label_file_may_leave_a_recording_out(cli):
    write("a.csv", y=6 * PULSES + HISS)
    write("b.csv", y=HISS)
    rows = "".join(f"a.csv,{start},{start + 60}\n" for start in range(540, 6000, 600))
    Path("labels.csv").write_text("file,start_sample,end_sample\n" + rows)
    score = bandpath.score(bandpath.build(mu=9, min_run=5), ["a.csv", "b.csv"], "labels.csv")
    assert (score.hits, score.false_alarms, score.samples) == (10, 0, 12_000)


def test_one_mark_of_each_class_is_refused_in_words():
    with pytest.raises(ValueError, match="only one example"):
        bandpath.tune(HISS[:1200], np.repeat(["", "a", "", "b"], 300), classes="all")
