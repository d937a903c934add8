"""The label ?, which means that nobody has looked, and label files that have only some of the events."""

from pathlib import Path

import numpy as np
import pytest

import bandpath
from bandpath.data.inputs import Wanted, read_inputs
from bandpath.learn.marking import dataset_of
from bandpath.learn.metrics import runs_of
from tests.support.reading import write
from tests.support.signals import HISS, JOBS, job, tones

pytestmark = pytest.mark.filterwarnings("ignore:these classes have too few examples")


@pytest.mark.parametrize("name", JOBS)
@pytest.mark.slow
def test_samples_deep_inside_the_unknown_change_neither_the_detector_nor_its_score(name):
    raw, labels, options = job(name, n=9000)
    labels = np.where(abs(np.arange(9000) - 5000) < 2000, "?", labels)
    changed = raw.copy()
    changed[4500:5500] = 50 * raw[:1000][::-1]
    first, second = (bandpath.tune(each, labels, **options) for each in (raw, changed))
    assert first.score.report() == second.score.report() and first.score.report()["samples"] == 5001
    assert first.settings | {"ranges": 0} == second.settings | {"ranges": 0}
    assert "56% of the signal" in " ".join(first.reasons)

    artifact = bandpath.build(**first.settings)
    assert bandpath.score(artifact, *job(name, 9)[:2]).event_f1 > 0.75  # from about ten events
    # The events in there would be false alarms, were it background.
    assert bandpath.score(artifact, raw, labels).event_f1 > 0.9
    assert bandpath.score(artifact, raw, np.where(labels == "?", "", labels)).event_f1 < 0.85


@pytest.mark.parametrize(
    ("text", "as_points", "expected"),
    [
        ("start,end,label\n0,4,?\n6,8,a\n", False, "????..xx.."),
        ("0,4,?\n6,8,\n", False, "????..xx.."),
        ("start,end,what\n0,99,?\n2,9,rest\n4,6,a\n", False, "??..xx...?"),
        ("start,end,label\n0,4,?\n6,,a\n8,10,a\n", True, "????..x.x."),
        ("onset,duration,label\n0,4,?\n6,n/a,a\n", True, "????..x..."),
    ],
)
def test_a_label_file_marks_the_unknown(tmp_path, text, as_points, expected):
    (tmp_path / "labels.csv").write_text(text)
    inputs = read_inputs(np.zeros(10), tmp_path / "labels.csv", Wanted(as_points=as_points))
    assert "".join(".x?"[mark] for mark in dataset_of(inputs, None)[0].items[0].marks) == expected


def test_in_a_column_a_blank_and_nan_stay_background(tmp_path):
    (tmp_path / "a.csv").write_text("y,label\n1,?\n2,\n3,NaN\n4,1\n5,0\n6, ?\n")
    for given in (
        (tmp_path / "a.csv", "label"),
        (np.zeros(6), np.array(["?", "", np.nan, 1, 0, "?"], object)),
    ):
        inputs = read_inputs(*given, Wanted({"column": "y"}))
        assert dataset_of(inputs, None)[0].items[0].marks.tolist() == [-1, 0, 0, 1, 0, -1]


@pytest.mark.slow
def test_five_marks_are_enough_with_partial_and_tune_suggests_it(cli):
    raw, truth = tones(0, 15_000)
    write("a.csv", a=raw[:, 0], b=raw[:, 1])
    marked = runs_of(truth)[[1, 4, 9, 15, 20]]
    np.savetxt("marks.csv", marked, "%d", ",", header="start,end", comments="")
    tuning = "tune", "a.csv", "--column", "a,b", "--labels", "marks.csv"
    assert "give --partial" in cli(*tuning).err
    done = cli(*tuning, "--partial")
    assert done.err == "" and "rough, since it rests on only 5 events" in done.out
    assert f"5 events in {3 * np.diff(marked).sum():,} samples" in done.out
    cli("build", "model.toml")
    assert bandpath.score("model.bpd", *tones(9)).event_f1 > 0.9
    assert bandpath.score("model.bpd", "a.csv", Path("marks.csv"), partial=True).event_f1 == 1


def test_a_few_marks_on_noise_get_no_verdict_and_no_advice():
    tuning = bandpath.tune(HISS, np.arange(6000) % 1200 > 1140)  # a warning would be an error
    assert "rough" in tuning.reasons[-1]


def test_a_column_of_measurements_is_refused_as_labels():
    with pytest.raises(ValueError, match="30,000 different values"):
        bandpath.tune(np.zeros(30_000), np.arange(30_000) / 7)
