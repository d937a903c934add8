"""Single precision, the emulated boards, and getting onto one."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.stored import open_artifact
from bandpath.targets.micropython.runtime import RUNTIME, WITH_C_KERNEL, native_module
from bandpath.targets.micropython.selftest import selftest_code
from tests.support import oracle
from tools import boards, shared_data
from tools.boards.native_modules import fresh

MA = "moving-average"


@pytest.mark.parametrize("kernel", ["python", "native"])
def test_the_exact_optima_are_found_in_single_precision(need, data, kernel):
    need("UNIX32")
    gaps = []
    for settings, rows in shared_data.optima().items():
        answers = boards.solve_windows(
            "UNIX32", kernel, bandpath.build(**dict(settings)), [row[:2] for row in rows]
        )
        gaps += [
            (abs(answer[0] - best), mu, best) for answer, (_, mu, best) in zip(answers, rows, strict=True)
        ]
    gap, mu, best = np.array(gaps).T
    print(f"within 0.001 mu: {(gap <= 0.001 * mu).sum()} of {len(gap)}; worst {(gap / best).max():.1e}")
    assert (gap > 0.001 * mu).sum() <= (2 if kernel == "python" else 0)
    assert (gap / best).max() <= 4e-7


@pytest.mark.parametrize("kernel", ["python", "native"])
@pytest.mark.parametrize(
    "settings", [{"filter": MA, "k": 2, "lam": 5}, {"k": 2, "lam": 1}, {"min_run": 5}], ids=str
)
def test_single_precision_holds_beside_a_huge_spike_and_at_any_scale(need, kernel, settings):
    need("UNIX32")
    windows = []
    for seed, scale in enumerate(10.0 ** np.arange(-6, 7)):
        y = oracle.bursts(seed, 120, noise=1)
        y[40 + seed] += 3000
        windows.append(((y * scale).astype("f4").astype(float), scale**2))
    Q = oracle.dense_q(120, **settings)
    # Second differences have loose bounds, so rivals can outlast the spike. They are then told apart only
    # to the last bit of its energy. With the other filters the choice is made before it.
    allowed = 2.0**-24 * 3000**2 if settings == {"k": 2, "lam": 1} else 0.01
    for (y, mu), answer in zip(
        windows,
        boards.solve_windows("UNIX32", kernel, bandpath.build(**settings), windows, z=True),
        strict=True,
    ):
        z, best = (
            np.array(list(answer[3]), int),
            bandpath.solve_miqo(Q, mu / 2, -y, "exact", min_run=settings.get("min_run")),
        )
        assert (
            oracle.value(Q, y, mu, oracle.best_x(Q, y, z), z) - oracle.value(Q, y, mu, best.x, best.z)
            < allowed * mu
        )
        assert answer[0] == pytest.approx(2 * best.objective + y @ y, rel=1e-5)


@pytest.mark.parametrize("kernel", ["python", "native"])
@pytest.mark.parametrize("board", ["UNIX32", "M4F", "RP"])
def test_each_board_gives_the_hosts_objective(need, board, kernel):
    need(board)
    artifact = bandpath.build(filter=MA, k=2, lam=1)
    windows = [
        (oracle.bursts(seed, 200, noise) * scale, scale**2)
        for seed, noise, scale in ((0, 0.4, 12), (1, 2, 1e-3))
    ]
    host = bandpath_rt.load(artifact)
    for (y, mu), answer in zip(windows, boards.solve_windows(board, kernel, artifact, windows), strict=True):
        assert answer[0] == pytest.approx(host.solve(y, mu).objective, rel=1e-4)


def test_each_runtime_file_compiles_with_plain_mpy_cross(tmp_path):
    for source in RUNTIME.rglob("*.py"):
        subprocess.run([sys.executable, "-m", "mpy_cross", "-o", tmp_path / "out.mpy", source], check=True)


@pytest.mark.parametrize("architecture", WITH_C_KERNEL)
def test_each_shipped_native_module_equals_a_fresh_build(need, architecture):
    need("UNIX32", "arm-none-eabi-gcc", "riscv64-unknown-elf-gcc")
    for build, module in fresh(architecture).items():
        assert module == native_module(architecture, build), "run `make native-modules`"


def test_a_bundle_passes_its_self_test_and_a_wrong_artifact_fails_it(cli, need):
    need("UNIX32")
    cli("build", "--min-run", 4, "-o", 'it\'s "a".bpd')
    cli("bundle", 'it\'s "a".bpd', "-o", "out", "--native", "armv6m")
    # This machine cannot load ARM code, so it falls back.
    assert "passed with the python kernel" in boards.run("UNIX32", Path("out").resolve(), "selftest")
    cli("build", "--min-run", 4, "--lam", 2.1, "-o", "out/it_s__a_.bpd")
    with pytest.raises(RuntimeError, match="self-test failed"):
        boards.run("UNIX32", Path("out").resolve(), "selftest")
    Path("out/README.md").write_text("my own notes")
    Path("out/selftest.py").write_text("import bandpath_rt  # and my own test")
    assert cli("bundle", 'it\'s "a".bpd', "-o", "out").err.count("is kept as") == 2
    assert Path("out/README.md.old").read_text() == "my own notes"
    assert "my own test" in Path("out/selftest.py.old").read_text()


def test_a_matrix_has_a_self_test_too(cli, need):
    need("UNIX32")
    np.save("q.npy", 1e6 * oracle.random_banded(np.random.default_rng(0), 20, 2, 2))
    cli("build", "--matrix", "q.npy", "-o", "a.bpd")
    cli("bundle", "a.bpd", "-o", "out", "--freeze")
    assert "passed" in boards.run("UNIX32", Path("out").resolve(), "selftest")


@pytest.mark.parametrize(
    "settings",
    [{"envelope": "rms", "block": 1600}, {"features": [{"highpass": 0.0001, "measure": "rms"}], "block": 10}],
    ids=["long blocks", "long warm-up"],
)
def test_a_dead_detector_fails_the_self_test(need, tmp_path, settings):
    need("UNIX32")
    artifact = open_artifact(bandpath.build(**settings, mu=1, detector_only=True))
    folder = boards.stage(
        tmp_path, "UNIX32", {"a.bpd": artifact.data, "test.py": selftest_code(artifact, "'a.bpd'")}
    )
    assert "passed" in boards.run("UNIX32", folder, "test")
    (folder / "a.bpd").write_bytes(bandpath.build(**settings, mu=1, scale=1e-9))
    with pytest.raises(RuntimeError, match="self-test failed"):
        boards.run("UNIX32", folder, "test")


def test_a_self_test_that_can_have_no_event_says_so():
    with pytest.warns(bandpath.BandpathWarning, match="only that the detector loads"):
        code = selftest_code(open_artifact(bandpath.build(envelope="rms", block=10**6, mu=1)), "'a.bpd'")
    assert "no event to find" in code
