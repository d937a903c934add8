"""--minimal: the same events from far less code, in C and in Python."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.costs.bytes import MINIMAL_STACK
from bandpath.artifact.stored import open_artifact
from bandpath.targets.c.array import c_header
from bandpath.targets.c.minimal import minimal_c
from bandpath.targets.micropython.bundle import Target, write_bundle
from bandpath.targets.micropython.deploy import Wishes, deploy
from bandpath.targets.micropython.link import Link, connected
from tests.support import oracle
from tests.support.minimal import CC, LEARNED, MOTION, TRIGGER, case, expected, named
from tests.support.settings import NAMES, passing
from tests.support.signals import (
    SHAKING,
    THREE,
    wandering,
)
from tools import boards
from tools.boards import bare, heap, uno


@pytest.fixture(scope="module")
def full_core(tmp_path_factory):
    folder = tmp_path_factory.mktemp("core")
    if shutil.which("cc"):
        subprocess.run([*CC, "-O0", "-c", *bare.CORE.glob("*.c")], cwd=folder, check=True)
    return sorted(folder.glob("*.o"))


def both(folder, full_core, artifact, raw, paths=None):
    """Return what tests/native/both.c prints for the full core, and for the minimal one under sanitizers."""
    for name, text in minimal_c(open_artifact(artifact).model, "a").items():
        (folder / name).write_text(
            re.sub(r"(?<=define fixed_paths )\d+", str(paths), text) if paths else text
        )
    (folder / "model.h").write_text(c_header(artifact, "bandpath_model"))
    (folder / "raw.f32").write_bytes(raw.astype("<f4").tobytes())
    sanitizers = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    sources = [boards.ROOT / "tests/native/both.c", "bandpath_a.c", *full_core]
    subprocess.run(
        [*CC, "-O0", *sanitizers, "-I.", f"-I{bare.CORE}", *sources, "-lm"], cwd=folder, check=True
    )
    rows = [line.split() for line in subprocess.check_output("./a.out", cwd=folder, text=True).splitlines()]
    return [np.array([row[1:] for row in rows if row[0] == who], float) for who in ("full", "minimal")]


def bundled(folder, artifact, **target):
    write_bundle(open_artifact(artifact), "a.bpd", folder, Target(**target))
    return folder


def with_runtime(folder, artifact, minimal):
    return boards.stage(folder, "UNIX32", {"a.bpd": artifact}, minimal=minimal)


def printed(folder, code, **options):
    (folder / "play.py").write_text("import bandpath_rt\nfrom array import array\n" + code)
    return boards.run("UNIX32", folder, "play", **options).strip()


_PLAY = """
detector = bandpath_rt.detector("a.bpd")
raw = array("f", open("raw.f32", "rb").read())
events = detector.process(raw[: 999 * detector.axes]) + detector.skip(0) + detector.skip(5)
detector.mu = 1.1
events += detector.process(list(raw[999 * detector.axes :])) + detector.flush()
print(events, detector.delay, detector.unproven, detector.start, detector.name, detector.calibrate(raw).mu)
"""


@pytest.mark.parametrize("seed", range(16))
def test_on_random_specs_minimal_and_full_builds_give_the_same_events(need, tmp_path, full_core, seed):
    need("cc", "UNIX32")
    artifact, raw = case(seed)
    full, minimal = both(tmp_path, full_core, artifact, raw)
    assert len(full) > 1 and minimal[:, :3].tolist() == full[:, :3].tolist()
    assert minimal[:, 3] == pytest.approx(
        full[:, 3], rel=1e-4
    )  # the two logarithms may differ in their last bit
    said = []
    for is_minimal in (False, True):
        folder = with_runtime(tmp_path / str(is_minimal), artifact, is_minimal)
        (folder / "raw.f32").write_bytes(raw.tobytes())
        said.append(printed(folder, _PLAY))
    assert said[0] == said[1]


@pytest.mark.parametrize("settings", [{"k": 2, "lam": 1}, {"max_run": 12}, {"k": 3, "lam": 0.1}], ids=str)
def test_what_needs_the_general_solver_is_minimal_in_python_and_refused_in_c(cli, need, settings):
    need("UNIX32")
    Path("a.bpd").write_bytes(artifact := bandpath.build(**settings, mu=1))
    assert "Leave out --minimal" in cli("library", "a.bpd", "-o", "lib", "--minimal", status=2).err
    assert not Path("lib").exists()
    said = []
    for flags in ([], ["--minimal"]):
        cli("bundle", "a.bpd", "-o", "out", *flags)
        Path("out/raw.f32").write_bytes(oracle.bursts(3, 1500, noise=0.5).astype("f4").tobytes())
        said.append(printed(Path("out").resolve(), _PLAY))
    assert said[0] == said[1] and not Path("out/lib").exists()
    assert taken(Path("out")) == open_artifact(artifact).report()["flash_taken"]["minimal_bundle"]


def test_a_plateau_that_takes_long_to_pay_is_found_in_c_too(need, tmp_path, full_core):
    need("cc")
    y = np.repeat([0, 1.002, 0, 1.02, 0], [100, 200, 100, 2000, 100])[:, None]
    full, minimal = both(tmp_path, full_core, bandpath.build(mu=1), y)
    assert full.tolist() == minimal.tolist() and minimal[0, 0] == 400 and minimal[-1, 1] == 0


@pytest.mark.parametrize("classes", [False, True])
def test_paths_that_outgrow_the_room_force_decisions_and_are_counted(need, tmp_path, full_core, classes):
    need("cc")
    settings = {"lam": 8, "mu": 1, "clip": 2, "min_run": 2}
    artifact = bandpath.build(**passing(2, **settings) if classes else settings)
    raw = wandering(1, 3000, 2) if classes else oracle.bursts(1, 3000, noise=1)
    full, minimal = both(tmp_path, full_core, artifact, raw, paths=5 if classes else 9)
    assert minimal[-1, 1] > full[-1, 1] and len(minimal) > len(full) / 2
    assert np.diff(minimal[:-1, :2]).min() >= 2


def test_two_detectors_share_a_program_with_no_double_and_no_loader(cli, need):
    need("cc", "c++", "nm")
    Path("walk 2.bpd").write_bytes(bandpath.build(**MOTION))
    Path("b.bpd").write_bytes(bandpath.build(**passing(3, rate=1)))
    cli("library", "walk 2.bpd", "-o", "lib", "--minimal")
    cli("library", "b.bpd", "-o", "lib", "--minimal", "--name", "kinds")
    sources = sorted(Path("lib/src").iterdir())
    assert [path.name for path in sources] == [
        f"bandpath_{name}.{end}" for name in ("kinds", "walk_2") for end in "ch"
    ]
    for path in sources:
        assert not re.search(
            r"\bdouble\b|bp_load|malloc", re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.S)
        )
    subprocess.run([*CC, "-O2", "-c", *sources[::2]], check=True)
    public = subprocess.check_output(["nm", "-g", "--defined-only", "bandpath_kinds.o"], text=True).split()[
        2::3
    ]
    assert all(name.startswith("bandpath_kinds_") for name in public)
    Path("main.cpp").write_text("""
#include <stdio.h>
#include "lib/src/bandpath_kinds.h"
#include "lib/src/bandpath_walk_2.h"
int main() {
    bandpath_kinds_init(0, 0);
    bandpath_walk_2_init(0, 0);
    printf("%s|%ld|%d", bandpath_kinds_class_name(1), (long)bandpath_walk_2_delay(),
    !bandpath_kinds_class_name(3));
}""")
    subprocess.run(["c++", "-Wall", "-Werror", "main.cpp", *Path().glob("*.o")], check=True)
    delay = bandpath_rt.detector("walk 2.bpd").delay
    assert subprocess.check_output("./a.out").decode() == f"{NAMES[1]}|{delay}|1"
    assert "other kind" in cli("library", "b.bpd", "-o", "lib", status=2).err
    assert "letters" in cli("library", "b.bpd", "-o", "x", "--minimal", "--name", "a;b", status=2).err
    assert "needs --minimal" in cli("library", "b.bpd", "-o", "x", "--name", "a", status=2).err


ON_AVR = {
    "motion": (MOTION, SHAKING * 9 - 18000),
    "learned": (LEARNED, np.round(np.tile(THREE[700:1700], (2, 1)) * 1.5)),
    "trigger": (TRIGGER, SHAKING[:, :2]),
    "classes": (
        passing(2, min_run=3, lam=0.5, rate=9, classes=["up", "down"]),
        np.round(wandering(1, 400, 2)),
    ),
}


@pytest.mark.parametrize("name", ON_AVR)
def test_the_sketch_on_an_atmega328p_gives_the_hosts_events(need, name):
    need("UNO")
    settings, raw = ON_AVR[name]
    artifact = bandpath.build(**settings)
    run = uno.detect(artifact, raw)
    assert run["events"] == expected(artifact, raw)
    assert run["spare"] >= (1024 if name == "motion" else 100)


def test_arduino_builds_the_example_as_it_is_with_no_warning_of_ours(cli, need):
    need("UNO")
    Path("a.bpd").write_bytes(bandpath.build(**MOTION))
    cli("library", "a.bpd", "-o", "libraries/a", "--minimal")
    _, report = uno.build(Path.cwd(), Path("libraries/a/examples/Detect/Detect.ino").resolve())
    assert "Sketch uses" in report and "libraries/a" not in report
    assert "=\n" not in Path("libraries/a/library.properties").read_text()


@pytest.mark.parametrize("name", ON_AVR)
def test_the_printed_flash_and_ram_in_c_are_those_of_real_builds(need, name):
    need("arm-none-eabi-gcc", "qemu-system-arm")
    settings, raw = ON_AVR[name]
    artifact = bandpath.build(**settings)
    report = open_artifact(artifact).report()
    (m4, ram), (m0, _) = (bare.added(artifact, board) for board in ("M4F", "RP"))
    assert [report["flash_taken"][f"minimal_library{way}"] for way in ("", "_m0")] == pytest.approx(
        [m4, m0], rel=0.1
    )
    assert name == "classes" or (m4 <= 6 * 1024 and m0 <= 12 * 1024)
    run = bare.detect(artifact, raw, minimal=True)
    assert named(run["events"]) == expected(artifact, raw)
    assert (
        ram <= report["c_ram"]["minimal_library"] - MINIMAL_STACK <= ram + 100
        and run["stack"] <= MINIMAL_STACK
    )


def test_so_are_the_full_librarys(need):
    need("arm-none-eabi-gcc", "RP")
    artifact, raw = bandpath.build(k=2, lam=1, mu=1), np.round(oracle.bursts(3, 200))
    report = open_artifact(artifact).report()
    assert report["flash_taken"]["library"] == pytest.approx(bare.added(artifact, "M4F", False)[0], rel=0.05)
    assert report["flash_taken"]["library_m0"] == pytest.approx(
        bare.added(artifact, "RP", False)[0], rel=0.05
    )
    run = bare.detect(artifact, raw, board="RP")
    assert report["c_ram"]["library"] == pytest.approx(run["bytes"], rel=0.05)
    assert named(run["events"]) == expected(artifact, raw)


def taken(bundle):
    """Return what the files that a bundle's README says to copy take on littlefs."""
    board = bundle.with_name("board")
    shutil.rmtree(board, ignore_errors=True)
    board.mkdir()
    for name in re.search("cp -r (.*) :", (bundle / "README.md").read_text())[1].split():
        (shutil.copytree if (bundle / name).is_dir() else shutil.copy)(bundle / name, board / name)
    return boards.on_littlefs(board)


@pytest.mark.parametrize("settings", [MOTION, LEARNED | {"detector_only": True}, passing(2)], ids=range(3))
def test_the_printed_flash_of_a_bundle_is_what_littlefs_says(cli, need, settings):
    need("UNIX32")
    Path("a.bpd").write_bytes(bandpath.build(**settings))
    said = re.findall(r"(\d+) KB \(\d+ blocks", cli("inspect", "a.bpd").out)
    for flags, kilobytes in zip(([], ["--minimal"]), said, strict=True):
        cli("bundle", "a.bpd", "-o", "out", *flags)
        assert taken(Path("out")) == 1024 * int(kilobytes)
    assert int(kilobytes) <= 52 and "passed" in boards.run("UNIX32", Path("out").resolve(), "selftest")


def test_the_motion_detector_runs_in_a_heap_of_23_kb(need):
    need("UNIX32")
    assert heap.as_mpy(bandpath.build(**MOTION | {"rate": None}), ON_AVR["motion"][1], minimal=True) <= 23_000


def test_an_update_is_checked_and_one_that_needs_more_replaces_nothing(need, tmp_path):
    need("UNIX32")
    folder = bundled(tmp_path, bandpath.build(**MOTION), minimal=True)
    same = bandpath.build(**MOTION | {"mu": 9, "min_run": 2, "lam": 1})
    refused = {
        "signal.drift": bandpath.build(**MOTION, baseline=99),
        "artifact.features": bandpath.build(**LEARNED),
        "detect.lagged": bandpath.build(**MOTION, k=2, lam=1),
        "detect.reach": bandpath.build(**MOTION | {"clip": 0}),
        "CRC": same[:99] + b"?" + same[100:],
    }
    code = f"""
import os
from bandpath_rt.update import replace
for attempt in [lambda each=each: replace("a.bpd", each) for each in {list(refused.values())}] + [
    lambda: bandpath_rt.load("a.bpd"), lambda: bandpath_rt.detector({refused["signal.drift"]})
]:
    try:
        attempt()
    except bandpath_rt.ArtifactError as error:
        print(error)
print(bandpath_rt.detector("a.bpd").mu, [name for name in os.listdir() if "bpd" in name])
replace("a.bpd", {same})
print(bandpath_rt.detector("a.bpd").mu)
"""
    *errors, before, after = printed(folder, code).splitlines()
    for cause, error in zip([*refused, "no --minimal", "signal.drift"], errors, strict=True):
        assert cause in error and (cause == "CRC" or "deploy or bundle again" in error)
    assert (before, after) == ("4.0 ['a.bpd']", "9.0")


@pytest.mark.parametrize("board", ["M4F", "RP", "RV32"])
def test_the_native_module_for_detectors_gives_the_hosts_events(need, tmp_path, board):
    need(board)
    artifact = bandpath.build(**MOTION)
    folder = bundled(tmp_path, artifact, minimal=True, native=boards.ARCHITECTURE[board])
    assert (folder / "bandpath_rt/_native.mpy").stat().st_size < 0.7 * 1024 * {
        "M4F": 35,
        "RP": 44,
        "RV32": 54,
    }[board]
    assert boards.run(board, folder, "selftest") == "self-test passed with the native kernel\n"


def test_deploy_works_in_64_kb_and_says_what_to_do_where_it_cannot(cli, need):
    need("M4F")
    Path("files").mkdir()
    Path("files/ballast").write_bytes(
        bytes(4088 * 496)
    )  # which leaves 16 blocks of the 512, with the root's two
    with boards.holding("M4F", "files") as port:

        def deployed(settings, *flags, status=0):
            Path("a.bpd").write_bytes(bandpath.build(**settings))
            done = cli("deploy", "a.bpd", "--port", port, *flags, status=status)
            return done.err + done.out

        assert "--minimal needs far less" in deployed(MOTION, status=2)
        said = deployed(MOTION, "--minimal")
        assert "armv7emsp viper, 56 KB free" in said and "passed with the python kernel" in said
        assert "0 file(s)" in deployed(MOTION | {"mu": 9}, "--minimal")
        assert "mpremote rm -r :bandpath_rt" in deployed(LEARNED, "--minimal", status=2)
        with connected(port) as link:
            code = "import os, bandpath_rt\nprint((bandpath_rt.detector('a.bpd').mu, os.listdir()))"
            assert link.value("look", code, afresh=True) == (9, ["a.bpd", "ballast", "bandpath_rt"])


def test_no_step_of_a_deploy_leaves_an_artifact_on_the_board_without_its_code(need, tmp_path, monkeypatch):
    need("M4F")
    plain, drifting, summed = (
        open_artifact(bandpath.build(mu=1, lam=0, clip=2, detector_only=True, **more))
        for more in ({}, {"baseline": 50}, {"envelope": "mean", "block": 1})
    )
    bundled(tmp_path, drifting.data, minimal=True)
    (tmp_path / "other.bpd").write_bytes(plain.data)
    (tmp_path / "damaged.bpd").write_bytes(b"BPD")
    probe = "import bandpath_rt\nfor name in 'a.bpd', 'other.bpd':\n    bandpath_rt.detector(name)"
    run, steps = Link.run, []

    def checked(link, purpose, code, afresh=False):
        output = run(link, purpose, code, afresh)
        if not purpose.startswith(("copy", "read", "ask")):
            steps.append(run(link, f"detect after {purpose}", probe, afresh=True))
        return output

    with boards.holding("M4F", tmp_path) as port, connected(port) as link:
        monkeypatch.setattr(Link, "run", checked)
        deploy(summed, "a.bpd", link, Wishes("none", minimal=True))
        monkeypatch.undo()
        assert len(steps) > 10 and "lib" not in link.value("list", "import os\nprint(os.listdir())")
        with pytest.raises(OSError, match=r"lacks signal\.drift"):
            link.run("detect", f"import bandpath_rt\nbandpath_rt.detector({drifting.data})", afresh=True)


def test_deploy_keeps_the_window_code_that_another_artifact_may_use(need, tmp_path, monkeypatch):
    need("M4F")
    bundled(tmp_path, bandpath.build(), minimal=False)
    only = open_artifact(bandpath.build(mu=1, lam=0, detector_only=True))
    with boards.holding("M4F", tmp_path) as port, connected(port) as link:
        assert deploy(only, "b.bpd", link, Wishes("none"))[0].endswith("0 file(s) of the runtime had changed")
        with pytest.raises(ValueError, match=r"a\.bpd may be used for windows"):
            deploy(only, "b.bpd", link, Wishes("none", minimal=True))
        link.run(
            "solve",
            "import bandpath_rt, os\nbandpath_rt.load('a.bpd').solve([1], 1)\nos.remove('a.bpd')",
            True,
        )
        assert "were removed" in deploy(only, "b.bpd", link, Wishes("none", minimal=True))[0]
        assert "lib" not in link.value("list", "import os\nprint(os.listdir())")

        run, unmount = Link.run, "import os, vfs\nif os.listdir():\n    vfs.umount('/')\n"
        monkeypatch.setattr(
            Link, "run", lambda link, why, code, afresh=False: run(link, why, unmount + code, afresh)
        )
        with pytest.raises(ValueError, match="no file system"):
            deploy(only, "b.bpd", link, Wishes())


def test_a_minimal_runtime_can_be_frozen(need, tmp_path):
    need("UNIX32")
    artifact, raw = bandpath.build(**MOTION), ON_AVR["motion"][1]
    bundled(tmp_path / "out", artifact, minimal=True, frozen=True)
    firmware = boards.build_firmware(
        "UNIX32", tmp_path / "build", f"FROZEN_MANIFEST={tmp_path}/out/manifest.py"
    )
    (tmp_path / "raw.f32").write_bytes(raw.astype("f4").tobytes())
    code = """
import bandpath_model
detector = bandpath_rt.detector(bandpath_model.ARTIFACT)
print(detector.process(array("f", open("raw.f32", "rb").read())) + detector.flush())
"""
    assert named(eval(printed(tmp_path, code, firmware=firmware))) == expected(artifact, raw)
