"""The motion detector costs what the manual says."""

import re

import numpy as np
import pytest

import bandpath
from tools import boards
from tools.boards import heap
from tools.shared_data import column

MANUAL = (boards.ROOT / "docs/performance.md").read_text()


def stated(row):
    return int(re.search(rf"(?im)^\| {row} \| ([\d,]+) ", MANUAL)[1].replace(",", ""))


def test_a_bundle_runs_it_in_a_heap_of_26_kb(need):
    need("UNIX32")
    least = heap.as_mpy(bandpath.build(**heap.MOTION), heap.shaking())
    assert least <= 26 * 1024
    assert least == pytest.approx(stated("Heap, with the code as `.mpy`"), rel=0.03)


def test_frozen_it_takes_the_heap_that_the_manual_states(need):
    need("UNIX32")
    least = heap.frozen(bandpath.build(**heap.MOTION), heap.shaking())
    assert least == pytest.approx(stated("Heap, frozen"), rel=0.05)


@pytest.mark.parametrize("kernel", ["python", "native"])
def test_it_takes_the_instructions_that_the_manual_states(need, data, kernel):
    need("M4F")
    raw = np.column_stack([column("accel_chest_xyz_52hz.csv", axis) for axis in "xyz"])[6000:9000]
    counted = boards.detect("M4F", kernel, bandpath.build(**heap.MOTION), raw)["mean"]
    assert counted == pytest.approx(stated(f"M4F, {kernel}"), rel=0.02)
