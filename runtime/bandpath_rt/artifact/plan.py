"""The first half of `load`: checks its arguments, reads the artifact and sizes the memory."""

from ..base import ON_BOARD, REAL_SIZE, ArtifactError, whole
from ..model import Model
from .loader import MAX_PATHS, parse
from .memory import buffer_bytes, working_bytes
from .seal import read_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MAX_WINDOW = 20_000_000


def plan(artifact: "Any", window: int | None, paths: int | None) -> tuple[Model, int, int, int, int]:
    """Return the model, the window, the paths, and the bytes of the buffers and of a solve."""
    model = parse(_bytes_of(artifact))
    window = model.window if window is None else whole("window", window, 1, MAX_WINDOW)
    if not model.taps and window != model.window:
        raise ValueError(f"this artifact holds a matrix of size {model.window}, not {window}")
    paths = _default_paths(model) if paths is None else whole("paths", paths, 1, MAX_PATHS)
    return model, window, paths, buffer_bytes(model, window, REAL_SIZE), working_bytes(model, paths)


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
