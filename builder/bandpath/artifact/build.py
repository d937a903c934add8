"""The build, stage by stage: spec, problem, diagram, measurements, bytes."""

import hashlib
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

import bandpath_rt
from bandpath_rt.artifact.fields import parse

from ..diagram.accuracy import merging_error
from ..diagram.table import NodeTable, node_table
from ..errors import TooLarge, warn
from ..problem.banded import Banded, banded, read_matrix
from ..problem.boxes import filter_boxes, matrix_boxes
from ..problem.features import Feature, check_stable
from ..problem.filters import Filter
from ..problem.limits import MAX_BANDWIDTH, MAX_MATRIX
from ..problem.spec import Spec, make_spec
from .footprint import footprint, is_for_c
from .lag import measured_lag
from .writer import Contents, write

PAPER_EPS = 1e-5
TARGET_ERROR = 1e-4  # the default eps is refined until the error is this small
WARNING_ERROR = 1e-3
MAX_BOARD_PATHS = 256
_FEWEST_PATHS = 3
# All that the diagram, its paths and its lag depend on.
_PROBLEM_KEYS = (
    *("filter", "k", "lam", "weights", "anchor_start", "eps", "window", "paths", "lag", "clip"),
    *("min_run", "max_run", "min_gap", "max_nonzeros", "automaton"),
)


def build(*, matrix: Any = None, **settings: Any) -> bytes:
    """Return an artifact. The settings are the flags of `bandpath build`, with _ for -.

    matrix is an array, a SciPy sparse matrix or the path of one, in place of a filter.
    """
    spec = make_spec(settings, matrix is not None)
    if isinstance(matrix, str | os.PathLike):
        matrix = read_matrix(matrix)
    return build_spec(spec, None if matrix is None else banded(matrix))


def build_spec(spec: Spec, matrix: Banded | None = None, target: float = TARGET_ERROR) -> bytes:
    check_stable(spec.features, spec.rate)
    is_python_budget = spec.max_ram is not None and not (spec.detector_only and is_for_c(spec.max_ram))
    try:
        if spec.eps is None and spec.max_ram and is_python_budget:
            contents = _finest_that_fits(_Job.of(spec, matrix), spec.max_ram)
        elif matrix is not None:
            contents = _unbudgeted(spec, matrix, target)
        else:
            known = _filter_contents(Spec(**{key: getattr(spec, key) for key in _PROBLEM_KEYS}), target)
            contents = replace(known, spec=spec, record=known.record | _record(spec))
    except TooLarge as error:
        lower = "the bandwidth, or use method='exact'" if matrix else "k or lam"
        raise TooLarge(f"{error}: lower {lower}, or raise eps") from None
    data = write(contents)
    if spec.max_ram is not None and _ram(contents) > spec.max_ram:
        raise ValueError(
            f"this needs {_ram(contents):,} bytes of RAM at eps = {contents.record['eps']:g}, over the "
            f"{spec.max_ram:,} allowed: lower {'the lag' if spec.detector_only else 'the window'}, k or lam"
        )
    if contents.record["error"] > WARNING_ERROR:
        remedies = ["lower eps"] if spec.eps else ["raise max_ram"] if spec.max_ram else []
        remedies.append("improve the conditioning of Q" if matrix else "lower k or lam")
        warn(
            f"merging and rounding change path lengths by up to {contents.record['error']:.2%}, "
            f"so answers may not be optimal: {', or '.join(remedies)}"
        )
    return data


def _unbudgeted(spec: Spec, matrix: Banded | None, target: float) -> Contents:
    job = _Job.of(spec, matrix)
    return job.planned(_accurate(job, target) if spec.eps is None else job.merged(spec.eps))


@lru_cache(maxsize=128)
def _filter_contents(problem: Spec, target: float) -> Contents:
    """Tuning builds many front ends on each problem, and the problem is nearly all of a build's work."""
    return _unbudgeted(problem, None, target)


def _record(spec: Spec) -> dict[str, Any]:
    settings = spec.settings()
    if spec.parts:
        del settings["units"]
    return {"spec": settings | {"features": _columns(spec.features)} if spec.features else settings}


def matrix_digest(matrix: Banded) -> str:
    """Return what an artifact records of its matrix."""
    return hashlib.sha256((matrix.rows + 0.0).astype("<f8").tobytes()).hexdigest()[:16]


@dataclass(frozen=True)
class _Job:
    """Contents that still lack a diagram, and the matrix to build it from."""

    blank: Contents
    Q: Banded

    @staticmethod
    def of(spec: Spec, matrix: Banded | None) -> "_Job":
        rules, record = spec.make_constraint(), _record(spec)
        empty = NodeTable(np.zeros((0, 2), int), np.zeros(0, "f4"), np.zeros(0, "f4"))
        if matrix is None:
            filter = spec.make_filter()
            if np.abs(filter.taps).max() > 1e3:
                raise TooLarge("this filter is too stiff for single precision: lower k or lam")
            blank = Contents(spec, filter, None, rules, filter_boxes(filter, rules), empty, 1, record)
            # The error is measured over a length in which the filter forgets.
            length = np.clip(16 / max(1 - blank.boxes.decay, 1e-3), 128, 4000)
            return _Job(blank, filter.matrix(int(length) + 4 * filter.k))
        if matrix.k > MAX_BANDWIDTH or matrix.n > MAX_MATRIX:
            raise TooLarge(
                f"an artifact holds a bandwidth up to {MAX_BANDWIDTH} and a size up to {MAX_MATRIX:,}, "
                f"not {matrix.k} and {matrix.n:,}: use method='exact'"
            )
        unit, scale = matrix.unit()
        if scale.max() > 1e150:
            raise ValueError("Q has a diagonal entry below 1e-300")
        record["spec"]["matrix"] = matrix_digest(matrix)
        return _Job(Contents(spec, unit, scale, rules, matrix_boxes(unit, rules), empty, 1, record), unit)

    def merged(self, eps: float, limit: int | None = None) -> Contents:
        blank = self.blank
        table = node_table(self.Q, eps, blank.rules, isinstance(blank.problem, Filter), limit)
        error = merging_error(self.Q, table, blank.rules)
        return replace(blank, table=table, record={**blank.record, "eps": eps, "error": error})

    def planned(self, contents: Contents) -> Contents:
        """Add the number of paths that a board should have room for, and the detector's lag."""
        spec = contents.spec
        contents = replace(contents, paths=spec.paths or _paths_needed(contents))
        if not isinstance(contents.problem, Filter) or contents.rules.min_lag is None:
            return contents
        bare = replace(contents, spec=Spec(window=1, clip=spec.clip), paths=max(contents.paths, 8))
        return replace(contents, lag=spec.lag or measured_lag(write(bare)))


def _columns(features: Sequence[Feature]) -> dict[str, list[Any]]:
    """Return a list for each setting that any feature has, which takes half the room of a table for each."""
    keys = sorted({"weight", *(key for feature in features for key in feature.settings())})
    columns = {key: [getattr(feature, key) for feature in features] for key in keys}
    return {
        key: [int(v) if isinstance(v, float) and v == int(v) and v < 1e6 else v for v in values]
        for key, values in columns.items()
    }


def _accurate(job: _Job, target: float) -> Contents:
    """Start from the paper's eps, and refine it while that is needed, helps and fits."""
    best = job.merged(PAPER_EPS)
    eps = PAPER_EPS
    while best.record["error"] > target and eps > 1e-11:
        # The error falls about in step with eps.
        eps = float(f"{eps * np.clip(target / best.record['error'] / 2, 0.03, 0.3):.0e}")
        try:
            finer = job.merged(eps)
        except TooLarge:
            break
        if finer.record["error"] < best.record["error"]:
            best = finer
    return best


def _finest_that_fits(job: _Job, max_ram: int) -> Contents:
    """Refine eps until the next step is too large. Where nothing fits, return the smallest."""
    limit = max(max_ram // (4 * job.Q.k + 8), job.Q.n * 4)  # a node takes more bytes than this
    best = replace(job.merged(1), paths=job.blank.spec.paths or _FEWEST_PATHS)
    try:
        plan = job.planned(job.merged(1e-3))
    except TooLarge:
        plan = job.planned(best)
    best, wanted = replace(best, lag=plan.lag), plan.paths
    # Paths and nodes draw on the same RAM. Where it is short, paths get two thirds of what is left.
    least = _ram(best)
    share = least + 2 * (max_ram - least) // 3
    best = _with_more_paths(best, wanted, share)
    for step in range(1, 37):
        try:
            finer = replace(
                job.merged(float(f"{10 ** (-step / 4):.1e}"), limit), paths=best.paths, lag=best.lag
            )
        except TooLarge:
            break
        if _ram(finer) > max_ram:
            break
        best = finer
    best = _with_more_paths(best, wanted, max_ram)
    if best.paths * 5 < wanted * 4 and _ram(best) <= max_ram:
        warn(
            f"there is room for {best.paths} paths of the {wanted} that hard windows may need: "
            "shorten the window, or watch result.dropped"
        )
    return best


def _with_more_paths(contents: Contents, wanted: int, max_ram: int) -> Contents:
    """Add paths, up to those wanted, while they fit."""
    model = parse(write(contents))
    for paths in range(contents.paths + 1, wanted + 1):
        model.paths = paths
        if footprint(model, contents.spec.detector_only).ram > max_ram:
            break
        contents = replace(contents, paths=paths)
    return contents


def _ram(contents: Contents) -> int:
    return footprint(parse(write(contents)), contents.spec.detector_only, contents.spec.max_ram).ram


def _paths_needed(contents: Contents) -> int:
    """Solve windows that are hard for pruning, and leave room for a quarter more paths than they need."""
    is_filter = isinstance(contents.problem, Filter)
    n = 120 if isinstance(contents.problem, Filter) else contents.problem.n
    if contents.rules.max_nonzeros is not None and is_filter:
        n = min(max(n, contents.spec.window or 0), 400)
    # The worst is a signal on which every sample is nearly worth its mu.
    random, scale = np.random.RandomState(0), 1 if contents.scale is None else contents.scale
    shapes = ((0, 2), (0, 4), (1.1, 0.5), (1, 2))[: 4 if n <= 1000 else 1]
    windows = [((level + noise * random.randn(n)) / scale).tolist() for level, noise in shapes]
    # The Python kernel on a board does without the ellipse.
    data, paths = write(replace(contents, boxes=replace(contents.boxes, ellipse=()))), 2
    solver = bandpath_rt.load(data, "python", n, paths)
    for d in windows:
        try:
            while paths < MAX_BOARD_PATHS and solver.solve_miqo(0.5, d).dropped:
                paths += paths // 4 + 1
                solver = bandpath_rt.load(data, "python", n, paths)
        except ValueError:  # with so few paths, none keeps to the automaton
            return MAX_BOARD_PATHS
    return min(paths + paths // 4 + 1, MAX_BOARD_PATHS)
