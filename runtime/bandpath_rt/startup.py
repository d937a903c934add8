"""What `load` does: read the artifact, choose a kernel and take the memory."""

from .artifact import memory
from .artifact.loader import MAX_PATHS, parse
from .artifact.seal import read_file
from .base import ON_BOARD, REAL_SIZE, ArtifactError, whole
from .model import Model
from .solver import Solver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MAX_WINDOW = 20_000_000


def start(artifact: "Any", kernel: str | None, window: int | None, paths: int | None) -> Solver:
    """Return a Solver for the arguments of `load`."""
    if kernel not in (None, "python", "native"):
        raise ValueError(f"kernel must be 'python' or 'native', not {kernel}")
    model = parse(_bytes_of(artifact))
    window = model.window if window is None else whole("window", window, 1, MAX_WINDOW)
    if not model.taps and window != model.window:
        raise ValueError(f"this artifact holds a matrix of size {model.window}, not {window}")
    paths = _default_paths(model) if paths is None else whole("paths", paths, 1, MAX_PATHS)
    try:
        return Solver(model, _kernel_class(kernel)(model, window, paths), window)
    except MemoryError:
        pass  # what was taken so far is freed before it is counted
    needed = memory.buffer_bytes(model, window, REAL_SIZE) + memory.working_bytes(model, paths)
    raise memory.shortage("the solver", needed)


def _bytes_of(artifact: "Any") -> bytes:
    if isinstance(artifact, (bytes, bytearray, memoryview)):
        return artifact if ON_BOARD else bytes(artifact)  # type: ignore[return-value]
    if hasattr(artifact, "__fspath__"):
        artifact = artifact.__fspath__()
    if not isinstance(artifact, str):
        raise TypeError(f"an artifact is a path or bytes, not {type(artifact).__name__}")
    try:
        return read_file(artifact)
    except OSError:
        # FAT replaces a file by removing it and then renaming: power may fail in between.
        try:
            return read_file(artifact + ".new")
        except (OSError, ArtifactError):
            pass
        raise


def _default_paths(model: Model) -> int:
    """A board keeps what the artifact plans for. A host has room for several paths a node."""
    if ON_BOARD:
        return model.paths
    states = model.states * (model.automaton[3] + 2) if model.states else 1
    return min(max(4 * model.nodes * states, 256, model.paths), MAX_PATHS)


def _kernel_class(kernel: str | None) -> "Any":
    if kernel != "python":
        try:
            name = "native_board" if ON_BOARD else "native"
            return __import__(name, globals(), None, ("NativeKernel",), 1).NativeKernel
        except (ImportError, ValueError) as error:  # ValueError: a .mpy made for another board
            if kernel:
                raise ImportError(f"the native kernel is not available: {error}")
    from .pure.kernel import PythonKernel

    return PythonKernel
