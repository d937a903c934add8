"""The runtime's behaviour, checked alike on CPython and on MicroPython, where job.json names the test."""

import json
import os
import struct
import sys
from array import array
from binascii import crc32

import bandpath_rt
from bandpath_rt import ArtifactError

NAN, INF = float("nan"), float("inf")
KERNEL = None


def read(name):
    with open(name + ".bpd", "rb") as file:
        return file.read()


def load(name, **options):
    return bandpath_rt.load(name + ".bpd", KERNEL, **options)


def refused(kind, words, function, *arguments):
    try:
        function(*arguments)
    except kind as error:
        assert words in str(error), str(error)
    else:
        raise AssertionError("accepted: " + words)


def sealed(data):
    data = bytearray(data)
    struct.pack_into("<I", data, 28, len(data))
    struct.pack_into("<I", data, 32, crc32(data[36:], crc32(data[:32])))
    return bytes(data)


class Random:
    """The same numbers on every interpreter."""

    def __init__(self, seed):
        self.state = seed

    def below(self, limit):
        self.state = (self.state * 1103515245 + 12345) & 0x7FFFFFFF
        return (self.state >> 8) % limit


def signal(n, seed=1):
    random = Random(seed)
    return [random.below(2000) / 1000 - 1 + 3 * (i % 70 > 45) for i in range(n)]


def test_a_flipped_bit_or_a_cut_anywhere_is_refused():
    data = read("full")
    for i in range(len(data)):
        damaged = bytearray(data)
        damaged[i] ^= 1 << i % 8
        cause = "not a bandpath" if 4 <= i < 8 else "header says" if 28 <= i < 32 else "damaged"
        refused(ArtifactError, cause, bandpath_rt.load, damaged, KERNEL)
        refused(ArtifactError, "cut short" if i else "empty", bandpath_rt.load, data[:i], KERNEL)


def test_each_cause_of_a_bad_artifact_has_its_own_message():
    data = read("plain")
    refused(ArtifactError, "not a bandpath", bandpath_rt.load, b"time,value\n" * 9)
    refused(ArtifactError, "after its end", bandpath_rt.load, data + b"\n")
    refused(ArtifactError, "newer", bandpath_rt.load, sealed(data[:24] + b"\6" + data[25:]))
    refused(ArtifactError, "invalid", bandpath_rt.load, sealed(b"\xff" * 4 + data[4:]))
    refused(TypeError, "path or bytes", bandpath_rt.load, 3)
    refused(OSError, "", bandpath_rt.load, "absent.bpd")
    refused(ValueError, "kernel must be", bandpath_rt.load, data, "fast")
    refused(ValueError, "window must be", bandpath_rt.load, data, KERNEL, 0)


def mutant(data, random):
    data = bytearray(data)
    for _ in range(1 + random.below(3)):
        at = 36 + random.below(len(data) - 44)
        kind = random.below(4)
        if kind == 0:
            data[at] = random.below(256)
        elif kind == 1:
            struct.pack_into("<H", data, at & ~1, (0, 1, 4, 255, 0x7FFF, 0xFFFF)[random.below(6)])
        elif kind == 2:
            struct.pack_into("<I", data, at & ~3, (0, 1, len(data), 0x7FFFFFFF, 0xFFFFFFFC)[random.below(5)])
        else:
            struct.pack_into("<f", data, at & ~3, (NAN, INF, -1e11, 1e11, 1e-30, -1)[random.below(6)])
    return sealed(data)


def test_a_valid_crc_over_wrong_content_gives_an_error_or_a_valid_result():
    random, y, solved = Random(7), signal(70)[46:], 0
    for name in ("plain", "full", "wide", "matrix"):
        for _ in range(250):
            try:
                solver = bandpath_rt.load(
                    mutant(read(name), random), KERNEL, None if name == "matrix" else 24, 20
                )
                result = solver.solve(y, 1)
                assert abs(result.objective) < INF and len(result.x) == len(y)
                assert all(z == 1 or (z == 0 and x == 0) for x, z in zip(result.x, result.z))
                solved += 1
                stream = solver.stream(1, 8)
                for sample in y:
                    stream.push((sample, 0) if name == "full" else sample)
                stream.flush()
            except ArtifactError:
                pass
            except ValueError as error:  # what is left may be a valid artifact for another problem
                assert any(
                    word in str(error) for word in ("constraint", "stream", "axis", "range", "too large")
                ), error
    assert 100 < solved < 900


def test_bad_input_is_named_and_the_solver_stays_usable():
    solver, y = load("plain", window=50), signal(50)
    before = solver.solve(y, 1).objective
    for bad in (NAN, INF, -INF, 1e16, None, "1"):
        refused(ValueError, "y[7]", solver.solve, y[:7] + [bad] + y[8:], 1)
    refused(ValueError, "y[1] is nan", solver.solve, array("f", [0, NAN]), 1)
    refused(ValueError, "empty", solver.solve, [], 1)
    refused(ValueError, "longer than the 50 reserved", solver.solve, y + y, 1)
    for bad in (-1, NAN, INF, "1"):
        refused(ValueError, "mu must be", solver.solve, y, bad)
    refused(ValueError, "mu[49]", solver.solve, y, [1] * 49 + [-1])
    refused(ValueError, "mu has 3 entries", solver.solve, y, [1] * 3)
    refused(ValueError, "no mu", solver.solve, y)
    refused(ValueError, "hop", solver.sliding, 1, 0)
    refused(ValueError, "too short", load("run").stream, 1, 3)
    refused(ValueError, "rules out a stream", load("matrix").stream, 1)
    refused(ValueError, "matrix has 24", load("matrix").solve_miqo, [1], [1])
    assert solver.solve(y, 1).objective == before
    assert solver.kernel == KERNEL


def test_a_sliding_window_equals_solving_each_window_afresh():
    y = [value * (0.4 if i % 210 > 69 else 1) for i, value in enumerate(signal(420))]
    for name, hop in (("plain", 1), ("wide", 3), ("run", 1), ("plain", 70)):
        solver = load(name, window=60)
        sliding, results = solver.sliding(1, hop), 0
        for i, sample in enumerate(y):
            result = sliding.push(sample)
            assert (result is not None) == (i >= 59 and (i - 59) % hop == 0)
            if result:
                fresh = solver.solve(y[i - 59 : i + 1], 1)
                assert list(result.z) == list(fresh.z)
                assert max(abs(a - b) for a, b in zip(result.x, fresh.x)) < 1e-5
                assert abs(result.objective - fresh.objective) < 1e-5 * fresh.objective
                results += 1
        assert results == 360 // hop + 1


def test_a_stream_gives_the_whole_series_optimum_lag_samples_late():
    y = signal(300)
    for name in ("plain", "wide", "run"):
        solver = load(name, window=300)
        whole, measured, pinned = solver.solve(y, 1), solver.stream(1), solver.stream(1, lag=32)
        for stream, lag in [(measured, measured.lag), (pinned, 32)] * 2:  # a flush starts a new signal
            pairs = [stream.push(sample) for sample in y]
            assert pairs[:lag] == [None] * lag
            pairs = pairs[lag:] + stream.flush()
            assert [z for _, z in pairs] == list(whole.z)
            assert max(abs(pair[0] - x) for pair, x in zip(pairs, whole.x)) < 1e-4
        assert stream.unproven == 0


def test_events_are_reported_once_and_their_start_is_known_while_they_run():
    y = [0.0] * 250
    y[40:120], y[50], y[170:180], y[240:] = [3.0] * 80, 9.0, [-3.0] * 10, [3.0] * 10
    solver = load("run", window=80)
    for source in (solver.stream(1), solver.sliding(1, 4)):
        events, found = source.events(), []
        for i, sample in enumerate(y):
            found += events.push(sample)
            if i == 110:
                assert 38 <= events.start <= 40 and not found
        found += events.flush()
        assert [peak for _, _, peak in found] == [9, -3, 3], found
        for (start, end, _), (first, last) in zip(found, ((40, 120), (170, 180), (240, 250))):
            assert first - 2 <= start <= first and last <= end <= last + 2


def test_a_missing_sample_poisons_nothing():
    y = signal(100)
    clean, strict = load("plain").stream(1), load("plain").stream(1)
    for sample in y:
        for bad in (None, NAN, INF):
            refused(ValueError, "missing", strict.push, bad)
        assert strict.push(sample) == clean.push(sample)
    for name, stand_in in (("zero", 0.0), ("hold", y[49])):
        lenient, clean = load(name).stream(1), load("plain").stream(1)
        for i, sample in enumerate(y):
            assert lenient.push((None, NAN)[i % 2] if i in (50, 51) else sample) == clean.push(
                stand_in if i in (50, 51) else sample
            )


def test_calibration_sets_the_level_and_mu():
    solver, random = load("plain"), Random(3)
    quiet = array("f", [0] * 400)
    for i in range(400):
        quiet[i] = 500 + sum(random.below(1001) / 1000 - 0.5 for _ in range(12)) * 2
    rest = solver.calibrate(quiet + array("f", [9000]))
    assert abs(rest.level - 500) < 0.4 and abs(rest.noise - 2) < 0.3
    assert solver.level == rest.level and abs(solver.mu - 4 * rest.noise**2) < 1e-3
    events, found = solver.stream().events(), []
    for sample in quiet[:100] + array("f", [520] * 20) + quiet[100:200]:
        found += events.push(sample)
    assert len(found) == 1 and found[0][0] <= 100 and found[0][1] >= 120, found
    refused(ValueError, "needs 20", solver.calibrate, quiet[:5])
    refused(ValueError, "all equal", solver.calibrate, [1] * 50)


def test_the_portable_crc_equals_the_builtin_one():
    from binascii import crc32 as builtin

    from bandpath_rt.artifact.crc import crc32

    data = read("plain")
    assert crc32(data[99:], crc32(data[:99])) == builtin(data)


class PowerCut(BaseException):
    pass


class FailingDisk:
    """Stands in for update.py's `os` and `open`. Power fails at one step. A rename is FAT's two steps."""

    def __init__(self, steps):
        self.steps, self.stat = steps, os.stat

    def step(self):
        self.steps -= 1
        if self.steps < 0:
            raise PowerCut

    def remove(self, path):
        self.step()
        os.remove(path)

    def rename(self, source, target):
        if target in os.listdir():
            self.remove(target)
        self.step()
        os.rename(source, target)

    def chunks(self, data):
        for at in range(0, len(data), 200):
            self.step()
            yield data[at : at + 200]


def test_a_power_cut_at_any_step_of_an_update_leaves_an_artifact_that_works():
    from bandpath_rt import update

    def optimum(name):
        return load(name).solve(signal(60), 1).objective

    def stored():
        """The file that `load` opens. A board's runtime has other private names, so it cannot be asked."""
        with open("live.bpd" if "live.bpd" in os.listdir() else "live.bpd.new", "rb") as file:
            return file.read()

    old, new, seen = read("plain"), read("wide"), []
    optima = {old: optimum("plain"), new: optimum("wide")}
    assert optima[old] != optima[new]
    for first in range(100):
        for second in (0, 1, 2, 3):  # and again while the next update is tidying up
            for name in os.listdir():
                if name.startswith("live."):
                    os.remove(name)
            with open("live.bpd", "wb") as file:
                file.write(old)
            finished = False
            for steps in (first, second):
                update.os = disk = FailingDisk(steps)
                try:
                    update.replace("live.bpd", disk.chunks(new))
                    finished = True
                except PowerCut:
                    pass
                seen.append(stored())
                assert seen[-1] in (old, new)
                assert optimum("live") == optima[seen[-1]]
        if finished:
            break
    update.os = os
    assert seen[0] == old and seen[-1] == new and first > 5
    refused(ArtifactError, "cut short", update.replace, "live.bpd", old[:-1])
    assert read("live") == new and "live.bpd.part" not in os.listdir()


def run(name, kernel):
    global KERNEL
    KERNEL = kernel
    globals()[name]()


if sys.implementation.name == "micropython":
    with open("job.json") as job:
        run(*json.load(job))
    print('"passed"')
