"""The choice of kernel, here and nowhere else. See interface.py."""

from .base import ON_BOARD, REAL

if False:
    from .artifact import Model
    from .base import Event
    from .interface import Kernel, Loop, Progress, Stream, Windows


def choose_kernel(name: str | None) -> "Kernel":
    if name not in (None, "python", "native"):
        raise ValueError(f"kernel must be 'python' or 'native', not {name}")
    try:
        if name != "python":
            return _native()
    except (ImportError, ValueError, MemoryError) as error:  # ValueError: a .mpy made for another board
        if name:
            raise ImportError(f"the native kernel is not available: {error}")
    return Python()


def _native() -> "Kernel":
    if ON_BOARD:
        try:
            import bandpath_native as core  # built into the firmware, or beside a frozen runtime
        except ImportError:
            if REAL != "f":  # it would take its RAM for good, and then be refused
                raise ImportError("a native .mpy is for single precision: use the user C module")
            import bandpath_rt._native as core
        from .native_board import BoardKernel

        return BoardKernel(core)  # type: ignore[return-value]  # a board has no solve_many
    else:
        from .native import HostKernel

        return HostKernel()


class Python:
    name = "python"
    has_classes = True

    def windows(self, model: "Model", size: int, paths: int, progress: "Progress | None") -> "Windows":
        from .solver.window import Windows

        return Windows(model, size, paths, progress)

    def stream(self, model: "Model", mu: float, lag: int, paths: int) -> "Stream":
        from .solver.fixed_lag import Stream

        return Stream(model, mu, lag, paths)

    def loop(self, model: "Model", events: "list[Event]") -> "Loop":
        from .detect.loop import Loop

        return Loop(model, events)
