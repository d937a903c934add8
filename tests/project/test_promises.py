"""Programs written for a release still fit their board, and cost what the manual says."""

import re

import numpy as np
import pytest

import bandpath
from tools import boards, promise
from tools.boards import heap
from tools.shared_data import column


def ceiling(released):
    return int(released * promise.ALLOWANCE)


@pytest.mark.parametrize("way", promise.WAYS)
@pytest.mark.parametrize("name", promise.ARTIFACTS)
def test_a_solver_needs_at_most_a_tenth_more_heap_than_in_the_first_release(need, tmp_path, name, way):
    need("UNIX32")
    folder = promise.staged_solver(tmp_path, bandpath.build(**promise.ARTIFACTS[name]), way)
    released = promise.SOLVERS[name][promise.WAYS.index(way)]
    assert boards.run("UNIX32", folder, "solving", ceiling(released)) == ""
    promise.install_as_mip_does(folder)
    released = promise.SOLVERS_BY_MIP[name][promise.WAYS.index(way)]
    assert boards.run("UNIX32", folder, "solving", ceiling(released)) == ""


@pytest.mark.parametrize("name", promise.DETECTORS)
def test_a_detector_needs_at_most_a_tenth_more_heap_than_in_its_release(need, tmp_path, name):
    need("UNIX32")
    folder = heap.staged(tmp_path, bandpath.build(**promise.DETECTORS[name]), promise.shaking())
    expected = boards.run("UNIX32", folder, "heap")
    assert boards.run("UNIX32", folder, "heap", ceiling(promise.AS_MPY[name])) == expected
    promise.install_as_mip_does(folder)
    assert boards.run("UNIX32", folder, "heap", ceiling(promise.BY_MIP[name])) == expected


@pytest.mark.parametrize("name", promise.WITH_NATIVE)
def test_so_does_one_with_a_native_module(need, tmp_path, name):
    need("M4F")
    kept = promise.kept_with_native(tmp_path, bandpath.build(**promise.DETECTORS[name]))
    assert kept <= ceiling(promise.WITH_NATIVE[name])


@pytest.mark.parametrize("name", promise.SOLVERS_WITH_NATIVE)
def test_a_solver_with_a_native_module_keeps_to_its_heap_of_the_second_release(need, tmp_path, name):
    need("M4F")
    artifact = bandpath.build(**promise.ARTIFACTS[name])
    kept = promise.kept_with_native(tmp_path, artifact, script="kept_by_solver")
    assert kept <= ceiling(promise.SOLVERS_WITH_NATIVE[name])


@pytest.mark.parametrize("name", promise.FROZEN)
def test_so_does_a_frozen_one(need, name):
    need("UNIX32")
    least = heap.frozen(bandpath.build(**promise.DETECTORS[name]), promise.shaking())
    assert least <= ceiling(promise.FROZEN[name])


@pytest.mark.parametrize(("kernel", "released"), [("python", 6633), ("native", 351)])
def test_the_motion_detector_takes_the_instructions_that_the_manual_states(need, data, kernel, released):
    need("M4F")
    manual = (boards.ROOT / "docs/performance.md").read_text()
    claim = re.search(rf"(?im)^\| M4F, {kernel} \| ([\d,]+) ", manual)
    raw = np.column_stack([column("accel_chest_xyz_52hz.csv", axis) for axis in "xyz"])[6000:9000]
    counted = boards.detect("M4F", kernel, bandpath.build(**promise.MOTION), raw)["mean"]
    assert counted == pytest.approx(int(claim[1].replace(",", "")), rel=0.02)
    assert counted <= ceiling(released)
