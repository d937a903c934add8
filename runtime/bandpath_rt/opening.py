"""Reads an artifact, and chooses its kernel: here and nowhere else. See interface.py."""

from .base import ON_BOARD, borrow

if False:
    from .base import Event
    from .interface import Kernel, Loop
    from .model import Model


def parts(artifact: object, name: str | None) -> "tuple[Model, Kernel]":
    # The C kernel is imported first, since a board needs one large piece for it.
    native = _native(name)
    model = parse(borrow("artifact.seal", "read", artifact))
    # A board keeps what the artifact plans for, and a host has room for several paths a node.
    if not ON_BOARD:
        states = model.rules.states * (model.rules.max_nonzeros + 2) if model.rules else 1
        nodes = model.nodes if model.taps else 2 * model.nodes // model.window
        model.paths = min(max(4 * nodes * states, 256, model.paths), 65535)
    return model, native or __import__("bandpath_rt.pure", None, None, ("NAME",))


def parse(data: bytes) -> "Model":
    """Return the Model of an artifact whose seal holds. One module at a time, for a board's sake."""
    table = borrow("artifact.table", "Table", data, 0, "root").table(0, "Model")
    model: Model = borrow("artifact.fields", "parse", table)
    features = table.table(14, "Features", True)
    table.check(not features.size or table.read("I", 24) > 1)  # the version
    model.signal = borrow("artifact.signal", "parse", table.table(11, "Signal", True), features)
    return model


def reopen(model: "Model", name: str, events: "list[Event]") -> "Loop":
    """Return a new loop for a model that has changed."""
    return (_native(name) or __import__("bandpath_rt.pure", None, None, ("NAME",))).new_loop(model, events)


def _native(name: str | None) -> "Kernel | None":
    if name not in (None, "python", "native"):
        raise ValueError(f"kernel must be 'python' or 'native', not {name}")
    try:
        if name != "python":
            try:
                __import__("bandpath_native" if ON_BOARD else "bandpath_rt._native")
            except ImportError:
                __import__("bandpath_rt._native")
            return __import__("native_board" if ON_BOARD else "native", globals(), None, ("NAME",), 1)
    except (ImportError, ValueError, MemoryError) as error:  # ValueError: a .mpy made for another board
        if name:
            raise ImportError(f"the native kernel is not available: {error}")
    return None
