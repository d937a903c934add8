"""How much RAM the Python kernel needs on a 32-bit board. The builder prints its plan from these sums.

The sizes of code are measured as .mpy, with the names that it brings. test_memory.py holds the totals.
"""

import gc

from .base import ON_BOARD

if False:
    from .artifact import Classes, Model

CODE = 14_600  # for windows, with the names that loading leaves behind
RULES_CODE = 1_300
_BLOCK = 16  # the heap's unit; every float takes one
LEAST_DETECTOR = 20_000


def _tuple(items: int, floats: int) -> int:
    return -(-(8 + 4 * items) // _BLOCK) * _BLOCK + floats * _BLOCK


def _node(k: int) -> int:
    floats = k + 1 + k * (k + 1) // 2
    return _tuple(floats + 2, floats)


def buffers(model: "Model", window: int) -> int:
    """Return what a sweep holds from the start."""
    k = model.k
    rows = (2 * k + 2 if model.taps else window) * (_tuple(k + 1, k + 1) + 10)
    return (4 * (2 + max(k, 2)) + 2) * (window + k) + rows + 4 * _node(k)


def working(model: "Model", paths: int) -> int:
    """Return the room that a sweep needs: for a full layer's children, and for the heap's gaps."""
    k = model.k
    return 1400 + paths * (_tuple(5 + 2 * k, 2 + 2 * k) + _node(k)) * 7 // 5


def detector(model: "Model") -> int:
    """Return all that a detector takes, with its artifact and its code."""
    signal = model.signal
    states = model.rules.states if model.rules else 0
    size = model.size + 1200 * (bool(signal.baseline) + bool(signal.missing))
    size += 1000 * (signal.offset != (0,))
    if signal.features:
        classes = signal.classes
        size += 4200 + 170 * len(signal.features.terms)
        if classes:
            size += _classes(classes, states, model.lag)
        for source in signal.features.sources:
            size += 150 if classes else 400
            size += bin(source.channels).count("1") * (100 + 100 * len(source.sections))
    if model.decider != "lagged":
        # With no tight clip, a loud stretch keeps about a path for each node.
        size += (40 if 0 < signal.clip <= 8 else 190) * model.nodes + 1900 * bool(signal.sign)
        return size + 19_300 + 130 * states + 40 * model.lag
    size += 25_000 + (RULES_CODE + 16 * states if states else 0) + 25 * model.lag
    return size + buffers(model, model.lag + 1) + working(model, model.paths + states) * 3 // 4


def _classes(classes: "Classes", states: int, lag: int) -> int:
    if classes.parts:
        ring = (len(classes.sources) + 1) * (max(classes.delays) + 1)
        look = 3000 + classes.outline * (max(classes.longest) + lag) if classes.outline else 0
        return 1500 + ring + look + 10 * len(classes.taps) + 40 * len(classes.constants)
    return 1000 + len(classes.aheads) * (max(classes.aheads) + 8) + len(classes.names) * 80 * (states + 4)


def detector_shortage(model: "Model | None") -> MemoryError:
    """With no model, there was not even room to read it."""
    return shortage(
        "this detector" if model else "any detector", detector(model) if model else LEAST_DETECTOR
    )


def solver_shortage(model: "Model") -> MemoryError:
    size = buffers(model, model.window)
    return shortage("solving with it", size + (CODE // 2 + working(model, model.paths) if ON_BOARD else size))


def shortage(name: str, size: int) -> MemoryError:
    """Return an error that says how much is needed and how much is free."""
    message = f"{name} needs {size} bytes"
    if ON_BOARD:
        gc.collect()
        free = gc.mem_free()  # type: ignore[attr-defined]
        message += f" and {free} are free" + (", but in pieces" if free >= size else "")
    return MemoryError(message + ": load earlier, or lower the window or --max-ram")
