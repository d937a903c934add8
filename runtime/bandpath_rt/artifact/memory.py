"""How much RAM the Python kernel needs on a 32-bit board. The builder prints its plan from these sums."""

import sys

from ..base import ON_BOARD

if False:
    from ..model import Model

CODE = 14_100  # measured, as .mpy, with the names that the modules bring
_BLOCK = 16  # the heap's unit; every float takes one


def _tuple(items: int, floats: int) -> int:
    return -(-(8 + 4 * items) // _BLOCK) * _BLOCK + floats * _BLOCK


def _node(k: int) -> int:
    floats = k + 1 + k * (k + 1) // 2
    return _tuple(floats + 2, floats)


def buffers(model: "Model", window: int) -> int:
    """Return what a solver holds from `load` on."""
    k = model.k
    rows = (2 * k + 2 if model.taps else window) * (_tuple(k + 1, k + 1) + 10)
    return (4 * (2 + max(k, 2)) + 2) * (window + k) + rows + 4 * _node(k)


def working(model: "Model", paths: int) -> int:
    """Return the room that a solve needs: for a full layer's children, and for the heap's gaps."""
    k = model.k
    return 1400 + paths * (_tuple(5 + 2 * k, 2 + 2 * k) + _node(k)) * 5 // 2


def needed(model: "Model", window: int, paths: int) -> int:
    """Return what is still to be taken once the artifact has been read."""
    if not ON_BOARD:
        return 2 * buffers(model, window)
    code = 0 if "bandpath_rt.pure" in sys.modules else CODE // 2
    return code + buffers(model, window) + working(model, paths)
