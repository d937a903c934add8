"""The C kernel by itself: strict compilation, sanitizers and fuzzing. FUZZ_RUNS=N fuzzes for longer."""

import os
import struct
import subprocess
import sysconfig

import numpy as np
import pytest

import bandpath
from bandpath.targets.c.array import c_header
from bandpath_rt import ArtifactError
from bandpath_rt.artifact import seal
from bandpath_rt.artifact.fields import parse
from tests.device.suite import Random, mutant
from tests.support import oracle
from tests.support.settings import CHANGES, MIXED, passing, random_network, with_a_look
from tools import boards

NATIVE = boards.ROOT / "runtime/native"
CC = ["cc", "-std=c99", "-Wall", "-Wextra", "-Werror", f"-I{NATIVE}/core"]
CORE = sorted(NATIVE.glob("core/*.c"))
MATRIX = oracle.random_banded(np.random.default_rng(0), 20, 2, 2) * 9
STATUS = {"not a bandpath": -1, "cut short": -2, "empty": -2, "damaged": -3, "newer": -4, "invalid": -5}


def python_status(data):
    try:
        parse(seal.read(data), True)
    except ArtifactError as error:
        return next(status for words, status in STATUS.items() if words in str(error))
    return 0


@pytest.mark.parametrize("options", [["-Os"], ["-O0", "-DBP_DOUBLE"]], ids=["float", "double"])
def test_fuzzing_under_sanitizers_finds_nothing_and_both_loaders_agree(need, tmp_path, options):
    need("cc")
    sanitizers = ["-g", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
    subprocess.run(
        [
            *CC,
            *options,
            *sanitizers,
            boards.ROOT / "tests/native/fuzz.c",
            *CORE,
            "-lm",
            "-o",
            tmp_path / "fuzz",
        ],
        check=True,
    )
    seeds = [
        bandpath.build(),
        bandpath.build(k=2, lam=0.1, eps=1e-4, min_run=3, max_run=6, min_gap=3, offset=[1, 2], baseline=9),
        bandpath.build(filter="moving-average", k=4, lam=0.05, eps=3e-4, max_nonzeros=9, min_run=2),
        bandpath.build(matrix=MATRIX, eps=1e-3),
        bandpath.build(**MIXED | {"missing": "zero", "block": 2}),
        bandpath.build(**CHANGES | {"missing": "hold", "block": 2}),
        bandpath.build(**passing(3, min_run=3, lag=3, level=-0.5, join=1, missing="zero")),
        bandpath.build(**random_network(0, 2, 2, 3, lag=5, missing="zero")),
        bandpath.build(**with_a_look(0, lag=5, join=2)),
        bandpath.build(trigger=3, hold_off=5, min_above=2, join=1),
        bandpath.build(min_run=3, sign="positive", envelope="rms", block=2, missing="hold", join=2, lag=4),
        bandpath.build(min_run=2, clip=2, axes=3, envelope="change", block=3, slope=True, missing="zero"),
    ]
    random = Random(len(options))
    cases = seeds * 50 + [seeds[0][:size] for size in range(60)] + [seeds[0][:99] + b"\xff" + seeds[0][100:]]
    cases += [
        mutant(seeds[turn % len(seeds)], random) for turn in range(int(os.environ.get("FUZZ_RUNS", 2500)))
    ]
    stream = b"".join(struct.pack("<I", len(case)) + case for case in cases)
    done = subprocess.run([tmp_path / "fuzz"], input=stream, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    statuses = list(map(int, done.stdout.split()))
    assert statuses == list(map(python_status, cases))
    assert 0.2 < statuses.count(0) / len(cases) < 0.9


def test_the_extension_compiles_without_a_warning(need):
    need("cc")
    include = sysconfig.get_paths()["include"]
    command = [*CC, "-O2", "-DBP_DOUBLE", "-isystem", include, "-S", "-o", os.devnull]
    subprocess.run([*command, NATIVE / "cpython/module.c"], check=True)


def test_c_firmware_solves_the_general_form_and_soft_floats_round_right(need, tmp_path):
    need("cc")
    (tmp_path / "model.h").write_text(c_header(bandpath.build(matrix=MATRIX), "bandpath_model"))
    source = boards.ROOT / "tests/native/numbers.c"
    subprocess.run(
        [*CC, "-pedantic", "-O3", f"-I{tmp_path}", source, *CORE, "-lm", "-o", tmp_path / "numbers"],
        check=True,
    )
    printed = list(map(float, subprocess.check_output([tmp_path / "numbers"]).split()))
    i = np.arange(20)
    exact = bandpath.solve_miqo(MATRIX, (i % 4 - 1) / 4, i * 7 % 11 - 5, "exact")
    assert printed == pytest.approx([*exact.x, exact.objective], rel=1e-4)
