"""Makes a Solver from an artifact. A board drops this module afterwards."""

from ..base import Loading
from ..kernels import choose_kernel
from ..opening import open_model

if False:
    from ..artifact import Model
    from .solver import Solver


def open_solver(artifact: object, name: str | None, window: int | None, paths: int | None) -> "Solver":
    kernel = choose_kernel(name)
    model = open_model(artifact, kernel)
    if window is not None or paths is not None:
        _reserve(model, window, paths)
    from .solver import Solver

    try:
        return Solver(model, kernel.name, kernel.windows(model, model.window, model.paths, None))
    except MemoryError:
        pass
    from ..memory import solver_shortage

    raise solver_shortage(model)


def _reserve(model: "Model", window: int | None, paths: int | None) -> None:
    with Loading():
        from ..checks import reserve

        reserve(model, window, paths)
