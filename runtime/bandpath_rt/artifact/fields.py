"""Reads schema/bandpath.fbs into a Model, checking every offset, length and value.

Fields are numbered in the schema's order, and the limits are those in its comments.
native/core/load.c makes the same checks.
"""

from struct import unpack_from

from ..base import ON_BOARD, Record

if False:
    from typing import Any

    from ..model import Automaton, Model
    from .table import Table


def parse(table: "Table") -> "Model":
    """Return the Model that a Model table holds."""
    model: Any = Record()
    model.data = data = table.data
    model.k = k = table.value(0, "B", 1, 16)
    model.paths = table.value(2, "H", 1, 65535)
    mu = table.value(3, "d", -1, 1e30, -1)
    model.mu = None if mu < 0 else mu
    model.spacing = table.value(7, "H", 0, 2048)
    table.check(model.spacing == 0 or model.spacing >= k)
    table.count(12, "B")

    model.taps = []
    if table.count(4, "d"):
        model.window = table.value(1, "I", 1, 100_000)
        start = table.values(4, "d", (k + 1) * (k + 1), -1e6, 1e6)
        for i in range(k + 1):
            model.taps.append(unpack_from("<" + "d" * (k + 1), data, start + 8 * (k + 1) * i))
    else:
        model.window = table.value(1, "I", 1, 1_000_000)
        table.check(model.spacing == 0)
        model.band = table.values(5, "d", (k + 1) * model.window, -1, 1)
        model.scale = table.values(6, "d", model.window, 0, float("1e150"))  # the freezer refuses the literal

    _diagram(model, table.table(8, "Diagram"))
    boxes = table.table(9, "Boxes")
    model.boxes = Record()
    model.boxes.stieltjes = boxes.value(0, "B", 0, 1)
    for i, name in enumerate(("theta", "kappa", "tube", "slack", "leak", "decay")):
        setattr(model.boxes, name, boxes.value(i + 1, "f", 0, 1e15 if i in (1, 2, 4) else 1))
    size = boxes.count(7, "f") and 5 * (k == 2)
    start = boxes.values(7, "f", size, -1e15, 1e15)
    if not ON_BOARD:
        model.boxes.ellipse = unpack_from("<" + "f" * size, data, start)
    model.rules = rules = _rules(table.table(10, "Automaton")) if table.find(10) else None
    table.check(not rules or rules.max_nonzeros < 0 or (model.spacing == 0 and rules.min_lag < 0))
    model.min_lag = -1 if not model.taps else rules.min_lag if rules else 0
    # An artifact that stores no lag gets a generous one.
    least = max(k, model.min_lag)
    generous = 4 * least + 32_000 // (1001 - int(1000 * model.boxes.decay + 0.5))
    model.lag = table.value(13, "H", 0, 4096) or min(generous, 4096)
    table.check(model.lag >= least)
    return model  # type: ignore[no-any-return]


def _diagram(model: "Model", table: "Table") -> None:
    k = model.k
    counts = [table.count(i, "BHI"[i]) for i in range(3)]
    arcs = max(counts)
    table.check(arcs and arcs == sum(counts) and arcs % 2 == 0)
    slot = counts.index(arcs)
    model.nodes = nodes = arcs // 2
    model.diagram = ()
    for i, kind, width, size, low, high in (
        (slot, "BHI"[slot], 2, 1 << slot, 0, nodes - 1),
        (3, "f", k + 1, 4, -1e12, 1e12),
        (4, "f", k * (k + 1) // 2, 4, -1e12, 1e12),
    ):
        start = table.values(i, kind, nodes * width, low, high)
        model.diagram += (("<" + str(width) + kind, start, width * size),)


def _rules(table: "Table") -> "Automaton":
    rules: Any = Record()
    rules.states = states = table.count(0, "h") // 2
    table.check(1 <= states <= 1024)
    rules.moves = table.values(0, "h", 2 * states, -1, states - 1)
    rules.owed = table.values(1, "H", 2 * states, 0, states)
    rules.covers = table.values(2, "B", (states * states + 7) // 8, 0, 255)
    rules.max_nonzeros = table.value(3, "i", -1, 1_000_000, -1)
    rules.min_lag = table.value(4, "h", -1, 2048, -1)
    return rules  # type: ignore[no-any-return]
