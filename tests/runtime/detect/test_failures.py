"""No exception moves a later event."""

import sys
from itertools import pairwise

import numpy as np
import pytest

import bandpath
import bandpath_rt
from tools import boards

COMMON = {"mu": 4, "missing": "hold"}
SUMMED = [{"measure": "mean"}, {"lowpass": 0.2, "measure": "mean", "smooth": 2, "ahead": 3, "weight": 0.1}]
ARTIFACTS = {
    "runs": COMMON | {"min_run": 3, "sign": "positive"},
    "lagged": COMMON | {"max_run": 12, "lam": 0.1, "lag": 3},
    "features": COMMON | {"features": SUMMED, "clip": 2},
}


@pytest.mark.parametrize("kernel", ["python", "native"])
@pytest.mark.parametrize(
    ("name", "call", "origin"),
    [
        *((name, call, 0) for name in ARTIFACTS for call in ("process", "skip")),
        *(("features", call, 0) for call in ("mended", "calibrate", "stream", "sliding")),
        *(("runs", call, 2**31) for call in ("process", "skip")),  # where a place is an allocation too
    ],
)
def test_a_board_may_run_out_of_memory_at_any_allocation(need, name, call, origin, kernel):
    need("UNIX32")
    script, files = boards.ROOT / "tests/device/failures.py", {"a.bpd": bandpath.build(**ARTIFACTS[name])}
    (found,) = boards.run_job(
        "UNIX32", script, [call, kernel, origin], files, kernel == "native", heap="120k"
    )
    assert found["failures"] > 0
    host = bandpath_rt.detector(files["a.bpd"])
    if call == "calibrate":
        host.calibrate(np.arange(30) % 3, 1)
    events = host.process(np.repeat([0, 9, 0, 9, 0, 9, 0], [6, 6, 38, 8, 12, 8, 12])) + host.flush()
    assert found["answers"] == [[list(event[:2]) for event in events[-2:]]]


def interrupted(call, lines):
    """Raise KeyboardInterrupt at a line of what the method calls. Say whether there were that many."""

    def trace(frame, event, argument):
        nonlocal lines
        if event == "line" and frame.f_back.f_code is not call.__code__:
            lines -= 1
            if lines < 0:
                raise KeyboardInterrupt
        return trace if "bandpath_rt" in frame.f_code.co_filename else None

    sys.settrace(trace)
    try:
        call()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(None)
    return False


@pytest.mark.parametrize("skips", [False, True])
@pytest.mark.parametrize("name", ARTIFACTS)
@pytest.mark.slow
def test_ctrl_c_may_come_at_any_line(kernel, name, skips):
    y = np.repeat([0.0, 9, 0, 9, 0], [10, 10, 60, 10, 20])
    detector = bandpath_rt.detector(bandpath.build(**ARTIFACTS[name]), kernel)
    last = detector.process(y) + detector.flush()
    rows = y[18:24, None].tolist()
    lines, stopped = 0, True
    while stopped:
        detector.process(y[:18])
        stopped = interrupted(lambda: detector.skip(6) if skips else detector.process(rows), lines)
        events = detector.process(y[24:]) + detector.flush()
        assert events[-1][:2] == last[-1][:2]
        assert all(before[1] <= after[0] for before, after in pairwise(events))
        lines += 1 + lines // 60
    assert lines > 5


def test_a_stream_goes_on_at_the_next_block(kernel):
    y = np.repeat([0.0, 9, 0], [200, 40, 80]).tolist()
    events = bandpath_rt.load(bandpath.build(envelope="mean", block=4, lam=0, mu=4), kernel).stream().events()
    assert [events.push(sample) for sample in y[:9]] == [[]] * 9
    assert interrupted(lambda: events.push(y[9]), 3)
    assert [event for sample in y[10:] for event in events.push(sample)] + events.flush() == [(50, 60, 9)]
