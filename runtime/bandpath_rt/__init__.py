"""The bandpath runtime: finds events in raw samples, on CPython or MicroPython.

    artifact/   bytes to records
    integers.py a classifier's inner loops
    signal/     the front end: raw samples to y, as a list of stages
    tracker.py  decisions to events
    solver/     the paper: the shortest path through the diagram, for windows and streams
    detect/     the detector, which joins them

Each uses only those above it. On a board every module costs heap, and that is the one reason for an import
inside a function: only some artifacts need the module, or `Loading` drops it again. Imports for annotations
stand under `if False:`, which is compiled out.
"""

from .base import ArtifactError, Loading

if False:
    from .detect.detector import Detector
    from .solver.result import Result
    from .solver.solver import Solver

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
    model = None
    try:
        with Loading():
            from .kernels import choose_kernel
            from .opening import open_detector, open_model

            chosen = choose_kernel(kernel)  # first, since a board needs one large piece for the C kernel
            model = open_model(artifact, chosen)
            return open_detector(model, chosen, bool(kernel), mu, level, lag)
    except MemoryError:
        pass  # what was taken so far is freed before the remainder is counted
    try:
        from .memory import detector_shortage

        error = detector_shortage(model)
    except MemoryError:  # there is no room even to count
        error = MemoryError("any detector needs 20000 bytes")
    raise error


def load(
    artifact: object, kernel: str | None = None, window: int | None = None, paths: int | None = None
) -> "Solver":
    """Check an artifact, and reserve the memory to solve windows with it.

    window overrides the longest window, and paths the most paths kept in a layer.
    """
    with Loading():
        from .solver.opening import open_solver

        return open_solver(artifact, kernel, window, paths)


def __getattr__(name: str) -> object:
    """Import what a board with a detector has no use for. MicroPython asks here for modules too."""
    if name == "Result":
        from .solver.result import Result

        return Result
    if name == "Solver":
        from .solver.solver import Solver

        return Solver
    if name == "selftest":
        import bandpath_rt.selftest as selftest

        return selftest
    if name == "update":
        import bandpath_rt.update as update

        return update
    raise AttributeError(name)
