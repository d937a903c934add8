"""The heap that programs needed in the release they were written for. They may need 10% more, and no more.

`python -m tools.promise` measures each again, in its release and in this checkout.
"""

import json
import shutil
import tempfile
from pathlib import Path

import numpy as np

import bandpath
from tools import boards, release
from tools.boards import heap

ALLOWANCE = 1.1
ARTIFACTS = {
    "default": {},
    "constrained": {"min_run": 5, "baseline": 100, "clip": 2},
    "k = 2": {"filter": "moving-average", "k": 2, "lam": 1},
}
WAYS = ("windows", "stream", "stream events", "sliding", "sliding events")
# The least heap in the first release, in the order of WAYS.
SOLVERS = {
    "default": (26_899, 36_112, 39_589, 36_460, 42_718),
    "constrained": (27_247, 39_937, 48_281, 39_589, 45_847),
    "k = 2": (30_723, 42_370, 46_542, 42_370, 48_281),
}

MOTION = {"axes": 3, "envelope": "change", "block": 10, "level": 3.1, "mu": 4, "min_run": 5, "clip": 2}
SUMMED = [
    {"channels": [1, 2, 3], "difference": True, "weight": 0.5},
    {"channels": [1], "bandpass": [0.05, 0.1], "smooth": 4, "ahead": 2, "weight": 0.2},
]
DETECTORS = {
    "motion": MOTION,
    "no clip": MOTION | {"clip": None},
    "k = 2": MOTION | ARTIFACTS["k = 2"],
    "every stage": MOTION | {"baseline": 100, "sign": "positive", "missing": "hold", "slope": True},
    "bare": {"mu": 100, "clip": 2},
    "features": {"axes": 3, "block": 10, "level": 2, "mu": 1, "min_run": 5, "clip": 2, "features": SUMMED},
}
# The least heap in the second release, with the code as .mpy.
AS_MPY = {
    "motion": 24_118,
    "no clip": 27_594,
    "k = 2": 39_937,
    "every stage": 27_768,
    "bare": 24_813,
    "features": 27_768,
}
FROZEN = {"motion": 12_523, "k = 2": 21_100}
# The same, with the source that mip installs.
SOLVERS_BY_MIP = {
    "default": (40_743, 56_781, 57_710, 44_230, 51_667),
    "constrained": (41_208, 60_035, 60_964, 45_625, 53_062),
    "k = 2": (44_462, 61_429, 61_429, 48_878, 53_991),
}
BY_MIP = {
    "motion": 31_911,
    "no clip": 32_841,
    "k = 2": 51_667,
    "every stage": 35_397,
    "bare": 30_052,
    "features": 36_094,
}
# What a detector kept on the M4F in the second release, with the C kernel as a native .mpy.
WITH_NATIVE = {"motion": 43_840, "features": 45_152}
# The same for a solver of windows. The first release's module had no detector, and its heap is not met.
SOLVERS_WITH_NATIVE = {"default": 51_136, "constrained": 51_472, "k = 2": 56_400}


def shaking():
    """Return raw samples of three axes, with two bursts of motion."""
    sizes = np.repeat([1, 9, 1, 20, 1], 300)[:, None]
    return np.random.default_rng(0).integers(-3, 4, (1500, 3)) * sizes


def staged_solver(folder, artifact, way):
    """The windows run from quiet to dense."""
    y = np.random.default_rng(0).normal(size=(5, 200)) * np.array([0.5, 1, 1.5, 2.2, 3])[:, None]
    script = boards.KIT / "scripts/solving.py"
    files = {"a.bpd": artifact, "y.f32": y.ravel(), "job.txt": way, "solving.mpy": script}
    return boards.stage(Path(folder), "UNIX32", files)


def staged_upkeep(folder, job):
    """The motion detector, which calibrates on 30 blocks, replaces an artifact, or does nothing more."""
    script = boards.KIT / "scripts/upkeep.py"
    heap.staged(folder, bandpath.build(**MOTION), shaking())
    return boards.stage(Path(folder), "UNIX32", {"job.txt": job, "upkeep.mpy": script})


def install_as_mip_does(folder, root=boards.ROOT):
    shutil.rmtree(folder / "lib")
    for target, source in json.loads((root / "runtime/package.json").read_text())["urls"]:
        (folder / "lib" / target).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(root / "runtime" / source, folder / "lib" / target)


def install_bundle(folder, commit, *options):
    """With None for the commit, the bundle is this checkout's."""
    shutil.rmtree(folder / "lib")
    with tempfile.TemporaryDirectory() as scratch:
        bundling = "from bandpath.cli import main\nmain(sys.argv[1:])"
        release.run(commit, bundling, "bundle", folder / "a.bpd", "-o", f"{scratch}/bundle", *options)
        shutil.copytree(f"{scratch}/bundle/lib", folder / "lib")


def kept_with_native(folder, artifact, commit=None, script="kept"):
    files = {"a.bpd": artifact, "kept.mpy": boards.KIT / f"scripts/{script}.py"}
    install_bundle(boards.stage(Path(folder), "M4F", files), commit, "--native", "armv7emsp")
    return int(boards.run("M4F", Path(folder), "kept"))


def _then_and_now(folder, script, commit):
    heaps = []
    for each in (commit, None):
        install_bundle(folder, each)
        as_bundle = boards.least_heap(folder, script, 120_000)
        install_as_mip_does(folder, release.folder(each) if each else boards.ROOT)
        heaps.append((as_bundle, boards.least_heap(folder, script, 120_000)))
    ways = zip(("bundle", "mip"), *heaps, strict=True)
    return "; ".join(
        f"{way} {then:,} in {commit}, {now:,} now: {now / then - 1:+.1%}" for way, then, now in ways
    )


def main():
    for name, settings in ARTIFACTS.items():
        for way in WAYS:
            with tempfile.TemporaryDirectory() as scratch:
                folder = staged_solver(scratch, bandpath.build(**settings), way)
                print(f"{way}, {name}:", _then_and_now(folder, "solving", release.FIRST))
    for name, settings in DETECTORS.items():
        with tempfile.TemporaryDirectory() as scratch:
            folder = heap.staged(scratch, bandpath.build(**settings), shaking())
            print(f"detector, {name}:", _then_and_now(folder, "heap", release.SECOND))
    for job in ("nothing", "calibrate", "update"):
        with tempfile.TemporaryDirectory() as scratch:
            print(
                f"motion, then {job}:", _then_and_now(staged_upkeep(scratch, job), "upkeep", release.SECOND)
            )
    for name in WITH_NATIVE:
        with tempfile.TemporaryDirectory() as scratch:
            artifact = bandpath.build(**DETECTORS[name])
            then, now = (kept_with_native(scratch, artifact, each) for each in (release.SECOND, None))
            print(f"detector, {name}, native .mpy: {then:,} in {release.SECOND}, {now:,} now")
    for name, settings in ARTIFACTS.items():
        for commit in (release.FIRST, release.SECOND, None):
            with tempfile.TemporaryDirectory() as scratch:
                kept = kept_with_native(scratch, bandpath.build(**settings), commit, "kept_by_solver")
                print(f"windows, {name}, native .mpy: {kept:,} in {commit or 'this checkout'}")
    for name, then in FROZEN.items():
        now = heap.frozen(bandpath.build(**DETECTORS[name]), shaking())
        print(f"detector, {name}, frozen: {then:,} as recorded, {now:,} now")


if __name__ == "__main__":
    main()
