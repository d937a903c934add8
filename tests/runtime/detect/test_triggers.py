"""Triggers, and the hold-off."""

from itertools import pairwise

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.running.detection import detect
from bandpath.artifact.stored import open_artifact
from bandpath.data.recording import Recording
from tests.support import oracle
from tests.support.running import detected, fired, spans
from tools import boards


@pytest.mark.parametrize("settings", [{}, {"sign": "positive", "min_above": 2}], ids=str)
def test_a_trigger_fires_in_the_very_call_and_then_holds_off(kernel, settings):
    y = np.repeat([0, 5, 0, 5, 0, 5, 0, 5], [10, 30, 3, 4, 3, 20, 3, 5])
    artifact = bandpath.build(trigger=4, hold_off=45, mu=1, **settings)
    wait = settings.get("min_above", 1)
    # The runs at 43 and 50 begin in the hold-off, and so give nothing, though the second outlasts it.
    expected = [(start + wait - 1, start, start + wait) for start in (10, 73)]
    detector = bandpath_rt.detector(artifact, kernel)
    assert fired(detector, y) == expected and detector.flush() == [] and artifact[24] == 3
    assert spans(detected(detector, y)) == [each[1:] for each in expected]


@pytest.mark.parametrize(
    "settings", [{"trigger": 5, "envelope": "rms", "block": 2}, {"min_run": 3, "join": 1}], ids=str
)
def test_every_way_to_run_it_gives_the_same_events(need, settings):
    need("UNIX32")
    artifact, y = bandpath.build(**settings, hold_off=20, mu=1), oracle.bursts(1, 3000).astype("f4")
    expected, block = spans(detected(bandpath_rt.detector(artifact), y)), settings.get("block", 1)
    assert len(expected) > 10 and min(b[0] - a[1] for a, b in pairwise(expected)) >= 20 * block
    for kernel in ("python", "native"):
        assert spans(detected(bandpath_rt.detector(artifact, kernel), y, np.arange(0, 3000, 7))) == expected
        assert spans(boards.detect("UNIX32", kernel, artifact, y, (1, 50, 333), "f")["events"]) == expected
    solved = detect(open_artifact(artifact), Recording("", y[:, None].astype(float), []), 1).events
    assert [(start * block, end * block) for start, end, _ in solved] == expected


def test_a_hold_off_costs_no_memory_and_lasts_over_lost_samples(kernel):
    short, long = (open_artifact(bandpath.build(trigger=1, hold_off=each, mu=1)) for each in (10, 10**6))
    assert long.heap.detector - short.heap.detector < 16
    detector = bandpath_rt.detector(short.data, kernel)
    found = (
        detector.process([5])
        + detector.skip(3)
        + detector.process([5])
        + detector.skip(9)
        + detector.process([5])
    )
    assert spans(found) == [(0, 1), (14, 15)]


def test_a_trigger_refuses_what_would_make_it_wait():
    for settings in ({"lam": 1}, {"min_run": 3}, {"features": [{"ahead": 1}]}):
        with pytest.raises(ValueError, match="trigger"):
            bandpath.build(trigger=5, **settings)
