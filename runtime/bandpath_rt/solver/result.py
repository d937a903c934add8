"""What a solve returns."""

from array import array

from ..base import ON_BOARD

if False:
    from typing import Any


class Result:
    """x, z and their objective. On a board, x and z are views of buffers that the next solve overwrites.

    `dropped` counts paths that could still have won and were dropped for lack of room.
    """

    def __init__(self, x: "Any", z: "Any", objective: float, dropped: int) -> None:
        self.x = x
        self.z = z
        self.objective = objective
        self.dropped = dropped


def shown(buffer: "Any") -> "Any":
    """A slice of a view takes no memory, and one of an array goes into NumPy, pandas and Matplotlib."""
    return memoryview(buffer) if ON_BOARD else buffer


def decisions(n: int) -> "Any":
    return bytearray(n) if ON_BOARD else array("B", bytes(n))
