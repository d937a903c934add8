"""What holds for every learner: an honest score, the budgets, and the pinned settings."""

import numpy as np
import pytest

import bandpath
from bandpath.artifact.spec.file import read_spec
from bandpath.artifact.stored import open_artifact
from bandpath.data.recording import Recording
from bandpath.learn import pipeline
from bandpath.learn.dataset import Dataset, Labelled
from tests.support.reading import write
from tests.support.signals import HISS, JOBS, PULSES, job
from tools import boards

pytestmark = pytest.mark.filterwarnings("ignore::bandpath.BandpathWarning")


@pytest.mark.parametrize("name", JOBS)
@pytest.mark.slow
def test_labels_that_are_shuffled_against_the_signal_score_as_chance_does(name, monkeypatch):
    monkeypatch.setattr(pipeline.report, "refuse_uselessness", lambda *_: None)
    random = np.random.default_rng(0)
    raw, _, options = job(name, n=9000)

    def labels():
        names = ["", "", "", "a", "b"] if name == "classes" else ["", "", "", "a"]
        return np.repeat(random.choice(names, 150), 60)

    tuning = bandpath.tune(raw, labels(), **options)
    artifact = bandpath.build(**tuning.settings)
    chance = [bandpath.score(artifact, raw, labels()).event_f1 for _ in range(20)]
    assert tuning.score.event_f1 <= np.mean(chance) + 3 * np.std(chance)


@pytest.mark.parametrize("name", JOBS)
def test_nothing_that_learns_or_chooses_sees_the_fold_that_scores_it(monkeypatch, name):
    raw, labels, options = job(name, n=3000)
    seen = []

    def fitted(dataset, request):
        seen.append(sum(len(item.marks) for item in dataset.items))
        return (
            [{"axes": dataset.axes, "mu": 1e12, "trigger": request.trigger}]
            if len(seen) > 1
            else real(dataset, request)
        )

    real = pipeline.fitted
    monkeypatch.setattr(pipeline, "fitted", fitted)
    monkeypatch.setattr(pipeline, "_suggests_partial", lambda *_: False)
    monkeypatch.setattr(pipeline.report, "refuse_uselessness", lambda *_: None)
    # The folds' detectors find nothing, so any hit would be that of one which had seen it all.
    assert bandpath.tune(raw, labels, **options).score.report()["hits"] == 0
    assert seen[0] == 3000 and sum(seen[1:]) == 2 * 3000 and len(seen) == 4


def test_a_split_keeps_groups_whole_and_shares_out_each_class():
    def item(kinds, group):
        marks = np.repeat([mark for kind in kinds for mark in (0, kind)], 5)
        return Labelled(Recording("", np.zeros((len(marks), 1)), []), marks, group)

    by_group = Dataset([item([1 + place % 2], place % 6) for place in range(12)], ("a", "b")).split(3)
    assert sorted(group for fold in by_group for group in {each.group for each in fold.items}) == [*range(6)]
    in_blocks = Dataset([item([1] * 6 + [2] * 6, 0)], ("a", "b")).split(3)
    for fold in (*by_group, *in_blocks):
        assert sorted(fold.truth.kinds) == [1, 1, 2, 2]


@pytest.mark.parametrize("name", JOBS)
@pytest.mark.slow
def test_the_finished_artifact_keeps_to_every_budget_and_pin(name, need):
    need("M4F")
    raw, labels, options = job(name, n=4000)
    budget = {"max_ram": "2k", "max_delay": 150, "max_instructions": 40_000, "false_alarms": "1/hour"}
    artifact = open_artifact(
        bandpath.build(**bandpath.tune(raw, labels, **options, **budget, min_above=2).settings)
    )
    assert artifact.ram <= 2048 and artifact.delay <= 150
    assert boards.detect("M4F", "python", artifact.data, raw[:1000], kind="f")["mean"] <= 1.15 * 40_000
    report = bandpath.score(artifact.data, raw, labels).report()
    assert report["false_alarms_an_hour"] == 0 and report["event_f1"] > 0.8 and artifact.spec.min_above == 2


@pytest.mark.slow
def test_a_budget_of_ram_alone_gives_classes_that_fit(data):
    paths = sorted(data.glob("classes/ludb_waves/*.csv"))[:12]
    tuning = bandpath.tune(paths, "label", column="ii", classes="all", max_ram="2k")
    assert open_artifact(bandpath.build(**tuning.settings)).ram <= 2048 and tuning.score.event_f1 > 0.6


@pytest.mark.parametrize(
    ("pinned", "an_hour"),
    [({"min_above": 3}, 100), ({"envelope": "rms", "block": 2}, 1), ({"offset": 0, "min_above": 2}, 1)],
    ids=str,
)
def test_a_trigger_keeps_to_its_false_alarms_whatever_is_pinned(pinned, an_hour):
    raw, labels, options = job("trigger", n=12_000)
    raw = raw + 100 * np.resize(HISS, 12_000)  # so that the best F1 has false alarms
    tuning = bandpath.tune(raw, labels, **options, false_alarms=f"{an_hour}/hour", **pinned)
    for score in (tuning.score, bandpath.score(bandpath.build(**tuning.settings), raw, labels)):
        assert score.report()["false_alarms_an_hour"] <= an_hour and score.report()["hits"] > 0


def test_a_budget_that_leaves_no_useful_detector_is_refused_with_what_can_be_had():
    raw, labels, options = job("trigger", n=12_000)
    with pytest.raises(ValueError, match=r"it finds \d+% of them at \d+ false alarms an hour"):
        bandpath.tune(
            raw + 100 * np.resize(HISS, 12_000), labels, **options, false_alarms="1/hour", min_above=3
        )


def test_a_trigger_with_a_baseline_fires_on_steps():
    raw = HISS + 30 * PULSES + 500
    tuning = bandpath.tune(raw, PULSES, trigger=5, baseline=100)
    assert (
        bandpath.score(bandpath.build(**tuning.settings), raw, PULSES).event_f1 == tuning.score.event_f1 == 1
    )


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"false_alarms": "1/hour", "choice": 3}, "--choice"),
        ({"labels": PULSES, "choice": 2}, "--choice"),
        ({"labels": PULSES, "event_length": 50}, "--event-length"),
        ({"partial": True}, "--partial"),
        ({"quiet": HISS}, "--quiet"),
        ({"labels": np.arange(6000) // 100 % 3, "classes": "all", "baseline": 9}, "baseline"),
        ({"labels": np.arange(6000) // 100 % 3, "classes": "all", "min_gap": 9}, "min_gap"),
        (
            {
                "labels": PULSES,
                "mu": 1e-4,
                "offset": 0,
                "min_run": 0,
                "lam": 0,
                "join": 0,
                "false_alarms": "1/hour",
            },
            "false alarms",
        ),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_cannot_apply_is_refused_by_name(options, named):
    with pytest.raises(ValueError, match=named):
        bandpath.tune(HISS + 6 * PULSES, rate=100, **options)


def test_python_does_what_the_command_does_with_a_quiet_recording(cli):
    write("a.csv", y=HISS + 6 * PULSES)
    write("quiet.csv", y=1.5 * HISS[::-1])
    cli("tune", "a.csv", "--quiet", "quiet.csv", "--false-alarms", "1/hour", "--rate", 10)
    tuning = bandpath.tune("a.csv", quiet="quiet.csv", false_alarms="1/hour", rate=10)
    tuning.save("python.toml")
    assert read_spec("python.toml").settings == read_spec("model.toml").settings
    artifact = bandpath.build(**tuning.settings)
    assert bandpath.score(artifact, 1.5 * HISS[::-1], np.zeros(6000)).found == 0
    assert bandpath.score(artifact, HISS + 6 * PULSES, PULSES).event_f1 == 1
    with pytest.raises(ValueError, match="is an input"):
        tuning.save("quiet.csv")
