"""The general form: a cost for each sample, a matrix in place of a filter, and input that needs checking."""

from struct import unpack_from

from ..base import MAX_MU, MAX_SAMPLE, REAL, reals
from ..checks import bad_entry, checked_mu
from .result import Result
from .rows import row_of

if False:
    from typing import Any

    from ..artifact import Model
    from ..base import Reals
    from ..interface import Answer, Windows

_FINITE = float("1e300" if REAL == "d" else "1e37")


def solve(model: "Model", windows: "Windows", y: "Any", mu: "Any", x: "Any", z: "Any") -> Result:
    """Minimise F."""
    n = checked_length(model, windows.size, "y", len(y))
    y = _copied("y", y, n, -MAX_SAMPLE, MAX_SAMPLE)
    if model.taps and not is_sequence(mu):
        return _result(windows.solve(y, n, checked_mu(mu), None, x, z), x, z, n)
    mus = _copied("mu", mu if is_sequence(mu) else [checked_mu(mu)] * n, n, 0, MAX_MU)
    if model.taps:
        return _result(windows.solve(y, n, max(mus), mus, x, z), x, z, n)
    energy = sum(value * value for value in y)
    result = _solve_scaled(model, windows, y, mus, x, z)
    result.objective += energy
    return result


def _result(answer: "Answer", x: "Any", z: "Any", n: int) -> Result:
    return Result(x[:n], z[:n], *answer)


def solve_miqo(model: "Model", windows: "Windows", c: "Any", d: "Any", x: "Any", z: "Any") -> Result:
    """Minimise d'x + c'z + x'Qx/2, which is (F - |y|^2) / 2 with y = -d and mu = 2c."""
    n = checked_length(model, windows.size, "d", len(d))
    y = _copied("d", d, n, -_FINITE, _FINITE)
    mus = _copied("c", c if is_sequence(c) else [c] * n, n, -_FINITE, _FINITE)
    for i in range(n):
        y[i] = -y[i]
        mus[i] *= 2
    result = _solve_scaled(model, windows, y, mus, x, z)
    result.objective /= 2
    return result


def checked_length(model: "Model", window: int, name: str, n: int) -> int:
    """Return n, if a solver with this window takes that many samples."""
    if n == window or (0 < n < window and model.taps):
        return n
    if not n:
        raise ValueError(f"{name} is empty")
    if model.taps:
        raise ValueError(f"{name} has {n} samples, longer than the {window} reserved: load(window={n})")
    raise ValueError(f"{name} has {n} entries and the artifact's matrix has {window}")


def _column(name: str, source: "Any") -> "Any":
    """Return a NumPy array or a data frame of one column as a list, with None for what is masked."""
    if hasattr(source, "to_numpy"):
        source = source.to_numpy()
    shape = source.shape if hasattr(source, "shape") else ()
    if isinstance(source, (str, dict, set)) or len(shape) > 2 or shape[1:] not in ((), (1,)):
        raise ValueError(f"{name} must be one column of numbers, not {shape or type(source).__name__}")
    values = source.tolist() if shape else source
    return [row[0] for row in values] if shape[1:] else values


def copy_checked(name: str, source: "Any", y: "Reals", low: float, high: float) -> None:
    """Copy numbers into y, refusing by its index the first that is not between low and high."""
    source = _column(name, source)
    i = 0
    try:
        for value in source:
            if not low <= float(value + 0) <= high:
                raise ValueError
            y[i] = value
            i += 1
    except (TypeError, ValueError, OverflowError):
        pass
    else:
        return
    raise bad_entry(name, i, value, low, high)


def is_sequence(value: "Any") -> bool:
    try:
        return len(value) >= 0 and not isinstance(value, str)
    except TypeError:
        return False


def _copied(name: str, source: "Any", n: int, low: float, high: float) -> "Reals":
    if len(source) != n:
        raise ValueError(f"{name} has {len(source)} entries where {n} are needed")
    copy = reals(n)
    copy_checked(name, source, copy, low, high)
    return copy


def _solve_scaled(model: "Model", windows: "Windows", y: "Reals", mus: "Reals", x: "Any", z: "Any") -> Result:
    """Solve at a unit diagonal. The objective is x'Qx - 2y'x + mu'z."""
    n = len(y)

    def scale(i: int) -> float:
        return 1 if model.taps else unpack_from("<d", model.data, model.scale + 8 * i)[0]

    for i in range(n):
        y[i] *= scale(i)
        if not (abs(y[i]) <= MAX_SAMPLE and abs(mus[i]) <= MAX_MU):
            raise ValueError(f"entry {i} is too large: |d| / sqrt(Q_ii) is limited to 1e15, c to 5e29")
    _, dropped = windows.solve(y, n, max(0, max(mus)), mus, x, z)
    objective = 0.0
    for i in range(n):
        if z[i]:
            row = row_of(model, i, n)
            later = sum(row[j] * x[i + j] for j in range(1, min(len(row), n - i)))
            objective += mus[i] + x[i] * (row[0] * x[i] + 2 * (later - y[i]))
            x[i] *= scale(i)
    return Result(x[:n], z[:n], objective, dropped)
