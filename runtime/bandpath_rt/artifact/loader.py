"""Reads schema/bandpath.fbs into a Model. native/load.c makes the same checks."""

from struct import unpack_from

from ..base import MAX_MU, MAX_SAMPLE, ArtifactError
from ..model import Model
from .seal import check_seal
from .table import Table, require

MAX_BANDWIDTH = 16
MAX_STATES = 1024
MAX_STORED_WINDOW = 100_000
MAX_MATRIX = 1_000_000
MAX_PATHS = 65535
MAX_AXES = 16


def model_table(data: bytes) -> Table:
    """Return the Model table of an artifact whose seal holds."""
    check_seal(data)
    return _required(Table(data, 0, "root"), 0, "model")


def parse(data: bytes) -> Model:
    """Check everything in an artifact, and return its Model."""
    table = model_table(data)
    model = Model()
    model.data = data
    model.k = table.number(0, "bandwidth", "B", 1, MAX_BANDWIDTH)
    model.paths = table.number(2, "paths", "H", 1, MAX_PATHS)
    mu = table.number(3, "mu", "d", -1, MAX_MU, -1)
    model.mu = None if mu < 0 else mu
    model.spacing = table.number(7, "spacing", "H", 0, 2 * MAX_STATES)
    require(model.spacing == 0 or model.spacing >= model.k, "spacing")
    _read_problem(model, table)
    _read_diagram(model, _required(table, 8, "diagram"))
    _read_boxes(model, _required(table, 9, "boxes"))
    _read_automaton(model, table.table(10, "automaton"))
    _read_signal(model, table.table(11, "signal"))
    table.vector(12, "record", "B")
    return model


def _required(parent: Table, slot: int, name: str) -> Table:
    table = parent.table(slot, name)
    if table is None:
        raise ArtifactError(f"the artifact is invalid: it has no {name}")
    return table


def _read_problem(model: Model, table: Table) -> None:
    width = model.k + 1
    is_filter = table.vector(4, "taps", "d")[1] > 0
    model.window = table.number(1, "window", "I", 1, MAX_STORED_WINDOW if is_filter else MAX_MATRIX)
    model.taps = []
    if is_filter:
        start = table.entries(4, "taps", "d", width * width, -1e6, 1e6)
        for row in range(width):
            model.taps.append(unpack_from(f"<{width}d", model.data, start + 8 * width * row))
    else:
        require(model.spacing == 0, "spacing")
        model.band = table.entries(5, "band", "d", width * model.window, -1, 1)
        model.scale = table.entries(6, "scale", "d", model.window, 0, 1e150)


def _read_diagram(model: Model, table: Table) -> None:
    counts = [table.vector(slot, "arcs", "BHI"[slot])[1] for slot in range(3)]
    arcs, k = max(counts), model.k
    require(arcs and arcs == sum(counts) and arcs % 2 == 0, "arcs")
    slot = counts.index(arcs)
    model.nodes = nodes = arcs // 2
    model.arc_type = "BHI"[slot]
    model.arcs = table.entries(slot, "arcs", model.arc_type, arcs, 0, nodes - 1)
    model.u = table.entries(3, "u", "f", nodes * (k + 1), -1e12, 1e12)
    model.v = table.entries(4, "v", "f", nodes * k * (k + 1) // 2, -1e12, 1e12)


def _read_boxes(model: Model, table: Table) -> None:
    model.stieltjes = table.number(0, "boxes", "B", 0, 1)
    limits = (1, 1e15, 1e15, 1, 1e15, 1)
    model.boxes = tuple(table.number(i + 1, "boxes", "f", 0, limits[i]) for i in range(6))


def _read_automaton(model: Model, table: Table | None) -> None:
    model.states = model.min_lag = 0
    if table:
        model.states = states = table.vector(0, "moves", "h")[1] // 2
        require(1 <= states <= MAX_STATES, "moves")
        limit = table.number(3, "max_nonzeros", "i", -1, MAX_MATRIX, -1)
        model.automaton = (
            table.entries(0, "moves", "h", 2 * states, -1, states - 1),
            table.entries(1, "owed", "H", 2 * states, 0, states),
            table.entries(2, "covers", "B", (states * states + 7) // 8, 0, 255),
            limit,
        )
        model.min_lag = table.number(4, "min_lag", "h", -1, 2 * MAX_STATES, -1)
        require(limit < 0 or (model.spacing == 0 and model.min_lag < 0), "max_nonzeros")
    if not model.taps:
        model.min_lag = -1


def _read_signal(model: Model, table: Table | None) -> None:
    model.signal = (0, (0,), 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0)
    if table:
        axes = table.vector(1, "offset", "d")[1]
        require(axes <= MAX_AXES, "offset")
        start = table.entries(1, "offset", "d", axes, -MAX_SAMPLE, MAX_SAMPLE)
        model.signal = (
            table.number(0, "missing", "B", 0, 2),
            unpack_from(f"<{axes}d", model.data, start) if axes else (0,),
            table.number(2, "scale", "d", -MAX_SAMPLE, MAX_SAMPLE, 1),
            table.number(3, "envelope", "B", 0, 3),
            table.number(4, "block", "I", 1, 1_000_000, 1),
            table.number(5, "slope", "B", 0, 1),
            table.number(6, "level", "d", -MAX_SAMPLE, MAX_SAMPLE),
            table.number(7, "baseline", "I", 0, 1_000_000),
            table.number(8, "recover", "I", 0, 1_000_000_000),
            table.number(9, "clip", "d", 0, MAX_SAMPLE),
            table.number(10, "sign", "b", -1, 1),
            table.number(11, "join", "I", 0, 1_000_000_000),
            table.number(12, "min_above", "I", 0, 1_000_000_000),
        )
