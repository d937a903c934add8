"""The detector: its events, its input, and the same answers from every kernel and precision."""

import subprocess
from array import array

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.running.detection import detect
from bandpath.artifact.stored import open_artifact
from bandpath.data.recording import Recording
from bandpath_rt.solver.sweep import Sweep
from tests.support import oracle
from tests.support.running import detected, spans
from tests.support.settings import WEARABLE
from tests.support.signals import (
    SHAKING,
)
from tools import boards
from tools.boards import bare
from tools.shared_data import column

MA = "moving-average"
PROBLEMS = [
    {},
    {"min_run": 5, "clip": 2},
    {"lam": 0, "min_run": 2},
    {"k": 0},
    {"lam": 0.1, "clip": 2},
    {"lam": 60, "min_run": 3},
    {"anchor_start": True, "sign": "positive", "min_run": 4},
    {"sign": "negative", "clip": 3, "join": 3, "min_above": 2},
    {"min_run": 30, "clip": 20},
    {"k": 2, "lam": 1},
    {"filter": MA, "k": 2, "lam": 1, "clip": 2, "min_run": 4},
    {"min_run": 3, "min_gap": 4, "sign": "positive"},
    {"max_run": 12},
]


def optimum_events(y, settings):
    """The events of the exact solver's optimum at mu = 1, by the words of the manual."""
    limits = {key: settings[key] for key in ("min_run", "max_run", "min_gap") if key in settings}
    clipped = np.clip(y, -settings.get("clip", np.inf), settings.get("clip", np.inf))
    best = bandpath.solve_miqo(oracle.dense_q(len(y), **settings), 0.5, -clipped, "exact", **limits)
    sign = {"positive": 1, "negative": -1}.get(settings.get("sign"), 0)
    on = np.flatnonzero(best.x * sign > 0 if sign else best.z)
    join = max(settings.get("join", 0), settings.get("min_gap", 1) - 1)
    return [
        (part[0], part[-1] + 1, max(y[part[0] : part[-1] + 1], key=abs))
        for part in np.split(on, np.flatnonzero(np.diff(on) > join + 1) + 1)
        if len(part)
        and part[-1] + 1 - part[0] >= settings.get("min_run", 0)
        and ((y[part] * sign if sign else abs(y[part])) > 1).sum() >= settings.get("min_above", 0)
    ]


@pytest.mark.parametrize("settings", PROBLEMS, ids=str)
def test_the_events_are_the_optimums_wherever_nothing_is_unproven_however_the_input_is_cut(kernel, settings):
    detector, proven = bandpath_rt.detector(bandpath.build(**settings, mu=1), kernel), 0
    for seed, n in enumerate((1, 2, 3, 7, 40, 41, 300, 300, 500, 500)):
        random = np.random.default_rng(seed)
        y, before = (
            oracle.bursts(seed, n, noise=(0.3, 0.6)[seed % 2]) * (1, 1, 5)[seed % 3],
            detector.unproven,
        )
        whole = detected(detector, y)
        if detector.unproven == before:
            proven += 1
            assert whole == optimum_events(y, settings)
        for cuts in (np.arange(n), np.sort(random.integers(0, n + 1, 12))):
            assert detected(detector, y, cuts) == whole
    assert proven >= 8


@pytest.mark.parametrize("settings", PROBLEMS, ids=str)
def test_single_precision_gives_the_hosts_events_from_either_kernel(need, settings):
    need("UNIX32")
    artifact, y = bandpath.build(**settings, mu=1), oracle.bursts(3, 1500, noise=0.5).astype("f4")
    expected = spans(detected(bandpath_rt.detector(artifact), y))
    for kernel in ("python", "native"):
        board = boards.detect("UNIX32", kernel, artifact, y, cuts=(1, 50, 7, 200), kind="f")
        assert (board["kernel"], spans(board["events"])) == (kernel, expected)


def test_a_lag_that_is_too_short_is_counted_and_keeps_to_the_constraint(kernel):
    artifact, y = bandpath.build(lam=20, min_run=6, mu=1), oracle.bursts(1, 2000, noise=1)
    hasty, other = bandpath_rt.detector(artifact, kernel, lag=5), bandpath_rt.detector(artifact, lag=5)
    events = detected(hasty, y, np.arange(2000))
    assert events == detected(other, y) and hasty.unproven == other.unproven > 0
    assert min(end - start for start, end, _ in events) >= 6


def test_a_sample_far_beyond_what_was_assumed_is_counted(kernel):
    for settings in ({}, {"k": 2, "lam": 1, "lag": 32}):
        detector = bandpath_rt.detector(bandpath.build(**settings, mu=1), kernel)
        detected(detector, [0] * 200 + [50] + [0] * 200)
        assert detector.unproven == 0
        detected(detector, [0] * 200 + [5000] + [0] * 200)
        assert detector.unproven > 0


@pytest.mark.parametrize("settings", [{}, {"min_run": 5, "clip": 2}, {"lam": 200}, {"min_run": 80}], ids=str)
def test_the_measured_lag_proves_every_decision_on_real_recordings(data, settings):
    activity = column("accel_chest_activity.csv", "activity")
    for y, mu in ((activity, 150), (column("emg_envelope_20hz.csv", "emg_rms_adc"), 600)):
        detector = bandpath_rt.detector(bandpath.build(**settings, mu=mu))
        assert detected(detector, y) and detector.unproven == 0


def test_no_event_is_reported_later_than_the_delay_and_its_start_is_known_while_it_runs(kernel):
    artifact = bandpath.build(envelope="mean", block=4, min_run=3, join=2, sign="positive", mu=1)
    detector, y, starts, events = (
        bandpath_rt.detector(artifact, kernel),
        np.repeat(oracle.bursts(2, 900), 4),
        set(),
        [],
    )
    for i, sample in enumerate(y.tolist()):
        for start, end, _ in detector.process([sample]):
            assert i + 1 - end <= detector.delay and start % 4 == end % 4 == 0
            events.append(start)
        starts.add(detector.start)
    assert len(events) > 5 and starts - {None, detector.start} <= set(events)
    assert len(starts) > 5


def test_every_kind_of_buffer_gives_the_same_events(kernel):
    artifact = bandpath.build(axes=3, envelope="change", block=5, level=3, mu=30)
    raw = np.random.default_rng(0).integers(-3, 4, (600, 3)) * np.repeat([1, 9, 1], 200)[:, None] + 60
    flat = raw.ravel().tolist()
    buffers = [array(kind, flat) for kind in "bBhHiIlLqQfd"] + [
        flat,
        tuple(flat),
        raw.tolist(),
        memoryview(raw),
    ]
    buffers += [memoryview(array("h", flat)), list(raw.astype("i1").ravel()), np.asfortranarray(raw)]
    buffers += [raw.astype(kind) for kind in ("i1", ">i2", "f2", "f4", "O")] + [np.ma.array(raw)]
    detector = bandpath_rt.detector(artifact, kernel)
    found = [detector.process(buffer) + detector.flush() for buffer in buffers]
    assert all(np.array(events) == pytest.approx(np.array(found[0])) for events in found)
    assert np.array(spans(found[0])) == pytest.approx(np.array([(200, 400)]), abs=10)


def test_a_bad_buffer_is_named_and_none_of_it_is_taken(kernel):
    detector, y = bandpath_rt.detector(bandpath.build(axes=2, mu=1), kernel), np.repeat([0.0, 4, 0], 80)
    expected = detected(detector, y)
    found = detector.process(y[:100])
    for words, buffer in [
        ("sample 1 of the buffer is missing", [9, 9, 9, None]),
        ("sample 1 of the buffer is missing", array("f", [9, 9, np.nan, 9])),
        ("sample 0 of the buffer is missing", np.ma.array([9.0, 9], mask=[0, 1])),
        ("out of range", array("q", [9, 10**17])),
        ("not a number", [9, "9"]),
        ("whole samples of 2", [9, 9, 9]),
        ("must have 2", np.ones((2, 4))),
        ("not bytes", b"\1\2"),
        ("not float", 9.0),
    ]:
        with pytest.raises(ValueError, match=words):
            detector.process(buffer)
    assert found + detector.process([]) + detected(detector, y[100:]) == expected


@pytest.mark.parametrize("missing", ["zero", "hold"])
@pytest.mark.parametrize("envelope", ["none", "rms", "change", "mean"])
def test_missing_samples_are_treated_as_a_stream_treats_them(kernel, missing, envelope):
    artifact = bandpath.build(missing=missing, envelope=envelope, offset=2, scale=-2, baseline=60, mu=4)
    raw = np.repeat(oracle.bursts(4, 500), 3) * np.resize([1, 0.5, 1.2], 1500)
    raw[np.random.default_rng(0).integers(0, 1500, 100)] = raw[700:730] = np.nan
    stream = bandpath_rt.load(artifact).stream().events()
    block = open_artifact(artifact).spec.block
    expected = [
        (a * block, b * block, c) for a, b, c in [*(e for v in raw for e in stream.push(v)), *stream.flush()]
    ]
    assert np.array(detected(bandpath_rt.detector(artifact, kernel), raw, [33, 710])) == pytest.approx(
        np.array(expected)
    )


def test_lost_samples_end_the_signal_and_later_events_keep_their_places(kernel):
    detector = bandpath_rt.detector(bandpath.build(envelope="mean", block=2, lam=0, mu=1), kernel)
    found = detector.process([0] * 10 + [5] * 11) + detector.skip(2**40) + detector.process([0] * 4 + [7] * 6)
    assert found + detector.flush() == [(10, 20, 5), (2**40 + 25, 2**40 + 31, 7)]
    with pytest.raises(ValueError, match="whole number"):
        detector.skip(-1)


def test_calibration_sets_the_level_and_mu_and_loses_no_event(kernel):
    detector = bandpath_rt.detector(bandpath.build(min_run=3, scale=-0.5), kernel)
    with pytest.raises(ValueError, match="no mu"):
        detector.process([0])
    quiet = np.random.default_rng(0).normal(1000, 2, 500)
    rest = detector.calibrate(quiet, sigmas=4)
    assert (rest.level, rest.noise) == pytest.approx((-500, 1), abs=0.15)
    assert (detector.level, detector.mu) == (rest.level, pytest.approx(16 * rest.noise**2))
    assert detector.process(np.r_[quiet[:100], [1012] * 9]) == []
    detector.calibrate(quiet + 50, sigmas=4)
    found = detected(detector, np.r_[quiet[:100], [1012] * 9] + 50)
    assert [end for _, end, _ in found] == [109, 218]


def test_after_an_error_inside_the_kernel_later_events_are_in_their_places(monkeypatch):
    artifact, y = bandpath.build(k=2, lam=0.1, mu=1), [0.0] * 300 + [5.0] * 20 + [0.0] * 100
    advance = Sweep.advance
    for make in (
        lambda: bandpath_rt.detector(artifact, "python"),
        lambda: bandpath_rt.load(artifact, "python").stream().events(),
    ):
        found = []
        for failing in (False, True):
            source, events, errors = make(), [], 0
            for i, sample in enumerate(y):
                broken = failing and i > 100 and not errors
                monkeypatch.setattr(Sweep, "advance", (lambda *_: [][0]) if broken else advance)
                try:
                    events += source.push(sample) if hasattr(source, "push") else source.process([sample])
                except IndexError:  # and not an ArtifactError
                    errors += 1
            assert errors == failing
            found.append(events + source.flush())
        assert found[0] == found[1] != []


def test_a_level_that_is_no_number_is_refused():
    artifact = bandpath.build(mu=1)
    with pytest.raises(ValueError, match="level must be"):
        bandpath_rt.load(artifact).level = np.nan
    with pytest.raises(ValueError, match="level must be"):
        bandpath_rt.detector(artifact, level=np.inf)


def large_counts():
    random, n = np.random.default_rng(0), 12000
    bumps = (np.arange(n) % 2000 > 1400) * 1.0
    counts = np.round(random.normal(0, 3, n) + 4 * bumps)
    pressure = 101325 + np.arange(n) * 4e-4 + random.normal(0, 0.2, n) + 2 * (np.arange(n) % 2000 > 1950)
    yield pressure.astype("f4"), "f", {"baseline": 100, "mu": 0.16, "min_run": 5, "clip": 2}
    for settings in (
        {"envelope": "mean", "level": 8388700},
        {"envelope": "rms", "level": 8388700.3},
        {"envelope": "mean", "offset": 8388699.7},
        {"envelope": "mean", "scale": -0.37, "level": -0.37 * 8388700.3, "mu": 0.15},
    ):
        yield counts + 8388700, "i", {"block": 100, "mu": 1, **settings}
    yield counts - 8388000, "i", {"envelope": "mean", "block": 20, "baseline": 50, "mu": 4}
    yield (
        counts + 16777000,
        "i",
        {"envelope": "mean", "block": 100, "slope": True, "mu": 1, "lam": 0.1, "sign": "positive"},
    )


@pytest.mark.parametrize(
    ("raw", "kind", "settings"), list(large_counts()), ids=lambda value: str(value) * (type(value) is dict)
)
def test_a_board_agrees_with_the_host_on_24_bit_counts(need, raw, kind, settings):
    need("UNIX32")
    artifact = bandpath.build(**settings)
    expected = np.array(detected(bandpath_rt.detector(artifact), raw))
    assert len(expected) >= 6
    for kernel in ("python", "native"):
        found = boards.detect("UNIX32", kernel, artifact, raw, kind=kind)["events"]
        assert spans(found) == spans(expected) and np.array(found) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("board", ["M4F", "RP", "RV32"])
def test_each_emulated_board_gives_the_hosts_events_in_pure_python(need, board):
    need(board)
    artifact = bandpath.build(**WEARABLE)
    found = boards.detect(board, "python", artifact, SHAKING)
    assert np.array(found["events"]) == pytest.approx(
        np.array(detected(bandpath_rt.detector(artifact), SHAKING)), rel=1e-4
    )


@pytest.mark.parametrize(("options", "stack"), [((), 2560), (("-DBP_DOUBLE",), 4608)])
@pytest.mark.parametrize("settings", [{"sign": "positive", "baseline": 50}, {"k": 2, "lam": 1}], ids=str)
def test_plain_c_gives_the_hosts_events_within_the_stated_stack(need, settings, options, stack):
    need("arm-none-eabi-gcc", "qemu-system-arm")
    assert f"#define BP_STACK_BYTES {stack}" in (bare.CORE / "bandpath.h").read_text()
    artifact = bandpath.build(**WEARABLE, **settings)
    found = bare.detect(artifact, SHAKING, *options)
    assert spans(found["events"]) == spans(detected(bandpath_rt.detector(artifact), SHAKING)) != []
    assert 200 < found["stack"] <= stack


def test_the_header_links_from_cpp_and_not_with_another_precision(need, tmp_path):
    need("cc", "c++")
    (tmp_path / "main.cpp").write_text(
        '#include "bandpath.h"\nint main() { bp_model m; return !bp_load(&m, "", 0); }'
    )
    for core, program in (("", ""), ("-DBP_DOUBLE", "-DBP_DOUBLE"), ("", "-DBP_DOUBLE"), ("-DBP_DOUBLE", "")):
        subprocess.run(["cc", "-c", *core.split(), bare.CORE / "load.c"], cwd=tmp_path, check=True)
        command = ["c++", *bare.STRICT, f"-I{bare.CORE}", *program.split(), "main.cpp", "load.o"]
        assert (subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0) == (
            core == program
        )


def test_mu_and_the_level_can_be_set_and_take_effect_from_there(kernel):
    detector, y = bandpath_rt.detector(bandpath.build(lam=0, mu=1), kernel), [0] * 5 + [2] * 5 + [0] * 5
    found = detector.process(y)
    detector.mu = 9
    found += detector.process(y)
    detector.level = -2
    assert found + detected(detector, y) == [(5, 10, 2), (35, 40, 4)]
    assert (detector.mu, detector.level) == (9, -2)
    with pytest.raises(ValueError, match="mu must be"):
        detector.mu = -1
    with pytest.raises(AttributeError):
        detector.unproven = 0


def test_calibration_keeps_the_count_of_unproven_decisions(kernel):
    detector = bandpath_rt.detector(bandpath.build(lam=20, mu=1), kernel, lag=2)
    detected(detector, oracle.bursts(1, 500, noise=1))
    before = detector.unproven
    detector.calibrate(np.random.default_rng(0).normal(size=100))
    assert detector.unproven == before > 0


@pytest.mark.parametrize("count", [20, 21, 500])
def test_calibration_gives_the_median_and_its_deviation(count):
    quiet = np.random.default_rng(count).integers(0, 9, count) * 0.5
    rest = bandpath_rt.detector(bandpath.build()).calibrate(quiet)
    assert rest.level == np.median(quiet)
    assert rest.noise == pytest.approx(1.4826 * np.median(abs(quiet - np.median(quiet))))


@pytest.mark.parametrize("smooth", [1000, 100_000])
def test_a_slow_average_of_24_bit_counts_does_not_stall_on_a_board(need, smooth):
    need("UNIX32")
    n = 50_000
    drift = np.arange(n) * 2 / smooth
    raw = np.round(
        8_000_000 + drift + np.random.default_rng(0).normal(0, 2, n) + 30 * (np.arange(n) % 9000 > 8950)
    )
    features = [{"measure": "mean"}, {"measure": "mean", "smooth": smooth, "weight": -1}]
    artifact = bandpath.build(features=features, mu=100, min_run=5)
    expected = np.array(detected(bandpath_rt.detector(artifact), raw))
    assert len(expected) == 5
    for kernel in ("python", "native"):
        found = boards.detect("UNIX32", kernel, artifact, raw, kind="i")["events"]
        assert np.array(found) == pytest.approx(expected, abs=1e-2)


def test_bytes_are_refused_with_a_way_that_copies_nothing(kernel):
    detector = bandpath_rt.detector(bandpath.build(lam=0, mu=1), kernel)
    with pytest.raises(ValueError, match=r"array\('h'.*readinto"):
        detector.process(bytearray(8))
    assert detector.process(memoryview(bytearray([0, 7, 7, 0]))) + detector.flush() == [(1, 3, 7)]


def test_a_sign_cuts_pieces_that_a_stream_reports_and_the_detector_and_solve_do_not(kernel):
    artifact, y = (
        bandpath.build(lam=0, mu=1, min_run=4, sign="positive"),
        [0.0] * 9 + [5, 5, -5, -5] + [0] * 9,
    )
    events = bandpath_rt.load(artifact, kernel).stream().events()
    assert [event for sample in y for event in events.push(sample)] + events.flush() == [(9, 11, 5)]
    assert detected(bandpath_rt.detector(artifact, kernel), y) == []
    assert detect(open_artifact(artifact), Recording("", np.array(y)[:, None], []), 1).events == []
