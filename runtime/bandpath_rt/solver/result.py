"""What a solve returns."""

from ..base import ON_BOARD

if False:
    from typing import Any


class Result:
    """x, z and their objective. x and z are views of buffers that the next solve overwrites.

    `dropped` counts paths that could still have won and were dropped for lack of room.
    """

    def __init__(self, x: "Any", z: "Any", objective: float, dropped: int) -> None:
        self.x = x
        self.z = z
        self.objective = objective
        self.dropped = dropped

    if not ON_BOARD:

        def __reduce__(self) -> "Any":
            """A view cannot be pickled or copied, so its content is."""
            return Result._restored, (bytes(self.x), bytes(self.z), self.objective, self.dropped)

        @staticmethod
        def _restored(x: bytes, z: bytes, objective: float, dropped: int) -> "Result":
            return Result(memoryview(bytearray(x)).cast("d"), memoryview(bytearray(z)), objective, dropped)
