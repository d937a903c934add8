"""What `library` generates works on a real sensor and under any flags, and harms nothing of the user's."""

import errno
import os
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
import serial

import bandpath
from bandpath.artifact.stored import open_artifact
from bandpath.targets.c.array import c_header
from bandpath.targets.c.minimal import minimal_c
from tests.support.minimal import MOTION, case, expected, named
from tests.support.settings import WEARABLE
from tests.support.signals import SHAKING
from tools import boards
from tools.boards import bare, uno

SKETCH, SENSOR = Path("lib/examples/Detect/Detect.ino"), Path("lib/examples/Detect/sensor.h")


@pytest.fixture(scope="module", params=["gcc", "clang"])
def compiled(request, tmp_path_factory):
    """Return a compiler, and the full core's objects under each of its flags."""
    objects = {}
    for flag in () if boards.absent(request.param) else ("-Os", "-Ofast"):
        folder = tmp_path_factory.mktemp("core")
        subprocess.run([request.param, flag, "-c", *bare.CORE.glob("*.c")], cwd=folder, check=True)
        objects[flag] = sorted(folder.glob("*.o"))
    return request.param, objects


@pytest.mark.parametrize(
    "seed", [0, 1, 3, 7, *(pytest.param(seed, marks=pytest.mark.long) for seed in (2, 4, 5, 6))]
)
def test_fast_math_changes_no_event_of_the_full_or_the_minimal_library(need, tmp_path, compiled, seed):
    compiler, objects = compiled
    need(compiler)
    artifact, raw = case(seed)
    for name, text in minimal_c(open_artifact(artifact).model, "a").items():
        (tmp_path / name).write_text(text)
    (tmp_path / "model.h").write_text(c_header(artifact, "bandpath_model"))
    (tmp_path / "raw.f32").write_bytes(raw.tobytes())
    events = {}
    for flag, core in objects.items():
        sources = [boards.ROOT / "tests/native/both.c", "bandpath_a.c", *core]
        subprocess.run([compiler, flag, "-I.", f"-I{bare.CORE}", *sources, "-lm"], cwd=tmp_path, check=True)
        printed = subprocess.check_output("./a.out", cwd=tmp_path, text=True)
        events[flag] = [line.split()[:4] for line in printed.splitlines()]
    assert len(events["-Os"]) > 2 and events["-Ofast"] == events["-Os"]


FAR_OFF = {
    "band-pass": {"features": [{"bandpass": [0.1, 0.2], "measure": "rms"}]},
    "octave sums": {"features": [{"measure": "change", "octave": 2}]},
}


@pytest.mark.parametrize("first", [0, 2**24 - 1])
@pytest.mark.parametrize("name", FAR_OFF)
def test_a_first_sample_that_is_far_off_is_forgotten(need, name, first):
    need("M4F")
    artifact = bandpath.build(**FAR_OFF[name], level=1, rectify=True, block=8, mu=1, clip=2, min_run=2)
    time = np.arange(4000)
    tones = (time % 500 > 350) * 40 * (np.sin(0.9 * time) + np.sin(0.5 * time))
    raw = 8_000_000 + np.round(tones + np.random.default_rng(0).normal(size=4000))
    later = [event for event in expected(artifact, raw) if event[0] > 1000]
    raw[0] = first
    for kernel in ("python", "native"):
        events = named(boards.detect("M4F", kernel, artifact, raw, kind="i")["events"])
        assert len(later) == 6 and [event for event in events if event[0] > 1000] == later


def test_a_sensor_that_is_late_once_a_second_gives_the_same_events_on_an_uno(need):
    need("UNO")
    artifact = bandpath.build(**WEARABLE, rate=52)
    punctual, late = (uno.detect(artifact, SHAKING, late_every)["events"] for late_every in (0, 52))
    assert len(punctual) > 1 and late == punctual


def test_the_sensor_is_the_users_and_an_edited_sketch_is_kept(cli):
    cli("library", "-o", "lib", "--rate", 52)
    SENSOR.write_text(mine := SENSOR.read_text() + "// mine\n")
    Path("a.bpd").write_bytes(bandpath.build(**MOTION))
    cli("library", "a.bpd", "-o", "lib", "--minimal")
    assert SENSOR.read_text() == mine and not list(SKETCH.parent.glob("*.old"))
    SKETCH.write_text(edited := SKETCH.read_text() + "// mine\n")
    said = cli("library", "a.bpd", "-o", "lib", "--minimal")
    assert "Detect.ino.old" in said.out + said.err and Path(f"{SKETCH}.old").read_text() == edited


def test_with_no_detector_yet_the_sketch_prints_its_samples(cli, need):
    need("c++")
    cli("library", "-o", "lib", "--rate", 200)
    subprocess.run(["c++", "-Wall", "-Werror", "-I.", boards.ROOT / "tests/native/arduino.cpp"], check=True)
    Path("raw.bin").write_bytes(SHAKING[:50].astype("<h").tobytes())
    header, *lines = subprocess.check_output("./a.out", text=True).splitlines()
    assert header == "x,y,z" and np.loadtxt(lines, delimiter=",").tolist() == SHAKING[:50].tolist()


@pytest.mark.parametrize("flags", [[], ["--minimal"]])
def test_the_header_states_the_axes_the_rate_and_the_range(cli, flags):
    facts = {"columns": ["ax", "ay", "a*/z"], "ranges": [[-1.5, 2], [0, 1], [3, 4]]}
    Path("a.bpd").write_bytes(bandpath.build(**MOTION, **facts))
    cli("library", "a.bpd", "-o", "lib", *flags)
    header = Path("lib/src", "bandpath_a.h" if flags else "bandpath_model.h").read_text()
    assert (
        all(fact in header for fact in ('_NAMES "ax,ay,', "_RATE 5", "_LOWS {-1.5")) and "a*/z" not in header
    )


@pytest.mark.parametrize("command", [["library"], ["library", "--minimal"], ["bundle"]], ids=" ".join)
def test_a_disk_that_fills_at_any_file_leaves_all_the_old_ones(cli, monkeypatch, command):
    def contents():
        return {path: path.read_bytes() for path in Path("out").rglob("*") if path.is_file()}

    def write(mu, status=0):
        Path("a.bpd").write_bytes(bandpath.build(**MOTION | {"mu": mu, "block": mu}))
        return cli(*command, "a.bpd", "-o", "out", status=status)

    def sync(_):
        if not (room and room.pop()):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    write(4)
    old = contents()
    monkeypatch.setattr(os, "fsync", sync)
    for files in (0, 1, len(old) // 2, len(old) - 2):
        room = [True] * files
        assert "No space left" in write(9, status=2).err and contents() == old


def test_deploy_and_try_end_in_a_soft_reset_from_the_ordinary_prompt(cli, need):
    """That is what makes a board run its main.py. The emulated port itself has no such step."""
    need("M4F")
    Path("files").mkdir()
    Path("a.bpd").write_bytes(bandpath.build(**MOTION))
    np.savetxt("raw.csv", SHAKING[:300], "%d", " ")
    with boards.holding("M4F", "files") as port:
        for command in (["deploy", "a.bpd", "--minimal"], ["try", "a.bpd", "raw.csv"]):
            cli(*command, "--port", port)
            with serial.Serial(port, timeout=5) as line:
                time.sleep(0.5)
                line.write(b"print(dir(), 6 * 7)\r")
                assert line.read_until(b"] 42").endswith(b"\n['__name__'] 42")
