"""What `load` does: from a path or bytes to a Solver. A board frees this package afterwards."""

import gc
import sys

from ..base import ON_BOARD
from ..solver import Solver

if False:
    from typing import Any

    from ..model import Model


def load(artifact: "Any", kernel: str | None, window: "Any", paths: "Any") -> Solver:
    if kernel is not None and kernel != "python" and kernel != "native":
        raise ValueError(f"kernel must be 'python' or 'native', not {kernel}")
    # Collecting often packs what stays at the bottom of a board's heap, and leaves the rest in one piece.
    threshold = getattr(gc, "threshold", lambda *_: 0)
    before = threshold()
    threshold(2048)
    try:
        kind: Any = kernel != "python" and _native(kernel)
        model = _read(artifact)
        if type(window) is not int or not 0 < window <= 20_000_000:
            window = model.window if window is None else _whole("window", window, 20_000_000)
        if type(paths) is not int or not 0 < paths <= 65535:
            paths = _paths(model) if paths is None else _whole("paths", paths, 65535)
        if not model.taps and window != model.window:
            raise ValueError(f"this artifact holds a matrix of size {model.window}, not {window}")
        try:
            if not kind:
                from ..pure import Kernel as kind
            return Solver(model, kind(model, window, paths), window)
        except MemoryError:
            pass  # what was taken so far is freed before the rest is counted
        from ..checks import shortage
        from .memory import needed

        raise shortage("solving with it", needed(model, window, paths))
    finally:
        threshold(before)


def _native(kernel: str | None) -> "Any":
    """Return the C kernel's class. It is imported first, since a board needs one large piece for it."""
    try:
        from .. import _native  # type: ignore[attr-defined]  # noqa: F401

        return __import__("native_board" if ON_BOARD else "native", globals(), None, ("Kernel",), 2).Kernel
    except (ImportError, ValueError, MemoryError) as error:  # ValueError: a .mpy made for another board
        if kernel:
            raise ImportError(f"the native kernel is not available: {error}")
    return None


def _read(artifact: "Any") -> "Model":
    try:
        from .seal import read

        data = read(artifact)
        from .fields import parse

        return parse(data)
    finally:
        for name in ("seal", "fields") if ON_BOARD else ():  # make room for the kernel's code
            globals().pop(name, None)
            sys.modules.pop(__name__ + "." + name, None)


def _whole(name: str, value: "Any", high: int) -> int:
    from ..checks import whole

    return whole(name, value, 1, high)


def _paths(model: "Model") -> int:
    """A board keeps what the artifact plans for. A host has room for several paths a node."""
    if ON_BOARD:
        return model.paths
    states = model.rules[0] * (model.rules[1] + 2) if model.rules else 1
    nodes = model.nodes if model.taps else 2 * model.nodes // model.window
    return min(max(4 * nodes * states, 256, model.paths), 65535)
