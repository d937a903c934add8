"""What `deploy` chooses and refuses, and what `bundle` and `library` keep."""

import re
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

import bandpath
from bandpath.artifact.stored import open_artifact
from bandpath.targets.micropython import deploy as deploying
from bandpath.targets.micropython.deploy import Wishes, deploy
from bandpath.targets.micropython.link import connected
from bandpath.targets.micropython.runtime import ARCHITECTURES, WITH_C_KERNEL
from tests.support.minimal import MOTION
from tests.support.settings import random_network
from tools import boards

NETWORK = random_network(0, 2, 2, 2, detector_only=True)
# The emulator has no clock but its count of instructions. This makes it a board that takes 64 a microsecond.
CLOCK = """
from machine import mem32
def ticks_us(): return (mem32[0x40028018] & 0xffffffff) * 40 // 64
def ticks_diff(a, b): return a - b
"""


def test_deploy_takes_a_detector_that_keeps_up_and_leaves_the_old_one_for_one_that_does_not(cli, need):
    need("M4F")
    Path("files").mkdir()
    Path("files/time.py").write_text(CLOCK)
    with boards.holding("M4F", "files") as port:

        def deployed(rate, *flags, status=0):
            Path("a.bpd").write_bytes(bandpath.build(**NETWORK, rate=rate, mu=rate / 100))
            done = cli(
                "deploy", "a.bpd", "--port", port, "--native", "none", "--minimal", *flags, status=status
            )
            with connected(port) as link:
                mu = link.value("look", "import bandpath_rt\nprint(bandpath_rt.detector('a.bpd').mu)", True)
            return done.out + done.err, mu

        said, mu = deployed(100)
        assert mu == 1 and 10 < float(re.search(r"takes ([\d.]+)% of the processor", said)[1]) < 100
        said, mu = deployed(900, status=2)
        assert mu == 1 and 0 < int(re.search(r"--max-instructions (\d+)", said)[1]) < 64e6 / 900
        assert deployed(900, "--any-speed")[1] == 9


@pytest.mark.long
def test_deploy_keeps_the_kernel_that_a_classifier_needs_and_falls_back_to_bytecode(
    need, tmp_path, monkeypatch
):
    need("M4F")
    (tmp_path / "kinds.bpd").write_bytes(bandpath.build(**NETWORK))
    plain = open_artifact(bandpath.build(mu=1, lam=0, detector_only=True))
    kernel = "import bandpath_rt\nprint(repr(bandpath_rt.detector('kinds.bpd').kernel))"
    with boards.holding("M4F", tmp_path) as port, connected(port) as link:
        deploy(plain, "a.bpd", link, Wishes())
        assert link.value("look", kernel, True) == "native"
        # A test that fails wherever the staged runtime has machine code.
        test = "assert not open('bandpath.stage/bandpath_rt/integers.mpy', 'rb').read(3)[2], 'wrong'"
        monkeypatch.setattr(deploying, "selftest_code", lambda *_, **__: test)
        link.run("age the runtime", "open('lib/bandpath_rt/stale.py', 'w').close()")
        said = deploy(plain, "a.bpd", link, Wishes())
        assert "with armv7emsp viper, it could not pass" in said[1] and "no native module" in said[2]
        assert link.value("look", kernel, True) == "python"


@pytest.mark.parametrize("command", [["deploy"], ["try", "a.csv"]], ids=str)
def test_two_boards_and_no_port_are_refused_and_listed(cli, monkeypatch, command):
    ports = [SimpleNamespace(device=name, vid=1) for name in ("COM3", "COM4")]
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: ports)
    Path("a.bpd").write_bytes(bandpath.build(mu=1))
    Path("a.csv").write_text("1\n2\n1\n")
    assert "'COM3', 'COM4'" in cli(command[0], "a.bpd", *command[1:], status=2).err


@pytest.mark.parametrize(("architecture", "number"), list(zip(ARCHITECTURES, (4, 7, 11, 10, 9), strict=True)))
def test_a_bundle_has_viper_for_each_architecture_and_a_minimal_one_fits_64_kb(
    cli, need, architecture, number
):
    need("UNIX32")
    Path("a.bpd").write_bytes(bandpath.build(**NETWORK))
    cli("bundle", "a.bpd", "-o", "out", "--minimal", "--native", architecture)
    assert Path("out/bandpath_rt/loop.mpy").read_bytes()[2] >> 2 == number
    assert Path("out/bandpath_rt/_native.mpy").exists() == (architecture in WITH_C_KERNEL)
    for name in (
        "README.md",
        "selftest.py",
        "package.json",
        "bandpath_rt/_native.mpy",
        "bandpath_rt/native_board.mpy",
    ):
        Path("out", name).unlink(missing_ok=True)
    assert boards.on_littlefs("out") <= 64 * 1024


def test_no_command_replaces_a_file_that_is_not_as_it_wrote_it(cli):
    Path("a.bpd").write_bytes(bandpath.build(**MOTION))
    Path("project/src/core").mkdir(parents=True)
    Path("project/src/core/types.h").write_text("mine")
    Path("model.h").write_text("mine too")
    assert "kept as types.h.old" in cli("library", "a.bpd", "-o", "project").err
    assert "kept as model.h.old" in cli("export", "a.bpd", "-o", "model.h").err
    with Path("project/CMakeLists.txt").open("a") as file:
        file.write("# and mine\n")
    cli("build", "--mu", 9, "--rate", 10, "-o", "a.bpd")
    assert not cli("export", "a.bpd", "-o", "model.h").err
    cli("library", "a.bpd", "-o", "project")
    kept = {path.name: path.read_text().splitlines()[-1] for path in Path().rglob("*.old*")}
    assert kept == {"types.h.old": "mine", "model.h.old": "mine too", "CMakeLists.txt.old": "# and mine"}


def test_the_recording_sketch_needs_a_rate_that_a_serial_line_carries_and_repeats_no_sample(cli, need):
    need("c++")
    assert "--rate" in cli("library", "-o", "lib", status=2).err
    assert "no serial line carries" in cli("library", "-o", "lib", "--rate", 16_000, status=2).err
    assert "--baud 500000" in cli("library", "-o", "lib", "--rate", 1000).out
    assert "Serial.begin(RECORD ? 500000UL" in Path("lib/examples/Detect/Detect.ino").read_text()
    Path("raw.bin").write_bytes(bytes(range(60)))
    subprocess.run(["c++", "-I.", boards.ROOT / "tests/native/arduino.cpp"], check=True)
    _, *lines = subprocess.check_output("./a.out", text=True).splitlines()  # it takes a sample each 5 ms
    assert len(set(lines[::2])) == 10 and lines[1::2] == ["skipped 4"] * 9
