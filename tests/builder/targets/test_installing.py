"""Each way onto a board, really taken. docs/boards.md has the table."""

import json
import os
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.stored import open_artifact
from bandpath.targets.micropython.deploy import Wishes, deploy
from bandpath.targets.micropython.link import Link, connected
from bandpath.targets.micropython.runtime import runtime_sources, small_sources
from tests.support.running import detected, spans
from tests.support.settings import WEARABLE, passing
from tests.support.signals import (
    SHAKING,
)
from tools import boards
from tools.boards import bare

ARTIFACT = bandpath.build(**WEARABLE, rate=50)
EVENTS = spans(detected(bandpath_rt.detector(ARTIFACT), SHAKING))
RAW = SHAKING.astype("<h").tobytes()
PLAY = """
import bandpath_rt
from array import array
detector = bandpath_rt.detector({})
events = detector.process(array("h", open("raw.bin", "rb").read())) + detector.flush()
print((detector.kernel, [event[:2] for event in events]))
"""


@pytest.fixture
def built(cli):
    Path("a.bpd").write_bytes(ARTIFACT)
    return cli


def played(board, folder, source="'a.bpd'", before="", **options):
    folder = Path(folder).resolve()
    folder.mkdir(exist_ok=True)
    (folder / "raw.bin").write_bytes(RAW)
    (folder / "play.py").write_text(before + PLAY.format(source))
    return eval(boards.run(board, folder, "play", **options).splitlines()[-1])


@pytest.mark.parametrize("board", ["M4F", "RP", "RV32"])
def test_a_bundle_gives_the_hosts_events_with_its_native_module(built, need, board):
    need(board)
    built("bundle", "a.bpd", "-o", "out", "--native", boards.ARCHITECTURE[board])
    assert played(board, "out") == ("native", EVENTS)


def test_a_bundle_for_the_detector_alone_has_no_windows_and_passes_its_self_test_in_the_planned_ram(
    cli, need
):
    need("UNIX32")
    Path("a.bpd").write_bytes(artifact := bandpath.build(**WEARABLE, detector_only=True))
    cli("bundle", "a.bpd", "-o", "out")
    assert not Path("out/lib/bandpath_rt/solver/solver.mpy").exists()
    assert played("UNIX32", "out", before="import selftest") == ("python", EVENTS)
    assert "passed" in boards.run(
        "UNIX32", Path("out").resolve(), "selftest", open_artifact(artifact).ram * 5 // 4
    )


@pytest.mark.parametrize("board", ["M4F", "RV32"])
@pytest.mark.long
def test_frozen_firmware_runs_the_c_kernel_from_flash_or_from_a_file(built, need, tmp_path, board):
    need(board)
    built("bundle", "a.bpd", "-o", "out", "--freeze", "--native", boards.ARCHITECTURE[board])
    frozen, source = f"FROZEN_MANIFEST={tmp_path}/out/manifest.py", "__import__('bandpath_model').ARTIFACT"
    firmware = boards.build_firmware(board, tmp_path / "plain", frozen)
    assert played(board, "empty", source, firmware=firmware) == ("python", EVENTS)
    shutil.copytree("out/lib", "with_lib/lib")
    assert played(board, "with_lib", source, firmware=firmware) == ("native", EVENTS)
    firmware = boards.build_firmware(
        board, tmp_path / "with_c", frozen, f"USER_C_MODULES={tmp_path}/out/usermod"
    )
    shutil.copy("out/selftest.py", "empty")
    assert played(board, "empty", source, "import selftest", firmware=firmware) == ("native", EVENTS)


@pytest.mark.parametrize("own", ["board/manifest.py", "port/boards/manifest.py", "port/modules/manifest.py"])
def test_the_manifest_keeps_what_the_board_freezes(built, need, own):
    need("UNIX32")
    built("bundle", "a.bpd", "-o", "out", "--freeze")
    Path(own).parent.mkdir(parents=True)
    Path(own).write_text("module('network_stack.py')")
    code = """
import os
from manifestfile import MODE_FREEZE, ManifestFile
paths = {"MPY_LIB_DIR": None, "PORT_DIR": os.path.abspath("port"), "BOARD_DIR": os.path.abspath("board")}
manifest = ManifestFile(MODE_FREEZE, paths)
manifest.execute("out/manifest.py")
print(*(file.target_path for file in manifest.files()))
"""
    listing = {
        "args": [sys.executable, "-c", code],
        "env": {"PYTHONPATH": boards.SOURCE / "tools"},
        "capture_output": True,
    }
    assert subprocess.run(**listing).returncode  # a fault in the board's own manifest is not hidden
    Path(own).with_name("network_stack.py").touch()
    expected = {
        "network_stack.py",
        "bandpath_model.py",
        *(f"bandpath_rt/{name}" for name in small_sources()),
    }
    assert set(subprocess.run(**listing).stdout.decode().split()) == expected


@pytest.mark.parametrize(
    ("port", "board", "variant"),
    [
        ("stm32", "PYBD_SF6", ""),
        ("stm32", "NUCLEO_H743ZI2", ""),
        ("stm32", "NUCLEO_F091RC", ""),
        ("stm32", "NUCLEO_F401RE", ""),
        ("samd", "ADAFRUIT_FEATHER_M4_EXPRESS", ""),
        ("samd", "SEEED_XIAO_SAMD21", ""),
        ("nrf", "PCA10040", ""),
        ("esp8266", "ESP8266_GENERIC", "FLASH_512K"),
        ("rp2", "RPI_PICO_W", ""),
    ],
)
def test_the_manifest_takes_in_the_one_that_a_real_port_would_use(need, port, board, variant):
    need("UNIX32")
    folder = boards.SOURCE.resolve() / "ports" / port
    if port == "rp2":
        own = f"boards/{board}/manifest.py"
    else:
        command = ["make", "-s", f"BOARD={board}", f"BOARD_VARIANT={variant}", "BUILD=/nonexistent", "own"]
        answer = subprocess.run(
            [*command, "--eval=own: ; @echo own=$(FROZEN_MANIFEST)"], cwd=folder, capture_output=True
        )
        own = answer.stdout.decode().split("own=")[1].strip()
    code = f"""
from manifestfile import MODE_FREEZE, ManifestFile
class Listing(ManifestFile):
    def include(self, path):
        print(path)
    package = module = lambda *_, **__: None
paths = {{"MPY_LIB_DIR": None, "PORT_DIR": {str(folder)!r}, "BOARD_DIR": "boards/{board}"}}
with open({str(Path(bandpath.targets.micropython.__file__).with_name("manifest.txt"))!r}) as ours:
    exec(ours.read(), Listing(MODE_FREEZE, paths)._manifest_globals({{}}))
"""
    # As make passes its command line on.
    env = {"PATH": os.environ["PATH"], "PYTHONPATH": boards.SOURCE / "tools", "BOARD_VARIANT": variant}
    env |= {"FROZEN_MANIFEST": "ours.py", "MAKEFLAGS": " -- FROZEN_MANIFEST=ours.py"}
    taken_in = subprocess.check_output([sys.executable, "-c", code], env=env, text=True).split()
    assert taken_in == ([str(folder / own)] if own else [])


@pytest.mark.long
def test_firmware_with_doubles_and_circuitpythons_limits_runs_the_user_module_and_source(
    built, need, tmp_path
):
    need("UNIX32")
    built("bundle", "a.bpd", "-o", "frozen", "--freeze")
    firmware = boards.build_firmware(
        "OTHER32", tmp_path / "build", f"USER_C_MODULES={tmp_path}/frozen/usermod"
    )
    limits = """
import builtins, micropython
assert not hasattr(builtins, "delattr")
def deep(n):
    return micropython.pystack_use() if n == 0 else deep(n - 1)
try:
    assert deep(100) < 0
except RuntimeError:
    import selftest
"""
    built("bundle", "a.bpd", "-o", "out", "--circuitpython")
    assert played("OTHER32", "out", before=limits, firmware=firmware) == ("native", EVENTS)
    # Counts that only a double can tell apart.
    code = "from bandpath_rt import detector\nd = detector({})\n"
    code += "print(d.kernel, d.process([2**29 + 3]) + d.flush())"
    Path("out/fine.py").write_text(code.format(bandpath.build(offset=2**29, lam=0, mu=1)))
    assert boards.run("OTHER32", "out", "fine", firmware=firmware) == "native [(0, 1, 3.0)]\n"

    Path("k2.bpd").write_bytes(bandpath.build(k=2, lam=1, mu=1, min_run=3))
    Path("classes.bpd").write_bytes(bandpath.build(**passing(2)))
    for name, flags in product(("a.bpd", "k2.bpd", "classes.bpd"), ([], ["--minimal"])):
        built("bundle", name, "-o", "out", "--circuitpython", *flags)
        kernels = Path("out/lib/bandpath_rt/kernels.py")
        kernels.write_text(kernels.read_text().replace("import bandpath_native", "import no_user_module"))
        Path("out/lib/bandpath_rt/_native.py").write_text("assert False, 'this would take RAM for nothing'")
        assert "passed with the python kernel" in boards.run("OTHER32", "out", "selftest", firmware=firmware)


def test_circuitpython_is_taken_for_a_board_and_gets_source(built, need):
    """MicroPython stands in, under CircuitPython's name and without gc.threshold."""
    need("UNIX32")
    built("bundle", "a.bpd", "-o", "out")
    built("bundle", "a.bpd", "-o", "out", "--circuitpython")
    assert not list(Path("out").rglob("*.mpy"))
    base = Path("out/lib/bandpath_rt/base.py")
    base.write_text(
        base.read_text().replace("import gc\nimport sys\n", "import disguised as gc, disguised as sys\n")
    )
    disguise = """
import gc, sys
class Module:
    modules, collect, mem_free = sys.modules, gc.collect, gc.mem_free
    class implementation:
        name = "circuitpython"
sys.modules["disguised"] = Module
import bandpath_rt
assert bandpath_rt.base.ON_BOARD and bandpath_rt.base.sys is Module
"""
    assert played("UNIX32", "out", before=disguise) == ("python", EVENTS)


def test_the_package_for_mip_names_each_source_that_a_board_needs(need, tmp_path):
    need("UNIX32")
    home = boards.ROOT / "runtime"
    urls = json.loads((home / "package.json").read_text())["urls"]
    assert urls == [[f"bandpath_rt/{name}"] * 2 for name in runtime_sources()]
    for target, source in urls:
        (tmp_path / "lib" / target).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(home / source, tmp_path / "lib" / target)
    (tmp_path / "a.bpd").write_bytes(ARTIFACT)
    assert played("UNIX32", tmp_path, heap="64k") == ("python", EVENTS)


def test_the_library_compiles_as_cpp_and_its_sketch_gives_the_hosts_events(built, need, tmp_path):
    need("arm-none-eabi-gcc", "qemu-system-arm", "cmake")
    built("library", "a.bpd", "-o", "lib")
    built("library", "a.bpd", "-o", "lib")  # it knows its own files
    assert json.loads(Path("lib/library.json").read_text())["name"] == "bandpath"
    Path("raw.bin").write_bytes(RAW)
    sources = (
        "-Ilib/src",
        "-fno-exceptions",
        "-x",
        "c++",
        boards.ROOT / "tests/native/arduino.cpp",
        *Path("lib/src/core").glob("*.c"),
    )
    printed = bare.run(tmp_path, "-I.", *sources)
    assert [tuple(map(int, line.split()[1:])) for line in printed.splitlines()] == EVENTS

    program = (
        f"add_executable(sketch {boards.ROOT}/tests/native/arduino.cpp)\ntarget_link_libraries(sketch "
        "bandpath)"
    )
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION "
        f"3.13)\nproject(a)\nadd_subdirectory(lib)\ninclude_directories(.)\n{program}"
    )
    subprocess.run("cmake -B build . && cmake --build build", shell=True, check=True, capture_output=True)
    assert subprocess.check_output("build/sketch", text=True) == printed.replace("\r", "")
    assert "kept as CMakeLists.txt.old" in built("library", "a.bpd", "-o", ".").err


@pytest.mark.parametrize("rate", [52, 44_100, 1 / 7200])
def test_the_sketch_keeps_the_artifacts_rate_and_names_each_pin(cli, need, rate):
    need("c++")
    Path("a.bpd").write_bytes(bandpath.build(**WEARABLE, rate=rate))
    cli("library", "a.bpd", "-o", "lib", "--minimal")
    subprocess.run(["cc", "-c", "lib/src/bandpath_a.c"], check=True)
    program = [boards.ROOT / "tests/native/arduino.cpp", "bandpath_a.o", "-DBEATS=1000"]
    subprocess.run(["c++", "-Wall", "-Werror", "-I.", "-Ilib/src", *program], check=True)
    Path("raw.bin").write_bytes(RAW)
    assert float(subprocess.check_output("./a.out").split()[-1]) == pytest.approx(1000 / rate, rel=1e-4)
    Path("a.bpd").write_bytes(bandpath.build(**WEARABLE))
    assert "records no rate" in cli("library", "a.bpd", "-o", "lib", "--minimal").err


def mpremote(port, *arguments):
    command = [sys.executable, "-m", "mpremote", "connect", port, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=200).stdout


@pytest.mark.parametrize("board", ["M4F", pytest.param("RV32", marks=pytest.mark.long)])
def test_mip_installs_the_runtime_and_deploy_replaces_it_and_try_plays_a_recording(built, need, board):
    need(board)
    built("bundle", "a.bpd", "-o", "out")
    Path("raw.bin").write_bytes(RAW)
    np.savetxt("raw.csv", SHAKING, "%d", " ")
    with boards.emulator(board) as port:
        mpremote(port, "cp", "a.bpd", "raw.bin", ":")
        if board == "M4F":  # bytecode is the same for every processor
            mpremote(port, "mip", "install", "out/package.json")
            assert eval(mpremote(port, "exec", PLAY.format("'a.bpd'"))) == ("python", EVENTS)
        said = built("deploy", "a.bpd", "--port", port).out
        assert "passed with the native kernel" in said and boards.ARCHITECTURE[board] in said
        assert (
            f"{len(EVENTS)} events equal the host's\nnative kernel"
            in built("try", "a.bpd", "raw.csv", "--port", port).out
        )
        built("build", "--mu", 5, "--axes", 3, "-o", "a.bpd")
        assert "deploy this one first" in built("try", "a.bpd", "raw.csv", "--port", port, status=2).err
        assert "0 file(s)" in built("deploy", "a.bpd", "--port", port).out
        assert (
            mpremote(port, "exec", "import os; print(os.listdir())").strip() == "['a.bpd', 'lib', 'raw.bin']"
        )


class PowerCut(BaseException):
    pass


def test_after_every_step_of_a_deploy_and_after_a_failure_the_old_or_the_new_detector_runs(need, monkeypatch):
    need("M4F")
    old, new = (open_artifact(bandpath.build(mu=mu, lam=0, detector_only=True)) for mu in (1, 9))
    probe = (
        "import bandpath_rt\nd = bandpath_rt.detector('a.bpd')\nprint((d.kernel, len(d.process([0, "
        "2, 0, 5]) + d.flush())))"
    )
    run, seen = Link.run, []

    with boards.emulator("M4F") as port, connected(port) as link:

        def deploying(artifact, native, cut=None):
            """No step leaves a file open, so a reset after it is as a power cut there."""

            def checked(link, purpose, code, afresh=False):
                output = run(link, purpose, code, afresh)
                seen.append(eval(run(link, "detect", probe, afresh=True)))
                if purpose == cut:
                    raise PowerCut
                return output

            with monkeypatch.context() as patch:
                patch.setattr(Link, "run", checked)
                return deploy(artifact, "a.bpd", link, Wishes(native))

        deploy(old, "a.bpd", link, Wishes("none"))
        assert "3 file(s)" in deploying(new, None)[0]
        assert list(dict.fromkeys(seen)) == [("python", 2), ("native", 2), ("native", 1)] and len(seen) > 30
        for cut in ("copy to the board", "switch to the new runtime", "remove the old runtime"):
            link.run("age the runtime", "open('lib/bandpath_rt/stale.py', 'w').close()")
            with pytest.raises(PowerCut):
                deploying(old, None, cut)
            deploy(new, "a.bpd", link, Wishes())
        monkeypatch.setattr(
            "bandpath.targets.micropython.deploy.selftest_code",
            lambda *_, **__: "assert False, 'wrong events'",
        )
        with pytest.raises(OSError, match="wrong events"):
            deploying(old, "none")
        assert seen[-1] == ("native", 1) and link.value("list", "import os\nprint(os.listdir())") == [
            "a.bpd",
            "lib",
        ]


def test_a_seal_that_another_writer_has_moved_is_named():
    moved = b"\x14\0\0\0BPDG" + bytes(4) + ARTIFACT[8:]
    with pytest.raises(bandpath_rt.ArtifactError, match="seal is at byte 28"):
        bandpath_rt.load(moved)
