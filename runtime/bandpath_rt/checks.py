"""Checks of arguments, and the errors that name what is wrong."""

import gc

from .base import ON_BOARD, ArtifactError

if False:
    from typing import Any

    from .base import Reals
    from .solver import Solver

MAX_MU = 1e30


def whole(name: str, value: "Any", low: int, high: int) -> int:
    """Return value as an int, or raise an error that names it."""
    try:
        if low <= value <= high and value == int(value):
            return int(value)
    except TypeError:
        pass
    raise ValueError(f"{name} must be a whole number from {low} to {high}, not {value}")


def checked_mu(solver: "Solver", mu: "Any") -> float:
    """Return mu, or the solver's default."""
    if mu is None:
        mu = solver.mu
        if mu is None:
            raise ValueError("no mu was given, and the artifact stores none")
    try:
        if not isinstance(mu, str) and 0 <= float(mu) <= MAX_MU:
            return float(mu)
    except TypeError:
        pass
    raise ValueError(f"mu must be a finite number that is not negative, up to 1e30, not {mu}")


def checked_length(solver: "Solver", name: str, n: int) -> int:
    """Return n, if the solver takes that many samples."""
    window = solver.window
    if n == window or (0 < n < window and solver._model.taps):
        return n
    if not n:
        raise ValueError(f"{name} is empty")
    if solver._model.taps:
        raise ValueError(f"{name} has {n} samples, longer than the {window} reserved: load(window={n})")
    raise ValueError(f"{name} has {n} entries and the artifact's matrix has {window}")


def copy_checked(name: str, source: "Any", y: "Reals", low: float, high: float) -> None:
    """Copy numbers into y, refusing by its index the first that is not between low and high."""
    i = 0
    try:
        for value in source:
            if not low <= float(value + 0) <= high:
                raise ValueError
            y[i] = value
            i += 1
    except (TypeError, ValueError, OverflowError):
        problem = f"{name}[{i}] is {value}, not a finite number from {low:g} to {high:g}"
    else:
        return
    raise ValueError(problem)


def is_sequence(value: "Any") -> bool:
    try:
        return len(value) >= 0 and not isinstance(value, str)
    except TypeError:
        return False


def failure(error: "Any") -> Exception:
    """Return the error for a solve that went wrong. A kernel raises LookupError when no path is left."""
    if error is MemoryError:
        return MemoryError(f"the paths outgrew the free RAM ({_free()} bytes): load with fewer paths")
    if error is LookupError:
        return ValueError("found no z of this length that the constraint allows")
    return ArtifactError("the artifact is invalid: its numbers do not fit together")


def shortage(name: str, size: int) -> MemoryError:
    """Return an error that says how much is needed and how much is free."""
    message = f"{name} needs {size} bytes"
    if ON_BOARD:
        free = _free()
        message += f" and {free} are free" + (", but in pieces" if free >= size else "")
    return MemoryError(message + ": load earlier, or lower the window or --max-ram")


def _free() -> int:
    gc.collect()
    return gc.mem_free() if ON_BOARD else 0  # type: ignore[attr-defined]
