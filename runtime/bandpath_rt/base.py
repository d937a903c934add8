"""What every part of the runtime shares: its error, its number type and its limits."""

import gc
import sys

if False:
    from array import array
    from collections.abc import Sequence
    from typing import Any, TypeAlias

    Reals: TypeAlias = array[float]
    Samples: TypeAlias = Sequence[float]  # raw, with the axes interleaved
    Event: TypeAlias = tuple[int, int, float]  # start, end, peak

ON_BOARD = sys.implementation.name in ("micropython", "circuitpython")
# Buffers are as precise as the interpreter's floats. float() keeps mpy-cross from folding the test.
REAL = "d" if float(1 << 29) + 1 > float(1 << 29) else "f"
# Sums of squares of such samples stay finite in single precision. mu is limited to its square.
MAX_SAMPLE = 1e15


class ArtifactError(ValueError):
    """The artifact is damaged, cut short, foreign, too new or inconsistent."""


class Record:
    """Any record of model.py. One class serves all, since each would take a board's RAM."""


def const(value: int) -> int:
    """MicroPython's compiler puts the number in place of a name that is defined with this."""
    return value


def reals(n: int) -> "Reals":
    """Return an array of n zeros."""
    from array import array

    return array(REAL, bytes(n * (8 if REAL == "d" else 4)))


def borrow(name: str, function: str, *values: object) -> "Any":
    """Call a function of a module. A board then frees the module, but for what the call has made."""
    name = "bandpath_rt." + name
    if not ON_BOARD or name in sys.modules:
        return getattr(__import__(name, None, None, (function,)), function)(*values)
    # Collecting often packs what stays at the bottom of the heap, and leaves the rest in one piece.
    threshold = getattr(gc, "threshold", lambda *_: 0)
    before = threshold()
    threshold(gc.mem_free() // 40)  # type: ignore[attr-defined]
    try:
        module = __import__(name, None, None, (function,))
        call = getattr(module, function)
        delattr(module, function)
        return call(*values)
    finally:
        threshold(before)
        sys.modules.pop(name, None)
        package, name = name.rsplit(".", 1)
        if hasattr(sys.modules.get(package), name):  # not if memory ran out during the import
            delattr(sys.modules[package], name)
