"""`solve_miqo`: checks and scales a problem, has a method choose z, and solves for x."""

import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import bandpath_rt
from bandpath_rt.opening import host_paths

from ..common.arrays import Floats, Ints
from ..common.errors import BandpathWarning, Inexact, TooLarge, integer, number
from ..miqp import exact, fptas, hull
from ..miqp.banded import Banded, banded
from ..miqp.constraints import Automaton
from .build import PAPER_EPS, build_spec
from .spec.limits import MAX_BANDWIDTH
from .spec.settings import Spec, make_spec
from .stored import open_artifact

METHODS = ("diagram", "exact", "truncated", "hull")
_TINY = 12  # up to this size even a diagram that merges nothing is small
_FINEST_EPS = 1e-12
_ACCURACY = 1e-6  # that eps is refined for
_LARGEST_ERROR = 1e-5  # with which a diagram still serves


@dataclass(frozen=True)
class Solution:
    """objective is d'x + c'z + x'Qx/2 of this x and z. m is set by the truncated method."""

    x: Floats
    z: Ints
    objective: float
    m: int | None = None


def solve_miqo(
    Q: Any,
    c: Any,
    d: Any,
    method: str = "diagram",
    *,
    min_run: int | None = None,
    max_run: int | None = None,
    min_gap: int | None = None,
    max_nonzeros: int | None = None,
    automaton: Automaton | None = None,
    eps: float | None = None,
    m: int | None = None,
    tolerance: float | None = None,
) -> Solution:
    """Minimise d'x + c'z + x'Qx/2, where x_i = 0 unless z_i = 1, for a positive definite banded Q.

    "diagram" builds an artifact and runs it, "exact" needs no diagram and no eps, "truncated" is the
    FPTAS and takes m or tolerance, and "hull" solves the convex hull with Clarabel. With no eps given,
    "diagram" leaves a problem to "exact" if it cannot hold it accurately.
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if (m is not None) + (tolerance is not None) != (method == "truncated"):
        raise ValueError("method='truncated' takes either m or tolerance, and the others take neither")
    if eps is not None and method in ("exact", "truncated"):
        raise ValueError(f"method={method!r} has no eps")
    Q = banded(Q)
    c, d = _vector("c", np.full(Q.n, c) if np.ndim(c) == 0 else c, Q.n), _vector("d", d, Q.n)
    constraints = {"min_run": min_run, "max_run": max_run, "min_gap": min_gap, "max_nonzeros": max_nonzeros}
    spec = make_spec({**constraints, "automaton": automaton, "eps": eps, "paths": 1024}, matrix=True)
    rules = spec.make_constraint()

    unit, scale = Q.unit()
    size = max(np.abs(d * scale).max(), np.sqrt(np.abs(c).max())) or 1.0
    y, mu = -d * scale / size, 2 * (c / size / size)
    if method == "diagram":
        z = _by_artifact(unit, y, mu, spec) if eps else _by_default(unit, y, mu, spec)
    elif method == "exact":
        z = exact.best_support(unit, y, mu, rules)
    elif method == "hull":
        z = hull.best_support(unit, y, mu, rules, eps or (_FINEST_EPS if Q.n <= _TINY else PAPER_EPS))
    else:
        # Both the optimal path and the one that is found may be off by the theorem's error.
        if m is None:
            m = fptas.memory_needed(Q, d, number("tolerance", tolerance, 1e-300, 1e300) / 2)
        m = integer("m", m, 0, 10**15)
        z = fptas.best_support(unit, y, mu, rules, m, tolerance)

    x = unit.solve(y, z)
    objective = (x @ (unit.sparse() @ x) / 2 - y @ x) * size * size + c @ z
    return Solution(x * scale * size + 0.0, z, float(objective), m)


def _vector(name: str, values: Any, n: int) -> Floats:
    vector = np.asarray(values)
    if vector.dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold real numbers, not {vector.dtype}")
    if vector.shape != (n,):
        raise ValueError(
            f"the size of {name} does not fit Q: its shape is {vector.shape}, and Q is {n} by {n}"
        )
    for i in np.flatnonzero(~np.isfinite(vector))[:1]:
        raise ValueError(f"{name} is not finite: {name}[{i}] is {vector[i]}")
    return vector.astype(float)


def _by_artifact(Q: Banded, y: Floats, mu: Floats, spec: Spec) -> Ints:
    return np.array(bandpath_rt.load(build_spec(spec, Q)).solve_miqo(mu / 2, -y).z, int)


def _by_default(Q: Banded, y: Floats, mu: Floats, spec: Spec) -> Ints:
    if Q.k > MAX_BANDWIDTH and Q.reordering():
        raise TooLarge(f"Q is too wide for a diagram: {Q.reordering()}")
    with suppress(Inexact, TooLarge), warnings.catch_warnings():
        warnings.simplefilter("ignore", BandpathWarning)  # of an error, which is judged here
        artifact = open_artifact(
            build_spec(replace(spec, eps=_FINEST_EPS) if Q.n <= _TINY else spec, Q, _ACCURACY)
        )
        if artifact.error <= _LARGEST_ERROR:
            result = bandpath_rt.load(artifact.data, paths=host_paths(artifact.model)).solve_miqo(mu / 2, -y)
            if not result.dropped:
                return np.array(result.z, int)
    return exact.best_support(Q, y, mu, spec.make_constraint())
