"""The build, stage by stage: spec, problem, diagram, measurements, bytes."""

import hashlib
import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from bandpath_rt.artifact.fields import parse
from bandpath_rt.solver.solver import Solver
from bandpath_rt.solver.sweep import Sweep
from bandpath_rt.solver.window import Windows

from ..common.errors import Inexact, TooLarge, warn
from ..miqp.accuracy import merging_error
from ..miqp.banded import Banded, banded, read_matrix
from ..miqp.boxes import filter_boxes, matrix_boxes
from ..miqp.filters import Filter
from ..miqp.table import NodeTable, node_table
from .costs.bytes import ram_on, target_of
from .lag import measured_lag
from .spec.features import Feature, check_stable
from .spec.limits import MAX_BANDWIDTH, MAX_MATRIX
from .spec.settings import Spec, Target, make_spec
from .writer import Contents, write

PAPER_EPS = 1e-5
DEFAULT_ERROR = 1e-4  # the default eps is refined until the error is this small
_ERROR_OF_A_FILTER = 1e-3  # beyond which none is built by default
MAX_BOARD_PATHS = 256
_FEWEST_PATHS = 3
_NO_DIAGRAM = "use solve_miqo(method='exact'), which needs no diagram"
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


def build_spec(spec: Spec, matrix: Banded | None = None, accuracy: float = DEFAULT_ERROR) -> bytes:
    check_stable(spec.features, spec.rate)
    if matrix and (matrix.k > MAX_BANDWIDTH or matrix.n > MAX_MATRIX):
        raise TooLarge(
            f"an artifact holds a bandwidth up to {MAX_BANDWIDTH} and a size up to {MAX_MATRIX:,}, "
            f"not {matrix.k} and {matrix.n:,}: {matrix.reordering() or _NO_DIAGRAM}"
        )
    try:
        contents = _within_budget(spec, matrix, accuracy)
    except TooLarge as error:
        advice = (matrix.reordering() or _NO_DIAGRAM) if matrix else "lower k or lam"
        raise TooLarge(f"{error}: raise eps, or {advice}") from None

    data = write(contents)
    target = target_of(parse(data), spec) if spec.max_ram else "micropython"
    if spec.max_ram and (needed := _ram(contents, target)) > spec.max_ram:
        lower = "the lag" if spec.detector_only or target == "c" else "the window"
        raise ValueError(
            f"for {target}, this needs {needed:,} bytes of RAM at eps = {contents.record['eps']:g}, "
            f"over the {spec.max_ram:,} allowed: lower {lower}, k or lam"
        )
    _check_error(contents, matrix is not None)
    return data


def _check_error(contents: Contents, is_matrix: bool) -> None:
    """A user who sets eps or max_ram has asked for a trade, and is only warned."""
    spec, error = contents.spec, contents.record["error"]
    is_traded = (spec.eps or spec.max_ram) and error < math.inf
    if error <= (DEFAULT_ERROR if is_matrix and not is_traded else _ERROR_OF_A_FILTER):
        return
    problem = f"merging and single precision change path lengths by up to {min(error, 1):.2%}"
    remedy = "add to the diagonal of Q, or use solve_miqo" if is_matrix else "lower k or lam"
    trade = "lower eps" if spec.eps else "raise max_ram"
    if not is_traded:
        raise Inexact(f"{problem}, so answers would not be optimal: {remedy}. To accept that, give eps")
    warn(f"{problem}, so answers may not be optimal: {trade}, or {remedy}")


def _within_budget(spec: Spec, matrix: Banded | None, accuracy: float) -> Contents:
    """On MicroPython the diagram lies in RAM, so eps is traded for that. In C it stays in flash."""
    if spec.max_ram and spec.eps is None and spec.target != "c":
        contents = _finest_that_fits(_Job.of(spec, matrix), spec.max_ram)
        if target_of(parse(write(contents)), spec) == "micropython":
            return contents
    if matrix is not None:
        return _unbudgeted(spec, matrix, accuracy)
    known = _filter_contents(Spec(**{key: getattr(spec, key) for key in _PROBLEM_KEYS}), accuracy)
    return replace(known, spec=spec, record=known.record | _record(spec))


def _unbudgeted(spec: Spec, matrix: Banded | None, accuracy: float) -> Contents:
    job = _Job.of(spec, matrix)
    return job.planned(_accurate(job, accuracy) if spec.eps is None else job.merged(spec.eps))


@lru_cache(maxsize=128)
def _filter_contents(problem: Spec, accuracy: float) -> Contents:
    """Tuning builds many front ends on each problem, and the problem is nearly all of a build's work."""
    return _unbudgeted(problem, None, accuracy)


def _record(spec: Spec) -> dict[str, Any]:
    settings = spec.settings()
    if spec.parts:
        del settings["units"]
        settings.pop("templates", None)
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
                raise TooLarge("this filter is too stiff for single precision")
            blank = Contents(spec, filter, None, rules, filter_boxes(filter, rules), empty, 1, record)
            # The error is measured over a length in which the filter forgets.
            length = np.clip(16 / max(1 - blank.boxes.decay, 1e-3), 128, 4000)
            return _Job(blank, filter.matrix(int(length) + 4 * filter.k))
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
        if contents.record["error"] == math.inf:  # it cannot be run, and will be refused
            return contents
        contents = replace(contents, paths=spec.paths or _paths_needed(contents))
        if not isinstance(contents.problem, Filter) or contents.rules.min_lag is None:
            return contents
        # With an event that never ends, no decision is tentative, and each that has to wait is counted.
        bare = replace(
            contents, spec=Spec(window=1, clip=spec.clip, join=10**9), paths=max(contents.paths, 8)
        )
        return replace(contents, lag=spec.lag or measured_lag(write(bare)))


def _columns(features: Sequence[Feature]) -> dict[str, list[Any]]:
    """Return a list for each setting that any feature has, which takes half the room of a table for each."""
    keys = sorted({"weight", *(key for feature in features for key in feature.settings())})
    columns = {key: [getattr(feature, key) for feature in features] for key in keys}
    return {
        key: [int(v) if isinstance(v, float) and v == int(v) and v < 1e6 else v for v in values]
        for key, values in columns.items()
    }


def _accurate(job: _Job, accuracy: float) -> Contents:
    """Start from the paper's eps, and refine it while that is needed, helps and fits."""
    best = job.merged(PAPER_EPS)
    eps = PAPER_EPS
    while best.record["error"] > accuracy and eps > 1e-11:
        # The error falls about in step with eps.
        eps = float(f"{eps * np.clip(accuracy / best.record['error'] / 2, 0.03, 0.3):.0e}")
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
        if ram_on("micropython", model, contents.spec.detector_only) > max_ram:
            break
        contents = replace(contents, paths=paths)
    return contents


def _ram(contents: Contents, target: Target = "micropython") -> int:
    return ram_on(target, parse(write(contents)), contents.spec.detector_only)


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
    model, paths = parse(write(contents)), 2
    model.may_drop = True
    windows_kernel = Windows(model, n, paths, None)
    # The plain sweep, which is what boards and C run.
    windows_kernel.stretches = sweep = Sweep(model, n, paths)
    sweep.written_out = None
    solver = Solver(model, "python", windows_kernel)
    for d in windows:
        try:
            while paths < MAX_BOARD_PATHS and solver.solve_miqo(0.5, d).dropped:
                paths += paths // 4 + 1
                sweep.size = paths
        except ValueError:  # with so few paths, none keeps to the automaton
            return MAX_BOARD_PATHS
    return min(paths + paths // 4 + 1, MAX_BOARD_PATHS)
