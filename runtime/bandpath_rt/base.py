"""What every part of the runtime shares: its error, its number type and its limits."""

import sys
from array import array

if False:
    from typing import TypeAlias

    Reals: TypeAlias = array[float]

ON_BOARD = sys.implementation.name == "micropython"
# Buffers are as precise as the interpreter's floats. float() keeps mpy-cross from folding the test.
REAL = "d" if float(1 << 29) + 1 > float(1 << 29) else "f"
# Sums of squares of such samples stay finite in single precision. mu is limited to its square.
MAX_SAMPLE = 1e15


class ArtifactError(ValueError):
    """The artifact is damaged, cut short, foreign, too new or inconsistent."""


def reals(n: int) -> "Reals":
    """Return an array of n zeros."""
    return array(REAL, bytes(n * (8 if REAL == "d" else 4)))
