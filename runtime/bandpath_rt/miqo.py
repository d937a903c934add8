"""The general form: a cost for each sample, and a matrix in place of a filter."""

from struct import unpack_from

from .base import MAX_MU, MAX_SAMPLE, copy_checked, reals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .base import Reals
    from .solver import Result, Solver

_FINITE = 1e300 if float("1e300") < float("inf") else 1e37


def solve_weighted(solver: "Solver", n: int, mu: "Any") -> "Result":
    """Minimise F for the y that the solver holds, with a mu for each sample."""
    mus = _take_costs(solver, n, "mu", mu, 0, MAX_MU)
    if solver._model.taps:
        return solver._run(n, max(memoryview(mus)[:n]), mus)
    energy = sum(solver._y[i] ** 2 for i in range(n))
    result = _solve(solver, n, mus)
    result.objective += energy
    return result


def solve_miqo(solver: "Solver", c: "Any", d: "Any") -> "Result":
    """Minimise d'x + c'z + x'Qx/2, which is (F - |y|^2) / 2 with y = -d and mu = 2c."""
    n = solver._length("d", d)
    y, mus = solver._y, _take_costs(solver, n, "c", c, -_FINITE, _FINITE)
    copy_checked("d", d, y, -_FINITE, _FINITE)
    for i in range(n):
        y[i] = -y[i]
        mus[i] *= 2
    result = _solve(solver, n, mus)
    result.objective /= 2
    return result


def _take_costs(solver: "Solver", n: int, name: str, costs: "Any", low: float, high: float) -> "Reals":
    if len(costs) != n:
        raise ValueError(f"{name} has {len(costs)} entries where {n} are needed")
    if solver._mus is None:
        solver._mus = reals(solver.window)
    copy_checked(name, costs, solver._mus, low, high)
    return solver._mus


def _solve(solver: "Solver", n: int, mus: "Reals") -> "Result":
    """Solve at a unit diagonal. The objective is x'Qx - 2y'x + mu'z."""
    model, y, x = solver._model, solver._y, solver._x

    def scale(i: int) -> float:
        return 1 if model.taps else unpack_from("<d", model.data, model.scale + 8 * i)[0]

    for i in range(n):
        y[i] *= scale(i)
        if not (abs(y[i]) <= MAX_SAMPLE and abs(mus[i]) <= MAX_MU):
            raise ValueError(f"entry {i} is too large: |d| / sqrt(Q_ii) is limited to 1e15, c to 5e29")
    result = solver._run(n, max(0, max(memoryview(mus)[:n])), mus)
    result.objective = 0.0
    for i in range(n):
        if result.z[i]:
            row = model.row(i, n)
            later = sum(row[j] * x[i + j] for j in range(1, min(len(row), n - i)))
            result.objective += mus[i] + x[i] * (row[0] * x[i] + 2 * (later - y[i]))
            x[i] *= scale(i)
    return result
