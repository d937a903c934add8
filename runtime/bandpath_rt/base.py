"""What every part of the runtime shares: its error, its number type and its limits."""

import gc
import sys
from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    Reals: TypeAlias = array[float]

ON_BOARD = sys.implementation.name == "micropython"
# Buffers are as precise as the interpreter's floats. float() keeps mpy-cross from folding the test.
REAL, REAL_SIZE = ("d", 8) if 1 + float("1e-12") > 1 else ("f", 4)
# Sums of squares of such samples stay finite in single precision.
MAX_SAMPLE = 1e15
MAX_MU = 1e30


class ArtifactError(ValueError):
    """The artifact is damaged, cut short, foreign, too new or inconsistent."""


def failure(no_support: bool) -> Exception:
    """Return the error for a solve that found no path, or whose numbers were not finite."""
    if no_support:
        return ValueError("found no z of this length that the constraint allows")
    return ArtifactError("the artifact is invalid: its numbers do not fit together")


def free_bytes() -> int:
    """Return a board's free heap."""
    gc.collect()
    return gc.mem_free()  # type: ignore[attr-defined, no-any-return]


def shortage(what: str, needed: int) -> MemoryError:
    """Return an error that says how much is needed and how much is free."""
    message = f"{what} needs {needed} bytes"
    if ON_BOARD:
        free = free_bytes()
        message += f" and {free} are free" + (", but in pieces" if free >= needed else "")
    return MemoryError(message + ": load earlier, or lower window, paths or --max-ram")


def reals(count: int) -> "Reals":
    """Return an array of that many zeros."""
    return array(REAL, bytes(count * REAL_SIZE))  # type: ignore[return-value]


def whole(name: str, value: "Any", low: int, high: int) -> int:
    """Return value as an int, or raise an error that names it."""
    try:
        if low <= value <= high and value == int(value):
            return int(value)
    except TypeError:
        pass
    raise ValueError(f"{name} must be a whole number from {low} to {high}, not {value}")


def copy_checked(name: str, source: "Any", target: "Reals", low: float, high: float) -> None:
    """Copy numbers, refusing by its index the first that is not between low and high."""
    i = 0
    try:
        for value in source:
            if not low <= value <= high:
                raise ValueError
            target[i] = value
            i += 1
    except (TypeError, ValueError):
        problem = f"{name}[{i}] is {value}, not a finite number from {low:g} to {high:g}"
    else:
        return
    raise ValueError(problem)
