"""Checks of arguments, and the errors that name what is wrong."""

import gc

from .base import MAX_SAMPLE, ON_BOARD, ArtifactError

if False:
    from typing import Any

    from .base import Reals
    from .model import Model

MAX_MU = 1e30
MAX_LAG = 4096


def whole(name: str, value: "Any", low: int, high: int) -> int:
    """Return value as an int, or raise an error that names it."""
    try:
        if low <= value <= high and value == int(value):
            return int(value)
    except TypeError:
        pass
    raise ValueError(f"{name} must be a whole number from {low} to {high}, not {value}")


def checked_mu(mu: object) -> float:
    if mu is None:
        raise ValueError("no mu was given, and the artifact stores none")
    return _number(mu, 0, MAX_MU, "mu must be a finite number that is not negative, up to 1e30")


def checked_level(level: object) -> float:
    return _number(level, -MAX_SAMPLE, MAX_SAMPLE, "level must be a finite number within +-1e15")


def checked_lag(model: "Model", lag: object) -> int:
    least, lag = max(model.k, model.min_lag), whole("lag", lag, 0, MAX_LAG)
    if lag < least:
        raise ValueError(f"a lag of {lag} is too short for this filter and constraint: use {least}")
    return lag


def check_stream(model: "Model") -> None:
    if model.min_lag < 0:
        raise ValueError("a matrix, max_nonzeros or an automaton that may not end rules out a stream")


def override(model: "Model", mu: object, level: object, lag: object) -> None:
    """Give a detector's model those of these settings that are not None."""
    check_stream(model)
    if mu is not None:
        model.mu = checked_mu(mu)
    if level is not None:
        model.signal.level, model.signal.level_rest = checked_level(level), 0
    if lag is not None:
        model.lag = checked_lag(model, lag)


def _number(value: "Any", low: float, high: float, demand: str) -> float:
    try:
        if not isinstance(value, str) and low <= float(value) <= high:
            return float(value)
    except (TypeError, OverflowError):
        pass
    raise ValueError(f"{demand}, not {value}")


def checked_length(model: "Model", window: int, name: str, n: int) -> int:
    """Return n, if a solver with this window takes that many samples."""
    if n == window or (0 < n < window and model.taps):
        return n
    if not n:
        raise ValueError(f"{name} is empty")
    if model.taps:
        raise ValueError(f"{name} has {n} samples, longer than the {window} reserved: load(window={n})")
    raise ValueError(f"{name} has {n} entries and the artifact's matrix has {window}")


def plain(name: str, source: "Any") -> "Any":
    """Return a NumPy array or a data frame of one column as a list, with None for what is masked."""
    if hasattr(source, "to_numpy"):
        source = source.to_numpy()
    shape = getattr(source, "shape", ())
    if isinstance(source, (str, dict, set)) or len(shape) > 2 or shape[1:] not in ((), (1,)):
        raise ValueError(f"{name} must be one column of numbers, not {shape or type(source).__name__}")
    values = source.tolist() if shape else source
    return [row[0] for row in values] if shape[1:] else values


def copy_checked(name: str, source: "Any", y: "Reals", low: float, high: float) -> None:
    """Copy numbers into y, refusing by its index the first that is not between low and high."""
    i, source = 0, plain(name, source)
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


def failure(cause: type | None, no_support: bool) -> Exception:
    """Return the error for a solve that went wrong."""
    if cause is MemoryError:
        gc.collect()
        free = gc.mem_free() if ON_BOARD else 0  # type: ignore[attr-defined]
        return MemoryError(f"the paths outgrew the free RAM ({free} bytes): load with fewer paths")
    if no_support:
        return ValueError("found no z of this length that the constraint allows")
    return ArtifactError("the artifact is invalid: its numbers do not fit together")
