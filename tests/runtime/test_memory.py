"""The memory plan, held to what 32-bit MicroPython really uses."""

import json

import numpy as np
import pytest

import bandpath
from bandpath.artifact.costs.bytes import flash_on
from bandpath.artifact.running.verify import hard_windows
from bandpath.artifact.stored import open_artifact
from bandpath.targets.micropython.runtime import compiled_runtime
from tests.support import oracle
from tests.support.settings import MIXED, WEARABLE
from tests.support.signals import (
    SHAKING,
)
from tools import boards
from tools.boards import heap

MA = "moving-average"
WINDOWS, STREAM, SLIDING = range(3)


@pytest.fixture(autouse=True)
def micropython(need):
    need("UNIX32")


def staged(folder, artifact, mode, rounds=2):
    files = {
        "a.bpd": artifact.data,
        "memory.mpy": boards.ROOT / "tests/device/memory.py",
        "job.json": str([artifact.model.window, rounds, mode]),
        "y.f32": np.concatenate(hard_windows(artifact, 1, 5)),
    }
    return boards.stage(folder, "UNIX32", files)


def marks(folder, heap="1M"):
    """Return the heap in use at the start, after loading, after the first round and after the last."""
    return json.loads(boards.run("UNIX32", folder, "memory", heap))[:4]


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"min_run": 5},
        {"filter": MA, "k": 2, "lam": 1},
        {"filter": MA, "k": 2, "lam": 1, "window": 1000},
        {"filter": MA, "k": 2, "lam": 5},
        {"filter": MA, "k": 3, "lam": 1},
        {"k": 2, "lam": 1},
        {"filter": MA, "k": 2, "lam": 5, "max_ram": "24k"},
    ],
    ids=str,
)
@pytest.mark.filterwarnings("ignore::bandpath.BandpathWarning")
def test_the_printed_ram_is_within_15_percent_of_the_least_heap_that_works(tmp_path, settings):
    artifact = open_artifact(bandpath.build(**settings))
    plan, folder = artifact.heap, staged(tmp_path, artifact, WINDOWS, rounds=1)
    start, loaded, *_ = marks(folder)
    least = boards.least_heap(folder, "memory", 2 * plan.windows) - start
    print(f"planned {plan.windows}, least heap {least}, in use {loaded - start}")
    assert plan.windows == pytest.approx(least, rel=0.15)
    assert plan.windows - plan.working == pytest.approx(loaded - start, rel=0.15)


@pytest.mark.parametrize(
    "settings", [{}, {"min_run": 5, "baseline": 100, "clip": 2}, {"filter": MA, "k": 2, "lam": 1}], ids=str
)
def test_so_is_the_ram_with_a_stream(tmp_path, settings):
    artifact = open_artifact(bandpath.build(**settings))
    plan, folder = artifact.heap, staged(tmp_path, artifact, STREAM, rounds=1)
    least = boards.least_heap(folder, "memory", 2 * (plan.windows + plan.stream)) - marks(folder)[0]
    print(f"planned {plan.windows + plan.stream}, least heap {least}")
    assert plan.windows + plan.stream == pytest.approx(least, rel=0.15)


def test_the_printed_flash_is_that_of_the_files():
    artifact = open_artifact(bandpath.build())
    for detector_only in (False, True):
        files = sum(map(len, compiled_runtime(None, detector_only).values())) + len(artifact.data)
        assert flash_on("micropython", artifact.model, detector_only) == pytest.approx(files, rel=0.05)


@pytest.mark.parametrize("mode", [WINDOWS, STREAM, SLIDING])
def test_the_heap_does_not_grow(tmp_path, mode):
    _, loaded, first, last = marks(
        staged(tmp_path, open_artifact(bandpath.build(k=2, lam=0.3)), mode, rounds=8)
    )
    assert last <= first + 64
    assert mode == STREAM or last <= loaded + 256  # a stream's survivors come after loading


def test_200_dense_windows_are_optimal_in_a_32k_heap():
    settings = {"filter": MA, "k": 2, "lam": 1}
    artifact, Q = bandpath.build(**settings), oracle.dense_q(200, **settings)
    windows = np.random.default_rng(0).normal(size=(200, 200)) * np.resize([2.2, 2.2, 3, 1.5], 200)[:, None]
    answers = boards.solve_windows("UNIX32", "python", artifact, [(y, 1) for y in windows], heap="32k")
    for y, (objective, dropped, *_) in zip(windows, answers, strict=True):
        assert objective == pytest.approx(
            2 * bandpath.solve_miqo(Q, 0.5, -y, "exact").objective + y @ y, abs=1e-3
        )
        assert not dropped


def test_an_artifact_given_as_bytes_is_not_copied(tmp_path):
    script = (
        "import gc, bandpath_rt\ndata = open('a.bpd', 'rb').read()\ngc.collect()\nbefore = gc.mem_alloc()\n"
        "solver = bandpath_rt.load(data)\ngc.collect()\nprint(gc.mem_alloc() - before)"
    )
    folder = boards.stage(
        tmp_path, "UNIX32", {"a.bpd": bandpath.build(filter=MA, k=3, lam=5), "main.py": script}
    )
    assert int(boards.run("UNIX32", folder, "main")) < 20_000  # the artifact has 187,000


@pytest.mark.parametrize(
    "settings", [{"window": 5000}, {"filter": MA, "k": 3, "lam": 5}], ids=["buffers", "artifact"]
)
def test_too_little_memory_gives_the_bytes_needed_and_the_bytes_free(tmp_path, settings):
    script = "import bandpath_rt\nbandpath_rt.load('a.bpd')"
    folder = boards.stage(tmp_path, "UNIX32", {"a.bpd": bandpath.build(**settings), "main.py": script})
    with pytest.raises(RuntimeError, match=r"MemoryError: .* needs \d+ bytes and \d+ are free"):
        boards.run("UNIX32", folder, "main", heap="48k")


@pytest.mark.parametrize("kernel", ["python", "native"])
def test_a_long_stream_neither_grows_nor_drifts(kernel):
    period, rounds = 1200, 25 if kernel == "python" else 200
    y = 2000 + np.pad(oracle.bursts(1, period - 200), 100)
    files = {"a.bpd": bandpath.build(min_run=3, mu=1, level=2000), "y.f32": y}
    turns = boards.run_job(
        "UNIX32", "events", {"kernel": kernel, "axes": 1, "rounds": rounds}, files, kernel == "native"
    )
    first = np.array(turns[0]["events"])
    for turn, each in enumerate(turns):
        assert (np.array(each["events"]) - [turn * period, turn * period, 0] == first).all()
    assert turns[-2]["heap"] <= turns[1]["heap"] + 64


DETECTORS = [
    {"mu": 1},
    WEARABLE | {"clip": 2},
    WEARABLE | {"baseline": 100, "sign": "positive", "missing": "hold"},
    {"mu": 1, "lam": 100, "min_run": 40},
    WEARABLE | {"filter": MA, "k": 2, "lam": 1},
    MIXED | {"clip": 2},
]


@pytest.mark.parametrize("settings", DETECTORS, ids=lambda settings: str(settings)[:90])
def test_a_detectors_plan_is_within_15_percent_of_its_least_heap(settings):
    artifact = bandpath.build(**settings)
    least, planned = heap.as_mpy(artifact, SHAKING - 2000), open_artifact(artifact).heap.detector
    print(f"planned {planned}, least heap {least}")
    assert planned == pytest.approx(least - 2000, rel=0.15)  # the interpreter and the program take the rest


def test_with_too_little_memory_a_detector_says_so_when_it_is_made(tmp_path):
    folder = heap.staged(tmp_path, bandpath.build(**WEARABLE), SHAKING)
    (folder / "make.py").write_text("import bandpath_rt\nbandpath_rt.detector('a.bpd')")
    for size in range(8000, 22000, 1000):
        with pytest.raises(RuntimeError, match=r"MemoryError: .* detector needs \d+ bytes"):
            boards.run("UNIX32", folder, "make", size)


@pytest.mark.parametrize("settings", DETECTORS[2::2] + DETECTORS[-1:], ids=["runs", "lagged", "features"])
def test_a_detectors_heap_does_not_grow(tmp_path, settings):
    script = """
import gc, bandpath_rt
from array import array
detector, raw = bandpath_rt.detector("a.bpd"), array("h", open("raw.bin", "rb").read())
for turn in range(30):
    detector.process(raw), detector.skip(turn % 2)
    gc.collect()
    print(gc.mem_alloc())
"""
    folder = heap.staged(tmp_path, bandpath.build(**settings), SHAKING - 2000)
    (folder / "rounds.py").write_text(script)
    used = list(map(int, boards.run("UNIX32", folder, "rounds").split()))
    assert max(used[15:]) <= max(used[:15]) + 64


def staged_upkeep(folder, job):
    """The motion detector, which calibrates on 30 blocks, replaces an artifact, or does nothing more."""
    heap.staged(folder, bandpath.build(**heap.MOTION), heap.shaking())
    return boards.stage(folder, "UNIX32", {"job.txt": job, "upkeep.mpy": boards.KIT / "scripts/upkeep.py"})


@pytest.mark.parametrize(("job", "stated"), [("calibrate", 2048 + 4 * 30), ("update", 7168)])
def test_calibrating_and_updating_take_no_more_than_the_manual_states(tmp_path, job, stated):
    least = boards.least_heap(staged_upkeep(tmp_path, "nothing"), "upkeep", 40_000)
    folder = staged_upkeep(tmp_path, job)
    for spare in range(0, 1024, 64):  # a heap that works may lie just below one that does not
        assert boards.run("UNIX32", folder, "upkeep", least + stated + spare) == ""
