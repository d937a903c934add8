"""Checks of arguments, and the errors that name what is wrong."""

import gc

from .base import MAX_MU, MAX_SAMPLE, ON_BOARD, ArtifactError

if False:
    from typing import Any

    from .artifact import Model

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
    lag = whole("lag", lag, 0, MAX_LAG)
    least = max(model.k, model.min_lag)
    if lag < least:
        raise ValueError(f"a lag of {lag} is too short for this filter and constraint: use {least}")
    return lag


def check_stream(model: "Model") -> None:
    if not model.decider:
        raise ValueError("a matrix, max_nonzeros or an automaton that may not end rules out a stream")


def override(model: "Model", mu: object, level: object, lag: object) -> None:
    """Give a detector's model those of these settings that are not None."""
    check_stream(model)
    if mu is not None:
        model.mu = checked_mu(mu)
    if level is not None:
        model.signal.level = checked_level(level)
        model.signal.level_rest = 0
    if lag is not None:
        model.lag = checked_lag(model, lag)


def reserve(model: "Model", window: object, paths: object) -> None:
    """Give a solver's model those of these settings that are not None."""
    if window is not None:
        size = whole("window", window, 1, 20_000_000)
        if not model.taps and size != model.window:
            raise ValueError(f"this artifact holds a matrix of size {model.window}, not {size}")
        model.window = size
    if paths is not None:
        model.paths = whole("paths", paths, 1, 65535)
        if not ON_BOARD:
            model.may_drop = True


def _number(value: "Any", low: float, high: float, demand: str) -> float:
    try:
        if not isinstance(value, str) and low <= float(value) <= high:
            return float(value)
    except (TypeError, OverflowError):
        pass
    raise ValueError(f"{demand}, not {value}")


def bad_entry(name: str, i: int, value: object, low: float, high: float) -> ValueError:
    return ValueError(f"{name}[{i}] is {value}, not a finite number from {low:g} to {high:g}")


def failure(cause: type | None, no_support: bool) -> Exception:
    """Return the error for a solve that went wrong."""
    if cause is MemoryError:
        gc.collect()
        free = gc.mem_free() if ON_BOARD else 0  # type: ignore[attr-defined]
        return MemoryError(f"the paths outgrew the free RAM ({free} bytes): load with fewer paths")
    if no_support:
        return ValueError("found no z of this length that the constraint allows")
    return ArtifactError("the artifact is invalid: its numbers do not fit together")


if not ON_BOARD:

    def refuse_dropped(model: "Model", dropped: int) -> None:
        """Only a board, or a caller who set `paths`, gets a best effort."""
        if dropped and not model.may_drop:
            raise ValueError(
                f"{dropped:,} paths that could still win had no room, so the optimum is not known. Clip the "
                "spikes, lower k or lam, or use bandpath.solve_miqo(method='exact'). For a best effort, "
                "load with paths=65535, and look at result.dropped"
            )
