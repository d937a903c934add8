"""Makes a Solver, and reserves its memory. A board frees this module afterwards."""

from .base import borrow
from .solver import Solver

if False:
    from collections.abc import Callable

    from .interface import Kernel
    from .model import Model


def make(
    model: "Model",
    kernel: "Kernel",
    window: object = None,
    paths: object = None,
    progress: "Callable[[int], object] | None" = None,
) -> Solver:
    """progress is told how far a long solve has got."""
    size = model.window if window is None else borrow("checks", "whole", "window", window, 1, 20_000_000)
    room = model.paths if paths is None else borrow("checks", "whole", "paths", paths, 1, 65535)
    if not model.taps and size != model.window:
        raise ValueError(f"this artifact holds a matrix of size {model.window}, not {size}")
    try:
        return Solver(model, kernel, kernel.new_windows(model, size, room, progress))
    except MemoryError:
        pass  # what was taken so far is freed before the rest is counted
    raise borrow("artifact.memory", "solver_shortage", model, size, room)
