"""Each firmware example's own main, fed the demo's real recording through a simulated sensor."""

import configparser
import json
import os
import runpy
import shutil
import signal
import struct
import subprocess
import sys
import types
from pathlib import Path

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.running.detection import preprocess
from bandpath.artifact.spec.file import read_spec
from bandpath.artifact.stored import open_artifact
from bandpath.data.recording import Recording
from tests.support import oracle
from tests.support.settings import random_network
from tests.support.signals import (
    MOTION,
    REST,
    wandering,
)
from tools import boards

EXAMPLES = boards.ROOT / "firmware_examples"
DEVICE = boards.ROOT / "tests/device"


def model(name):
    return bandpath.build(**read_spec(EXAMPLES / name / "model.toml").settings)


def run_example(tmp_path, name, samples, stall=0, artifact=None):
    files = {"main.py": EXAMPLES / name / "main.py", "model.bpd": artifact or model(name), "y.f32": samples}
    files["sensor.py"] = EXAMPLES / ("wearable" if name in ("gestures", "windows") else name) / "sensor.py"
    files |= {
        "machine.py": DEVICE / "machine.py",
        "example.py": DEVICE / "example.py",
        "job.json": str(stall),
    }
    output = boards.run(
        "UNIX32", boards.stage(tmp_path, "UNIX32", files, name == "words"), "example", heap="110k"
    )
    return [line.split() for line in output.splitlines()]


def spans(lines):
    return [(int(line[1]), int(line[2])) for line in lines if line[0] == "event"]


def test_the_wearable_finds_the_hosts_events(need, tmp_path):
    need("UNIX32")
    lines, expected = (
        run_example(tmp_path, "wearable", MOTION),
        bandpath_rt.detector(model("wearable")).process(MOTION),
    )
    assert spans(lines) == [event[:2] for event in expected] and len(lines) == len(expected)
    assert expected[0][0] in range(1380, 1460) and expected[-1][1] in range(2600, 2680)


def test_each_window_is_solved_as_it_fills_and_as_the_exact_method_does(need, tmp_path):
    need("UNIX32")
    artifact = open_artifact(model("windows"))
    y, Q = (
        preprocess(Recording("", MOTION, []), artifact.spec, 100)[0],
        oracle.dense_q(100, filter="moving-average", k=2, lam=1),
    )
    lines = run_example(tmp_path, "windows", MOTION)
    assert len(lines) == len(y) // 100 and any(int(line[1]) for line in lines)
    for (_, *printed), window in zip(lines, y[: len(y) // 100 * 100].reshape(-1, 100), strict=True):
        best = bandpath.solve_miqo(Q, 50, -window, "exact")
        expected = [best.z.sum(), best.x.max(), 2 * best.objective + window @ window]
        assert list(map(float, printed)) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("name", "axes"), [("gestures", 3), ("words", 1)])
def test_an_example_with_classes_names_the_hosts_events(need, tmp_path, name, axes):
    need("UNIX32")
    samples = np.round(100 * wandering(0, 2048, axes))
    artifact = bandpath.build(**random_network(0, axes, 2, 3, gains=[0.01] * axes, block=2, level=0.5))
    lines = run_example(tmp_path, name, samples, artifact=artifact)
    expected = [
        f"event {start} {end} {name}"
        for start, end, _, name in bandpath_rt.detector(artifact).process(samples)
    ]
    assert list(map(" ".join, lines))[:5] == expected[:5] and len(expected) > 5


@pytest.mark.parametrize(("name", "header"), [("wearable", "x,y,z"), ("pico_adc", "adc"), ("words", "sound")])
def test_each_sensor_prints_the_samples_that_its_detector_would_get(need, tmp_path, name, header):
    need("UNIX32")
    samples = np.abs(MOTION[:512, : header.count(",") + 1]).astype(int)
    first, *lines = run_example(tmp_path, name, samples, -1, artifact=b"none yet")
    assert first == [header] and lines[:400] == [[",".join(map(str, row))] for row in samples[:400]]


def test_the_pico_calibrates_and_lights_its_led_for_each_event(need, tmp_path):
    need("UNIX32")
    samples, detector = (
        np.r_[MOTION[:, 1], REST[:, 1] * 1600].round() + 32768,
        bandpath_rt.detector(model("pico_adc")),
    )
    lines = run_example(tmp_path, "pico_adc", samples)
    detector.calibrate(samples[:1000], sigmas=3)
    assert spans(lines) == [event[:2] for event in detector.process(samples[1000:])] != []
    assert lines.count(["lit"]) == len(spans(lines))


@pytest.mark.parametrize(
    ("name", "samples", "lost"),
    [("wearable", MOTION, 134), ("pico_adc", np.r_[REST[:, 1], REST[:, 1], REST[:, 1]] * 1600 + 32768, 405)],
)
def test_an_example_that_stalls_counts_what_it_lost(need, tmp_path, name, samples, lost):
    need("UNIX32")
    assert [int(line[1]) for line in run_example(tmp_path, name, samples, 3000) if line[0] == "overruns"] == [
        lost
    ]


def test_the_pi_service_logs_events_and_flushes_when_it_is_stopped(tmp_path, monkeypatch, capsys):
    samples = MOTION[:2000].astype(int).tolist()  # it ends in the middle of the exercise
    waiting = samples.copy()

    class Bus:
        def __init__(self, number):
            self.registers = {0x0F: 0x33}

        def __enter__(self):
            return self

        def __exit__(self, *_):
            pass

        def read_byte_data(self, address, register):
            return min(len(waiting), 17) if register == 0x2F else self.registers[register]

        def write_byte_data(self, address, register, value):
            self.registers[register] = value

        def read_i2c_block_data(self, address, register, count):
            assert (address, register, count, self.registers[0x20]) == (0x18, 0xA8, 6, 0x47)
            if len(waiting) == 1:
                os.kill(os.getpid(), signal.SIGTERM)
            return list(struct.pack("<hhh", *waiting.pop(0)))

    (tmp_path / "model.bpd").write_bytes(model("wearable"))
    monkeypatch.setitem(sys.modules, "smbus2", types.SimpleNamespace(SMBus=Bus))
    monkeypatch.setattr("time.sleep", lambda _: None)
    monkeypatch.setattr("sys.argv", ["main.py", str(tmp_path / "model.bpd")])
    handler = signal.getsignal(signal.SIGTERM)
    try:
        runpy.run_path(str(EXAMPLES / "raspberry_pi/main.py"), run_name="__main__")
    finally:
        signal.signal(signal.SIGTERM, handler)
    detector = bandpath_rt.detector(model("wearable"))
    expected = detector.process(samples) + detector.flush()
    assert (
        [tuple(json.loads(line).values()) for line in capsys.readouterr().out.splitlines()] == expected != []
    )

    unit = configparser.ConfigParser()
    unit.read(EXAMPLES / "raspberry_pi/bandpath.service")
    assert [Path(part).name for part in unit["Service"]["ExecStart"].split()] == [
        "python",
        "main.py",
        "model.bpd",
    ]


def test_the_c_firmware_finds_the_hosts_events_on_an_emulated_m4f(need, tmp_path):
    need("arm-none-eabi-gcc", "qemu-system-arm")
    folder = shutil.copytree(EXAMPLES / "c_firmware", tmp_path / "firmware")
    np.savetxt(folder / "samples.txt", MOTION, "%d")
    options = [f"KERNEL={boards.ROOT}/runtime/native/core", f"BANDPATH={sys.executable} -m bandpath"]
    done = subprocess.run(
        ["make", "run", *options],
        cwd=folder,
        capture_output=True,
        text=True,
        stdin=subprocess.DEVNULL,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    detector = bandpath_rt.detector(model("c_firmware"))
    expected = detector.process(MOTION) + detector.flush()
    assert (
        spans(line.split() or [""] for line in done.stdout.splitlines())
        == [event[:2] for event in expected]
        != []
    )
