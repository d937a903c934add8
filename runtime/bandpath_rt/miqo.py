"""The general form: a cost for each sample, a matrix in place of a filter, and input that needs checking."""

from struct import unpack_from

from .base import MAX_SAMPLE, REAL, reals
from .checks import MAX_MU, checked_length, checked_mu, copy_checked, is_sequence
from .solver import Result

if False:
    from typing import Any

    from .base import Reals
    from .solver import Solver

_FINITE = float("1e300" if REAL == "d" else "1e37")


def solve(solver: "Solver", y: "Any", mu: "Any") -> Result:
    """Minimise F."""
    n = checked_length(solver, "y", len(y))
    y = _copied("y", y, n, -MAX_SAMPLE, MAX_SAMPLE)
    if solver._model.taps and not is_sequence(mu):
        return _run(solver, y, checked_mu(solver, mu), None)
    mus = _copied("mu", mu if is_sequence(mu) else [checked_mu(solver, mu)] * n, n, 0, MAX_MU)
    if solver._model.taps:
        return _run(solver, y, max(mus), mus)
    energy = sum(value * value for value in y)
    result = _solve_scaled(solver, y, mus)
    result.objective += energy
    return result


def solve_miqo(solver: "Solver", c: "Any", d: "Any") -> Result:
    """Minimise d'x + c'z + x'Qx/2, which is (F - |y|^2) / 2 with y = -d and mu = 2c."""
    n = checked_length(solver, "d", len(d))
    y = _copied("d", d, n, -_FINITE, _FINITE)
    mus = _copied("c", c if is_sequence(c) else [c] * n, n, -_FINITE, _FINITE)
    for i in range(n):
        y[i] = -y[i]
        mus[i] *= 2
    result = _solve_scaled(solver, y, mus)
    result.objective /= 2
    return result


def _copied(name: str, source: "Any", n: int, low: float, high: float) -> "Reals":
    if len(source) != n:
        raise ValueError(f"{name} has {len(source)} entries where {n} are needed")
    copy = reals(n)
    copy_checked(name, source, copy, low, high)
    return copy


def _run(solver: "Solver", y: "Reals", mu: float, mus: "Reals | None") -> Result:
    n, x, z = len(y), solver._x, solver._z
    return Result(x[:n], z[:n], *solver._kernel.solve(y, n, mu, mus, x, z))


def _solve_scaled(solver: "Solver", y: "Reals", mus: "Reals") -> Result:
    """Solve at a unit diagonal. The objective is x'Qx - 2y'x + mu'z."""
    model, n = solver._model, len(y)

    def scale(i: int) -> float:
        return 1 if model.taps else unpack_from("<d", model.data, model.scale + 8 * i)[0]

    for i in range(n):
        y[i] *= scale(i)
        if not (abs(y[i]) <= MAX_SAMPLE and abs(mus[i]) <= MAX_MU):
            raise ValueError(f"entry {i} is too large: |d| / sqrt(Q_ii) is limited to 1e15, c to 5e29")
    result = _run(solver, y, max(0, max(mus)), mus)
    x, result.objective = result.x, 0.0
    for i in range(n):
        if result.z[i]:
            row = model.row(i, n)
            later = sum(row[j] * x[i + j] for j in range(1, min(len(row), n - i)))
            result.objective += mus[i] + x[i] * (row[0] * x[i] + 2 * (later - y[i]))
            x[i] *= scale(i)
    return result
