"""The bandpath runtime: finds the best sparse, smooth signal in a window, on CPython or MicroPython."""

from .base import ArtifactError
from .solver import Result, Solver

__all__ = ("ArtifactError", "Result", "Solver", "load")


def load(
    artifact: object, kernel: str | None = None, window: int | None = None, paths: int | None = None
) -> Solver:
    """Check an artifact, given as a path or as bytes, and reserve the memory to solve with it.

    kernel is "python" or "native"; the default is the fastest that is installed.
    window overrides the longest window, and paths the most paths kept in a layer.
    """
    from .startup import start

    try:
        return start(artifact, kernel, window, paths)
    finally:
        _release_loading_code()


def _release_loading_code() -> None:
    """Give a board back the RAM of the modules that only `load` needs."""
    import sys

    if sys.implementation.name == "micropython":
        for name in ("startup", "artifact"):
            globals().pop(name, None)
        for name in list(sys.modules):
            if name.startswith(__name__ + ".artifact") or name == __name__ + ".startup":
                del sys.modules[name]
