"""How much RAM a solver needs. The builder prints its plan from the same sums."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..model import Model

BLOCK = 16  # the heap's unit on a 32-bit board; every float takes one
CACHED_NODES = 8


def _tuple_bytes(items: int, floats: int) -> int:
    return -(-(8 + 4 * items) // BLOCK) * BLOCK + floats * BLOCK


def _node_bytes(k: int) -> int:
    floats = k + 1 + k * (k + 1) // 2
    return _tuple_bytes(floats + 2, floats)


def buffer_bytes(model: "Model", window: int, real_size: int) -> int:
    """Return what a solver with the Python kernel holds from `load` on."""
    k = model.k
    each = real_size * (4 + max(k, 2)) + 2 + 4  # arrays of reals, z, the mask, the list of rows
    rows = (2 * k + 2 if model.taps else window) * _tuple_bytes(k + 1, k + 1)
    return each * (window + k) + rows + CACHED_NODES * _node_bytes(k)


def working_bytes(model: "Model", paths: int) -> int:
    """Return what the Python kernel holds at the worst moment of a solve: a layer and its children."""
    k = model.k
    return 2 * paths * (_tuple_bytes(5 + 2 * k, 2 + 2 * k) + _node_bytes(k) + 8)
