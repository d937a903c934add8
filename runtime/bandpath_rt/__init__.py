"""The bandpath runtime: finds events in raw samples, on CPython or MicroPython.

On a board every module, name and message costs RAM, so what an artifact does not need is imported late.
For the same reason, imports for annotations stand under `if False:`, which mpy-cross leaves out.
"""

from .base import ArtifactError, borrow

if False:
    from .live.detector import Detector
    from .result import Result
    from .solver import Solver

__all__ = ("ArtifactError", "Result", "Solver", "detector", "load")


def detector(
    artifact: object,
    kernel: str | None = None,
    mu: float | None = None,
    level: float | None = None,
    lag: int | None = None,
) -> "Detector":
    """Check an artifact, given as a path or as bytes, and return its loop from raw samples to events.

    kernel is "python" or "native"; the default is the fastest that is installed.
    mu, level and lag override the artifact's.
    """
    made: Detector = borrow("live.making", "make", artifact, kernel, (mu, level, lag))
    return made


def load(
    artifact: object, kernel: str | None = None, window: int | None = None, paths: int | None = None
) -> "Solver":
    """Check an artifact, and reserve the memory to solve windows with it.

    window overrides the longest window, and paths the most paths kept in a layer.
    """
    model, chosen = borrow("opening", "parts", artifact, kernel)
    made: Solver = borrow("reserving", "make", model, chosen, window, paths)
    return made


def __getattr__(name: str) -> object:
    """MicroPython asks here before it looks for a module, so those are named too."""
    if name not in ("Result", "Solver", "selftest", "update"):
        raise AttributeError(name)
    module = __import__(name.lower(), globals(), None, (name,), 1)
    return getattr(module, name, module)
