"""Reads schema/bandpath.fbs into a Model, checking every offset, length and value.

Fields are numbered in the schema's order, and the limits are those in its comments.
native/core/load.c makes the same checks.
"""

from ..base import MINIMAL, ON_BOARD, REAL
from . import Automaton, Boxes, Model, Signal
from .table import Table


def parse(data: bytes, in_c: bool = False) -> Model:
    """Return the Model of an artifact whose seal holds. The C kernel reads the diagram for itself."""
    table = Table(data, 0, "root").table(0, "Model")
    model = Model()
    model.data = data
    model.size = len(data)
    model.k = k = table.value(0, "B", 1, 16)
    model.paths = table.value(2, "H", 1, 65535)
    mu = table.value(3, "d", -1, 1e30, -1)
    model.mu = None if mu < 0 else mu
    model.spacing = table.value(7, "H", 0, 2048)
    table.check(model.spacing == 0 or model.spacing >= k)
    table.count(12, "B")

    _problem(model, table)
    _diagram(model, table.table(8, "Diagram"))
    model.boxes = _boxes(table.table(9, "Boxes"), k)
    model.rules = None
    model.min_lag = 0
    if table.find(10):
        _rules(model, table.table(10, "Automaton"))
    if not model.taps:
        model.min_lag = -1
    # An artifact that stores no lag gets a generous one.
    least = max(k, model.min_lag)
    generous = 4 * least + 32_000 // (1001 - int(1000 * model.boxes.decay + 0.5))
    model.lag = table.value(13, "H", 0, 4096) or min(generous, 4096)
    table.check(model.lag >= least)

    model.signal = signal = _signal(table.table(11, "Signal", True))
    if table.find(14):
        from .features import add_features

        add_features(model, table)
    else:
        table.check((signal.envelope or signal.block == 1) and not table.find(15))
    model.decider = _decider(model, table)
    if MINIMAL:
        from .parts import check_parts

        check_parts(model)
    if model.decider == "joined" or (model.decider == "runs" and not in_c):
        from .nodes import add_nodes

        add_nodes(model)
    return model


def _decider(model: Model, table: Table) -> str:
    """Say which decider an artifact gets. `decider_of` in load.c does the same."""
    rules, classes = model.rules, model.signal.classes
    # Only the constraints on runs and gaps have a spacing, and only a minimum run ends in a state that loops.
    is_min_run = not rules or table.read("h", rules.moves + 4 * rules.states - 2) == rules.states - 1
    has_runs = model.k == 1 and model.boxes.stieltjes and model.spacing and is_min_run and model.min_lag >= 0
    if classes:
        table.check(has_runs)
        return "viterbi" if classes.parts else "joined"
    if has_runs:
        return "runs"
    return "lagged" if model.min_lag >= 0 else ""


def _problem(model: Model, table: Table) -> None:
    """Read a filter's taps, or find a matrix."""
    k = model.k
    model.taps = []
    if table.count(4, "d"):
        model.window = table.value(1, "I", 1, 100_000)
        taps = table.vector(4, "d", (k + 1) * (k + 1), -1e6, 1e6)
        for first in range(0, len(taps), k + 1):
            model.taps.append(taps[first : first + k + 1])
    else:
        model.window = table.value(1, "I", 1, 1_000_000)
        table.check(model.spacing == 0)
        model.band = table.values(5, "d", (k + 1) * model.window, -1, 1)
        model.scale = table.values(6, "d", model.window, 0, float("1e150"))  # the freezer refuses the literal


def _diagram(model: Model, table: Table) -> None:
    k = model.k
    counts = [table.count(0, "B"), table.count(1, "H"), table.count(2, "I")]
    arcs = max(counts)
    table.check(arcs and arcs == sum(counts) and arcs % 2 == 0)
    slot = counts.index(arcs)
    model.nodes = nodes = arcs // 2
    model.diagram = []
    for i, kind, width, size, low, high in (
        (slot, "BHI"[slot], 2, 1 << slot, 0, nodes - 1),
        (3, "f", k + 1, 4, -1e12, 1e12),
        (4, "f", k * (k + 1) // 2, 4, -1e12, 1e12),
    ):
        start = table.values(i, kind, nodes * width, low, high)
        model.diagram.append(("<" + str(width) + kind, start, width * size))


def _boxes(table: Table, k: int) -> Boxes:
    boxes = Boxes()
    boxes.stieltjes = table.value(0, "B", 0, 1)
    boxes.theta = table.value(1, "f", 0, 1)
    boxes.kappa = table.value(2, "f", 0, 1e15)
    boxes.tube = table.value(3, "f", 0, 1e15)
    boxes.slack = table.value(4, "f", 0, 1)
    boxes.leak = table.value(5, "f", 0, 1e15)
    boxes.decay = table.value(6, "f", 0, 1)
    ellipse = table.vector(7, "f", 5 if k == 2 and table.count(7, "f") else 0, -1e15, 1e15)
    if not ON_BOARD:
        boxes.ellipse = ellipse
    return boxes


def _rules(model: Model, table: Table) -> None:
    model.rules = rules = Automaton()
    rules.states = states = table.count(0, "h") // 2
    table.check(1 <= states <= 1024)
    rules.moves = table.values(0, "h", 2 * states, -1, states - 1)
    rules.owed = table.values(1, "H", 2 * states, 0, states)
    rules.covers = table.values(2, "B", (states * states + 7) // 8, 0, 255)
    rules.max_nonzeros = table.value(3, "i", -1, 1_000_000, -1)
    model.min_lag = table.value(4, "h", -1, 2048, -1)
    table.check(rules.max_nonzeros < 0 or (model.spacing == 0 and model.min_lag < 0))
    state, rules.min_run = _forced(table, rules, 0, 1)
    state, rules.min_gap = _forced(table, rules, state, 0)


def _forced(table: Table, rules: Automaton, state: int, z: int) -> tuple[int, int]:
    """Follow arcs z until the other is allowed. Return the state, and the length or 1 if it has no end."""
    for length in range(1, rules.states + 1):
        head = table.read("h", rules.moves + 4 * state + 2 * z)
        if head < 0:
            break
        state = head
        if table.read("h", rules.moves + 4 * state + 2 * (1 - z)) >= 0:
            return state, length
    return state, 1


def _signal(table: Table) -> Signal:
    signal = Signal()
    axes = table.count(1, "d")
    table.check(axes <= 16)
    signal.missing = table.value(0, "B", 0, 2)
    signal.offset = table.vector(1, "d", axes, -1e15, 1e15) or (0,)
    signal.scale = table.value(2, "d", -1e15, 1e15, 1)
    signal.envelope = table.value(3, "B", 0, 3)
    signal.block = table.value(4, "I", 1, 1_000_000, 1)
    signal.slope = table.value(5, "B", 0, 1)
    signal.level = table.value(6, "d", -1e15, 1e15)
    signal.baseline = table.value(7, "I", 0, 1_000_000)
    signal.recover = table.value(8, "I", 0, 1_000_000_000)
    signal.clip = table.value(9, "d", 0, 1e15)
    signal.sign = table.value(10, "b", -1, 1)
    signal.join = table.value(11, "I", 0, 1_000_000_000)
    signal.min_above = table.value(12, "I", 0, 1_000_000_000)
    signal.hold_off = table.value(13, "I", 0, 1_000_000_000)
    signal.trigger = table.value(14, "B", 0, 1)
    table.check(signal.scale)
    signal.features = signal.classes = None
    signal.offset_rest = ()
    signal.level_rest = 0
    if REAL == "f" and max(map(abs, signal.offset + (signal.level / signal.scale,))) > 65536:
        from .rests import add_rests

        add_rests(signal, table.data, table.values(1, "d", axes, -1e15, 1e15), table.find(6), table.find(2))
    return signal
