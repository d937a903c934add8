"""What a solve returns."""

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
