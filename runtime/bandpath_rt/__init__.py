"""The bandpath runtime: finds the best sparse, smooth signal in a window, on CPython or MicroPython."""

import gc
import sys

from .base import ON_BOARD, ArtifactError, free_bytes, shortage
from .solver import Result, Solver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ("ArtifactError", "Result", "Solver", "load")
_KERNEL_CODE = 7000  # the bytes that the Python kernel's modules take on a board


def load(
    artifact: object, kernel: str | None = None, window: int | None = None, paths: int | None = None
) -> Solver:
    """Check an artifact, given as a path or as bytes, and reserve the memory to solve with it.

    kernel is "python" or "native"; the default is the fastest that is installed.
    window overrides the longest window, and paths the most paths kept in a layer.
    """
    if kernel not in (None, "python", "native"):
        raise ValueError(f"kernel must be 'python' or 'native', not {kernel}")
    # Collecting often packs what stays at the bottom of a board's heap, and leaves the rest in one piece.
    threshold = getattr(gc, "threshold", lambda *_: 0)
    before = threshold()
    threshold(2048)
    try:
        native = kernel != "python" and _native_kernel(required=kernel == "native")
        model, window, paths, buffers, working = _plan(artifact, window, paths)
        return _reserve(native, model, window, paths, buffers, 0 if native else working)
    finally:
        threshold(before)


def _native_kernel(required: bool) -> "Any":
    try:
        name = "native_board" if ON_BOARD else "native"
        return __import__(name, globals(), None, ("NativeKernel",), 1).NativeKernel
    except (ImportError, ValueError, MemoryError) as error:  # ValueError: a .mpy made for another board
        if required:
            raise ImportError(f"the native kernel is not available: {error}")
    return None


def _plan(*arguments: "Any") -> "tuple[Any, int, int, int, int]":
    try:
        from .artifact.plan import plan

        return plan(*arguments)
    finally:
        if ON_BOARD:  # give back the RAM of the code that only loading needs
            globals().pop("artifact", None)
            for name in list(sys.modules):
                if name.startswith(__name__ + ".artifact"):
                    del sys.modules[name]


def _reserve(kernel: "Any", model: "Any", window: int, paths: int, buffers: int, working: int) -> Solver:
    needed = buffers + working + (0 if kernel else _KERNEL_CODE)
    try:
        if not kernel:
            from .pure.kernel import PythonKernel as kernel

            needed -= _KERNEL_CODE
        solver = Solver(model, kernel(model, window, paths), window)
        if not ON_BOARD or free_bytes() >= working:
            return solver
        del solver
    except MemoryError:
        pass
    raise shortage("the solver", needed)
