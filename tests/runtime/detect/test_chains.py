"""Classes that are chains of parts, and the class that is current."""

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.running.detection import classified, detect, preprocess
from bandpath.artifact.spec.settings import make_spec
from bandpath.artifact.stored import open_artifact
from bandpath.data.recording import Recording
from tests.support.running import detected
from tests.support.settings import NAMES, chained, passing, random_network
from tests.support.signals import wandering
from tools import boards
from tools.boards import bare


def y_of(settings, raw):
    return preprocess(Recording("", raw, []), make_spec(settings), 1)[0]


def all_paths(count, parts, length):
    """Yield every path through the states, with its number of events. -1 is background."""
    paths = [((), 0)]
    for _ in range(length):
        longer = []
        for states, events in paths:
            last = states[-1] if states else -1
            is_free = last < 0 or last % parts == parts - 1
            moves = [(last, 0)] * (last >= 0) + ([(-1, 0)] if is_free else [(last + 1, 0)])
            moves += [(kind * parts, 1) for kind in range(count) if is_free]
            longer += [((*states, state), events + entered) for state, entered in moves]
        paths = longer
    return paths


@pytest.mark.parametrize("parts", [1, 2, 3])
def test_the_events_and_the_current_class_are_those_of_the_best_of_all_paths(kernel, parts):
    settings = chained(2, parts, level=-0.25)
    artifact = open_artifact(bandpath.build(**settings))
    states, events = map(np.array, zip(*all_paths(2, parts, 7), strict=True))
    labels = states // parts + 1
    is_whole = (states[:, -1] < 0) | (states[:, -1] % parts == parts - 1)
    seen = set()
    for seed in range(20):
        raw = wandering(seed, 7, 2 * parts)
        gains = np.c_[y_of(settings, raw) - 1, np.zeros(7)]
        costs = events * settings["entry"] / 4 - gains[np.arange(7), states].sum(1)
        detector = bandpath_rt.detector(artifact.data, kernel)
        found = detector.process(raw)
        lowest = np.array([costs[labels[:, -1] == label].min() for label in range(3)])
        assert detector.current == [None, *NAMES][lowest.argmin()]
        assert detector.probabilities == pytest.approx(
            np.exp(-4 * lowest[1:]) / np.exp(-4 * lowest).sum(), abs=1e-4
        )
        marks = np.zeros(7, int)
        for start, end, _, name in found + detector.flush():
            marks[start:end] = NAMES.index(name) + 1
        assert costs[is_whole & (labels == marks).all(1)].min() == costs[is_whole].min()
        assert classified(artifact, Recording("", raw, []), 1).objective == costs[is_whole].min()
        seen |= set(marks)
    assert seen == {0, 1, 2}


def test_the_network_is_its_formula():
    settings, raw = random_network(0, 2, 2, 3, level=0.25), wandering(0, 200, 2)
    columns = []
    for feature in settings["features"]:
        average, averages = 0, []
        for seen, value in enumerate(raw[:, feature["channels"][0] - 1], 1):
            average += (value - average) / min(seen, feature["smooth"])
            averages.append(average)
        columns.append(np.take(averages, np.arange(200) + feature["ahead"], mode="clip"))
    inputs = np.clip((np.column_stack(columns) + 2) * 64, 0, 255).astype(int)
    weights, biases, outputs = (
        np.array([unit[key] for unit in settings["units"]]) for key in ("weights", "bias", "outputs")
    )
    scores = (np.maximum(inputs @ weights.T + biases, 0) // 16 @ outputs + settings["constants"]) // 2**9
    scores = np.c_[np.zeros(200), scores] / 128
    scores = np.maximum(scores, scores.max(1, keepdims=True) - 2)
    assert y_of(settings, raw).tolist() == (0.75 + scores[:, 1:] - scores[:, :1]).tolist()


@pytest.mark.parametrize(
    ("seed", "parts", "more"), [(0, 3, {}), (1, 1, {"join": 2}), (2, 4, {"block": 3})], ids=str
)
def test_a_long_signal_gets_the_exact_solvers_events_however_it_is_cut(kernel, seed, parts, more):
    artifact = open_artifact(bandpath.build(**random_network(seed, 2, 3, parts, lag=200, level=1, **more)))
    detector, raw = bandpath_rt.detector(artifact.data, kernel), wandering(1, 1500, 2)
    events, block = detected(detector, raw), artifact.spec.block
    exact = detect(artifact, Recording("", raw, []), 1).events
    assert events == [(start * block, end * block, *rest) for start, end, *rest in exact] and len(events) > 5
    assert detected(detector, raw, np.arange(1500)) == events and detector.unproven == 0


@pytest.mark.parametrize("lag", [3, 8])
def test_a_short_lag_is_counted_and_both_kernels_decide_alike(lag):
    artifact, raw = bandpath.build(**chained(2, 3, entry=8, lag=lag, missing="zero")), wandering(2, 1500, 6)
    raw[700:720] = np.nan
    pure, native = (bandpath_rt.detector(artifact, kernel) for kernel in ("python", None))
    events = detected(pure, raw, np.arange(0, 1500, 7))
    assert events == detected(native, raw) != [] and pure.unproven == native.unproven > 0


@pytest.mark.parametrize(
    "settings", [passing(2, lam=0.5, min_run=2), chained(2, 1)], ids=["version 3", "version 4"]
)
def test_current_follows_the_signal_at_once_and_a_skip_clears_it(kernel, settings):
    detector = bandpath_rt.detector(bandpath.build(**settings), kernel)
    assert (detector.current, detector.probabilities) == (None, [0, 0])
    for sample, name in (([-1, -1], None), ([1, -1], NAMES[0]), ([-1, 1], NAMES[1])):
        detector.process(sample * 4)
        shares = [1 - sum(detector.probabilities), *detector.probabilities]
        assert detector.current == name and shares[[None, *NAMES].index(name)] > 0.75
    detector.skip(5)
    plain = bandpath_rt.detector(bandpath.build(mu=1), kernel)
    assert (detector.current, plain.current, plain.probabilities) == (None, None, ())


@pytest.mark.parametrize("board", ["UNIX32", "M4F", "RP"])
def test_each_board_gives_the_hosts_events_and_ends_in_its_class(need, board):
    need(board)
    artifact = bandpath.build(**random_network(0, 2, 3, 3))
    raw = np.round(wandering(1, 120, 2) * 64) / 64
    expected = detected(bandpath_rt.detector(artifact), raw)
    for kernel in ("python", "native"):
        assert boards.detect(board, kernel, artifact, raw, (1, 50), "f")["events"] == expected != []
    if board == "M4F":  # with its packed multiply-add
        whole = np.round(raw)
        found = bare.detect(artifact, whole)["events"]
        assert list(map(tuple, found)) == detected(bandpath_rt.detector(artifact), whole) != []


def test_a_board_says_what_is_current(need, tmp_path):
    need("UNIX32")
    code = (
        "import bandpath_rt\nfor kernel in 'python', 'native':\n d = bandpath_rt.detector('a.bpd', kernel)\n"
    )
    code += " d.process([1.0, -1.0] * 4)\n print(d.current, ['%.2f' % p for p in d.probabilities])"
    for settings in (passing(2, lam=0.5), chained(2, 1)):
        host = bandpath_rt.detector(artifact := bandpath.build(**settings))
        host.process([1.0, -1.0] * 4)
        folder = boards.stage(tmp_path, "UNIX32", {"a.bpd": artifact, "now.py": code}, native=True)
        assert (
            boards.run("UNIX32", folder, "now") == f"drink {[f'{p:.2f}' for p in host.probabilities]}\n" * 2
        )


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"lam": 1}, "lam does not go with parts"),
        ({"lag": 2}, "too short for 3 parts"),
        ({"constants": [0.5] * 6}, "whole number"),
        ({"constants": [0, 0]}, "each part of each class"),
        ({"parts": 0}, "entry needs parts"),
    ],
)
def test_a_bad_setting_is_named(changes, cause):
    with pytest.raises(ValueError, match=cause):
        bandpath.build(**chained(2, 3) | changes)


def test_only_parts_need_version_4():
    assert [bandpath.build(**each)[24] for each in (passing(2), chained(1, 2))] == [3, 4]
