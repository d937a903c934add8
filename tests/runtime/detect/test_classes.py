"""Several classes in one detector: the optimum, the kernels, tuning, and the commands."""

import itertools

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.running.detection import detect, preprocess
from bandpath.artifact.spec.settings import make_spec
from bandpath.artifact.stored import open_artifact
from bandpath.data.recording import Recording
from bandpath.learn.metrics import stretches_of
from tests.support.running import as_tuning_has_it, detected
from tests.support.settings import CHANGES, NAMES, passing
from tests.support.signals import gestures, wandering
from tools import boards


def y_of(settings, raw):
    return preprocess(Recording("", raw, []), make_spec(settings), 1)[0]


def labels_of(events, n):
    labels = np.zeros(n, int)
    for start, end, _, name in events:
        labels[start:end] = NAMES.index(name) + 1
    return labels


def value(y, labels, lam):
    """F less |y|^2: each class's x is zero off its label, and outside the signal."""
    n, total = len(y), np.count_nonzero(labels)
    Q = (1 + 2 * lam) * np.eye(n) - lam * (np.eye(n, k=1) + np.eye(n, k=-1))
    for kind, column in enumerate(y.T, 1):
        on = np.flatnonzero(np.array(labels) == kind)
        total -= column[on] @ np.linalg.solve(Q[np.ix_(on, on)], column[on])
    return total


@pytest.mark.parametrize(("lam", "min_run"), [(0.5, 0), (0.1, 2), (0, 3), (0.3, 3)])
def test_the_events_are_the_best_of_all_labellings(kernel, lam, min_run):
    settings = passing(2, lam=lam, min_run=min_run, level=-0.3)
    artifact = open_artifact(bandpath.build(**settings))
    allowed = [
        labels
        for labels in itertools.product(range(3), repeat=7)
        if (np.diff(stretches_of(np.array(labels))) >= min_run).all()
    ]
    kinds = set()
    for seed in range(12):
        raw = wandering(seed, 7, 2)
        y = y_of(settings, raw)
        best = min(value(y, labels, lam) for labels in allowed)
        labels = labels_of(detected(bandpath_rt.detector(artifact.data, kernel), raw), 7)
        assert tuple(labels) in allowed and value(y, labels, lam) == pytest.approx(best, abs=1e-4)
        assert detect(artifact, Recording("", raw, []), 1).objective == pytest.approx(best + (y * y).sum())
        kinds |= set(labels)
    assert kinds == {0, 1, 2}


@pytest.mark.parametrize(
    "settings", [{}, {"lam": 0.2, "min_run": 5, "join": 2}, {"lam": 8, "min_run": 2}], ids=str
)
def test_a_long_signal_gets_the_exact_solvers_events_however_it_is_cut(kernel, settings):
    artifact = open_artifact(bandpath.build(**passing(3, **settings)))
    detector, raw = bandpath_rt.detector(artifact.data, kernel), wandering(1, 1500, 3)
    events = detected(detector, raw)
    assert events == detect(artifact, Recording("", raw, []), 1).events and detector.unproven == 0
    assert detected(detector, raw, np.arange(1500)) == events
    assert any(before[1] == after[0] for before, after in itertools.pairwise(events))  # some touch


def test_a_short_lag_is_counted_and_keeps_to_the_minimum_run():
    artifact, raw = bandpath.build(**passing(3, min_run=5, lam=4)), wandering(2, 1500, 3)
    pure, native = (bandpath_rt.detector(artifact, kernel, lag=4) for kernel in ("python", None))
    events = detected(pure, raw, np.arange(0, 1500, 7))
    assert events == detected(native, raw) and pure.unproven == native.unproven > 0
    assert min(end - start for start, end, _, _ in events) >= 5


def test_a_running_event_has_its_class_and_only_classes_give_a_fourth_item(kernel):
    detector = bandpath_rt.detector(bandpath.build(**passing(2, lam=0)), kernel)
    assert (detector.classes, detector.name) == (tuple(NAMES[:2]), None)
    assert detector.process([-1, -1] * 3 + [-1, 1] * 5) == [] and (detector.start, detector.name) == (
        3,
        NAMES[1],
    )
    assert detector.process([1, -1] * 5) + detector.flush() == [(3, 8, 2, NAMES[1]), (8, 13, 2, NAMES[0])]
    plain = bandpath_rt.detector(bandpath.build(lam=0, mu=1), kernel)
    assert (plain.process([5] * 9) + plain.flush(), plain.classes, plain.name) == ([(0, 9, 5)], (), None)
    with pytest.raises(ValueError, match="has no single x"):
        bandpath_rt.load(bandpath.build(**passing(2))).stream()


def test_a_change_is_its_formula_in_every_kernel(need):
    need("UNIX32")
    raw = gestures(1, 3000)[0]
    sums = raw[:2976, 0].reshape(-1, 4).sum(1)
    alone = {"block": 48, "features": [{"measure": "change", "octave": 2}], "clip": 1e9}
    expected = np.log(np.nanmean(np.abs(np.diff(sums, prepend=np.nan)).reshape(-1, 12), 1) / 4)
    assert y_of(alone, raw[:, :1]) == pytest.approx(expected)
    assert y_of(CHANGES, raw) == pytest.approx(as_tuning_has_it(CHANGES, raw), abs=1e-5)
    artifact = bandpath.build(**CHANGES)
    events = np.array(detected(bandpath_rt.detector(artifact, "python"), raw))
    assert len(events) > 3 and artifact[24] == 3
    for kernel in ("python", "native"):
        assert np.array(detected(bandpath_rt.detector(artifact, kernel), raw, [1, 7, 900])) == pytest.approx(
            events
        )
        found = boards.detect("UNIX32", kernel, artifact, raw, (1, 50, 333))["events"]
        assert np.array(found) == pytest.approx(events, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"classes": ["a", "a"]}, "two classes"),
        ({"classes": ["a", 3]}, "must be text"),
        ({"min_gap": 3}, "does not go with classes"),
        ({"units": [{"weights": [1], "outputs": [1, 1]}]}, "one for each feature"),
        ({"features": [{}, {}]}, "needs limits"),
        ({"features": [{"measure": "change", "lowpass": 0.1}]}, "no filter"),
    ],
)
def test_a_bad_setting_is_named(changes, cause):
    with pytest.raises(ValueError, match=cause):
        bandpath.build(**passing(2) | changes)
