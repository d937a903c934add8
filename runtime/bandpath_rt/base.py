"""What every part of the runtime shares: its error, its number type and its limits."""

import gc
import sys
from array import array

if False:
    from collections.abc import Sequence
    from typing import Any, TypeAlias

    Reals: TypeAlias = array[float]
    Samples: TypeAlias = Sequence[float]  # raw, with the axes interleaved
    Event: TypeAlias = tuple[Any, ...]  # start, end, peak, and with classes the name

ON_BOARD = sys.implementation.name in ("micropython", "circuitpython")
MINIMAL = ""  # `--minimal` puts the optional modules that it has kept here: see artifact/parts.py
# Buffers are as precise as the interpreter's floats. float() keeps mpy-cross from folding the test.
REAL = "d" if float(1 << 29) + 1 > float(1 << 29) else "f"
# Sums of squares of such samples stay finite in single precision. mu is limited to its square.
MAX_SAMPLE = 1e15
MAX_MU = 1e30
NAN = float("nan")
_DROPPED = "artifact", "calibrate", "checks", "choice", "kernels", "loader", "opening"


class ArtifactError(ValueError):
    """The artifact is damaged, cut short, foreign, too new or inconsistent."""


class Loading:
    """The time in which a board imports code, and sets things up.

    It then collects often, so that what stays is packed and the rest of the heap is in one piece.
    Afterwards it drops the modules that only such a time needs: here and nowhere else.
    """

    def __enter__(self) -> None:
        if ON_BOARD:
            self._drop()  # a heap that was full may have left one half made, which would crash the board
            if hasattr(gc, "threshold"):
                self.threshold = gc.threshold()
                gc.threshold(gc.mem_free() // 100)  # type: ignore[attr-defined]

    def __exit__(self, *error: object) -> None:
        if ON_BOARD:
            if hasattr(gc, "threshold"):
                gc.threshold(self.threshold)
            self._drop()

    def _drop(self) -> None:
        for name in sorted(sys.modules, reverse=True):
            package, _, module = name.rpartition(".")
            if package == "bandpath_rt.artifact" or (
                package.startswith("bandpath_rt") and module in _DROPPED
            ):
                del sys.modules[name]
                setattr(sys.modules[package], module, None)


def const(value: int) -> int:
    """MicroPython's compiler puts the number in place of a name that is defined with this."""
    return value


def reals(n: int) -> "Reals":
    """Return an array of n zeros."""
    return array(REAL, bytes(n * (8 if REAL == "d" else 4)))


if ON_BOARD:
    scratch = reals
else:

    def scratch(n: int) -> "Reals":
        """The same as a list, which is quicker and takes four times the memory."""
        return reals(n) if n > 50_000 else [0.0] * n  # type: ignore[return-value]


def clip_limit(clip: float, mu: float) -> float:
    """Return the size to which y is limited."""
    return min(clip * mu**0.5 or MAX_SAMPLE, MAX_SAMPLE)
