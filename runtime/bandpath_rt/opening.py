"""Makes a Detector or a Solver from an artifact. A board drops this module afterwards."""

from .base import ON_BOARD, Loading
from .kernels import choose_kernel

if False:
    from .artifact import Model
    from .detect.detector import Detector
    from .interface import Kernel
    from .solver.solver import Solver


def open_detector(
    model: "Model", kernel: "Kernel", is_named: bool, mu: float | None, level: float | None, lag: int | None
) -> "Detector":
    """`is_named` says whether the caller asked for this kernel."""
    if not model.decider or (mu, level, lag) != (None, None, None):
        _override(model, mu, level, lag)
    if model.signal.classes:
        from .detect.classifier import Classifier

        if is_named and not kernel.has_classes:
            raise ImportError("this native kernel lacks classes: deploy again, with this artifact")
        return Classifier(model, kernel if kernel.has_classes else choose_kernel("python"))
    from .detect.detector import Detector

    return Detector(model, kernel)


def open_solver(artifact: object, name: str | None, window: int | None, paths: int | None) -> "Solver":
    kernel = choose_kernel(name)
    model = open_model(artifact)
    if window is not None or paths is not None:
        _reserve(model, window, paths)
    from .solver.solver import Solver

    try:
        return Solver(model, kernel.name, kernel.windows(model, model.window, model.paths, None))
    except MemoryError:
        pass
    from .memory import solver_shortage

    raise solver_shortage(model)


def open_model(artifact: object) -> "Model":
    with Loading():
        from .artifact.seal import read

        data = read(artifact)
        from .artifact.fields import parse

        model = parse(data)
        del read, parse
    # A board keeps what the artifact plans for, and a host has room for several paths a node.
    if not ON_BOARD:
        states = model.rules.states * (model.rules.max_nonzeros + 2) if model.rules else 1
        nodes = model.nodes if model.taps else 2 * model.nodes // model.window
        model.paths = min(max(4 * nodes * states, 256, model.paths), 65535)
    return model


def _override(model: "Model", mu: float | None, level: float | None, lag: int | None) -> None:
    with Loading():
        from .checks import override

        override(model, mu, level, lag)


def _reserve(model: "Model", window: int | None, paths: int | None) -> None:
    with Loading():
        from .checks import reserve

        reserve(model, window, paths)
