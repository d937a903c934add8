"""An event's confidence, the templates that may turn it down, and the loops that run as viper."""

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.running.detection import detect
from bandpath.artifact.stored import open_artifact
from bandpath.data.recording import Recording
from tests.device.suite import Random, mutant
from tests.support.running import detected
from tests.support.settings import MIXED, WEARABLE, chained, random_network, with_a_look
from tests.support.signals import SHAKING, THREE, wandering
from tools import boards
from tools.boards import bare

RAW = np.round(wandering(1, 1500, 2) * 64) / 64


def same(events):
    return [(start, end, pytest.approx(third, abs=1e-4), name) for start, end, third, name in events]


def test_the_confidence_is_the_schemas_formula_and_turns_events_down(kernel):
    settings = with_a_look(0, lag=200)
    plain = {
        key: value
        for key, value in settings.items()
        if key not in ("outline", "centring", "longest", "templates")
    }
    margins = detected(bandpath_rt.detector(bandpath.build(**plain | {"min_confidence": 0}), kernel), RAW)
    steps = np.clip(np.floor((RAW + 2) * 64), 0, 255) / 64 - 2
    expected = []
    for start, end, margin, name in margins:
        kind = settings["classes"].index(name)
        cells = np.repeat(steps[start:end].T, 8, 1).reshape(2, 8, -1).mean(2)
        cells -= cells.mean()
        cells -= 0.5 * cells.mean(1, keepdims=True) + 0.25 * cells.mean(0)
        cosine = (
            np.array(settings["templates"][4 * kind :][:4]) / 127 @ cells.ravel()
        ).max() / np.linalg.norm(cells)
        confidence = min((cosine + 0.4 * margin) / 1.4, 1)
        if confidence >= 0.45 and end - start <= settings["longest"][kind]:
            expected.append((start, end, confidence, name))
    assert 5 < len(expected) < len(margins) - 5 and all(0 <= event[2] <= 1 for event in margins)
    artifact = open_artifact(bandpath.build(**settings))
    for cuts in ((), np.arange(0, 1500, 7)):
        assert detected(bandpath_rt.detector(artifact.data, kernel), RAW, cuts) == same(expected)
    assert detect(artifact, Recording("", RAW, []), 1).events == same(expected)


@pytest.mark.parametrize("board", ["M4F", "RP", "RV32"])
def test_viper_bytecode_and_c_give_the_hosts_events(need, board):
    need(board)
    artifact, raw = bandpath.build(**with_a_look(0, 0.3)), RAW[:150]
    expected = same(detected(bandpath_rt.detector(artifact), raw))
    assert (
        len(expected) > 1
        and boards.detect(board, "python", artifact, raw, (1, 50), "f")["events"] == expected
    )
    if board == "M4F":
        assert boards.detect(board, "python", artifact, raw, kind="f", viper=False)["events"] == expected
        assert boards.detect(board, "native", artifact, raw, kind="f")["events"] == expected
        whole = same(detected(bandpath_rt.detector(artifact), np.round(RAW)))
        assert list(map(tuple, bare.detect(artifact, np.round(RAW), minimal=True)["events"])) == whole != []


def test_no_mutated_artifact_leads_viper_out_of_its_buffers(need, tmp_path):
    """CPython checks each index that viper does not. The board must run no other, and go on running."""
    need("UNIX32")
    random, raw = Random(3), RAW[:40].ravel().tolist()
    seeds = [bandpath.build(**with_a_look(0, lag=6)), bandpath.build(**random_network(1, 2, 2, 3, lag=5))]
    files, expected = {}, []
    for turn in range(1500):
        files[f"{turn}.bpd"] = data = mutant(seeds[turn % 2], random)
        try:
            detector = bandpath_rt.detector(data, "python")
            detector.process(raw[: len(raw) // detector.axes * detector.axes]), detector.flush()
            expected.append("ran")
        except ValueError:
            expected.append("refused")
    code = f"""
import bandpath_rt, gc
raw = {raw}
for turn in range(1500):
    try:
        detector = bandpath_rt.detector('%d.bpd' % turn)
        detector.process(raw[: len(raw) // detector.axes * detector.axes]), detector.flush()
        print('ran')
    except ValueError:
        print('refused')
    gc.collect()
"""
    said = boards.run("UNIX32", boards.stage(tmp_path, "UNIX32", files | {"all.py": code}), "all").split()
    # In single precision, a number right at its limit may be refused too.
    assert ("ran", "refused") not in zip(said, expected, strict=True) and 300 < said.count("ran") < 1400


@pytest.mark.parametrize(
    ("settings", "raw"),
    [
        (WEARABLE, SHAKING),
        (MIXED, THREE),
        (with_a_look(0, 0.3), RAW),
        ({"k": 2, "lam": 1, "mu": 1}, 2 * RAW[:, :1]),
    ],
    ids=["plain", "features", "classes", "lagged"],
)
def test_a_skip_of_0_does_nothing_and_the_kernels_agree_on_a_skip_of_1(settings, raw):
    artifact = bandpath.build(**settings)

    def events(kernel, lost):
        detector = bandpath_rt.detector(artifact, kernel)
        found = [
            event for part in np.array_split(raw, 9) for event in detector.skip(lost) + detector.process(part)
        ]
        return [event[:2] + event[3:] for event in found + detector.flush()]

    whole = [event[:2] + event[3:] for event in detected(bandpath_rt.detector(artifact), raw)]
    assert events("python", 0) == events(None, 0) == whole != []
    assert events("python", 1) == events(None, 1) != whole


@pytest.mark.parametrize("spike", [32767, 2**31])
def test_one_wild_sample_is_soon_forgotten_by_a_slow_average(kernel, spike):
    settings = chained(2, 1)
    settings["features"] = [each | {"smooth": 200} for each in settings["features"]]
    detector = bandpath_rt.detector(bandpath.build(**settings), kernel)
    detector.process([-1, 1] * 1000 + [spike, 1] + [-1, 1] * 10)
    assert detector.current == settings["classes"][1]
