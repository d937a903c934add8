"""The bandpath runtime: finds the best sparse, smooth signal in a window, on CPython or MicroPython.

On a board every module, name and message costs RAM, so what a solve does not need is imported late.
For the same reason, imports for annotations stand under `if False:`, which mpy-cross leaves out.
"""

import sys

from .base import ON_BOARD, ArtifactError
from .solver import Result, Solver

__all__ = ("ArtifactError", "Result", "Solver", "load")


def load(
    artifact: object, kernel: str | None = None, window: int | None = None, paths: int | None = None
) -> Solver:
    """Check an artifact, given as a path or as bytes, and reserve the memory to solve with it.

    kernel is "python" or "native"; the default is the fastest that is installed.
    window overrides the longest window, and paths the most paths kept in a layer.
    """
    try:
        from .artifact import load

        return load(artifact, kernel, window, paths)
    finally:
        if ON_BOARD:  # give back the RAM of the code that only loading needs
            globals().pop("artifact", None)
            sys.modules.pop(__name__ + ".artifact", None)
