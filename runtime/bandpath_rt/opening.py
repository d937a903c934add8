"""Opens an artifact, and makes a Detector from it. A board drops this module afterwards."""

from .base import ON_BOARD, Loading
from .kernels import choose_kernel

if False:
    from .artifact import Model
    from .detect.detector import Detector
    from .interface import Kernel


def open_detector(
    model: "Model", kernel: "Kernel", is_named: bool, mu: float | None, level: float | None, lag: int | None
) -> "Detector":
    """`is_named` says whether the caller asked for this kernel."""
    if not model.decider or (mu, level, lag) != (None, None, None):
        _override(model, mu, level, lag)
    if model.signal.classes and not kernel.has_classes:
        if is_named:
            raise ImportError("this native kernel lacks classes: deploy again, with this artifact")
        kernel = choose_kernel("python")
    if ON_BOARD and kernel.name == "python" and model.decider != "lagged":
        model.data = b""  # all that is needed has been read, and the heap is about to be at its fullest
    if model.signal.classes:
        from .detect.classifier import Classifier

        return Classifier(model, kernel)
    from .detect.detector import Detector

    return Detector(model, kernel)


def open_model(artifact: object, kernel: "Kernel") -> "Model":
    with Loading():
        from .artifact.seal import read

        data = read(artifact)
        from .artifact.fields import parse

        model = parse(data, kernel.name == "native")
        del read, parse
    if not ON_BOARD:
        model.may_drop = False
        model.paths = host_paths(model)
    return model


if not ON_BOARD:

    def host_paths(model: "Model") -> int:
        """A board keeps the paths that the artifact plans for, and a host has room for several a node."""
        states = model.rules.states * (model.rules.max_nonzeros + 2) if model.rules else 1
        nodes = model.nodes if model.taps else 2 * model.nodes // model.window
        return min(max(4 * nodes * states, 256, model.paths), 65535)


def _override(model: "Model", mu: float | None, level: float | None, lag: int | None) -> None:
    with Loading():
        from .checks import override

        override(model, mu, level, lag)
