"""Reads schema/bandpath.fbs into a Model, checking every offset, length and value.

Fields are numbered in the schema's order, and the limits are those in its comments.
native/core/load.c makes the same checks.
"""

from struct import calcsize, unpack_from

from ..base import ON_BOARD, ArtifactError
from ..model import Model

if False:
    from typing import Any


class Table:
    """One FlatBuffers table. `format` is a letter of the struct module, after a "<"."""

    def __init__(self, data: bytes, start: int, name: str) -> None:
        self.data, self.name = data, name
        self.start = start + self.read("<I", start)
        self.index = self.start - self.read("<i", self.start)  # the vtable
        self.size = self.read("<H", self.index)
        self.check(self.size >= 4 and self.size % 2 == 0 and self.index + self.size <= len(data))

    def check(self, value: object) -> None:
        """Refuse an artifact whose CRC is right and whose content is not."""
        if not value:
            raise ArtifactError(f"the artifact is invalid: a bad offset, length or value in {self.name}")

    def read(self, format: str, start: int) -> "Any":
        self.check(0 <= start <= len(self.data) - calcsize(format))
        return unpack_from(format, self.data, start)[0]

    def find(self, i: int) -> int:
        """Return where field i lies, or 0 if it is absent."""
        offset: int = 4 + 2 * i < self.size and self.read("<H", self.index + 4 + 2 * i)
        return offset and self.start + offset

    def value(self, i: int, format: str, low: float, high: float, default: float = 0) -> "Any":
        """Return a scalar that lies between low and high."""
        start = self.find(i)
        value = self.read(format, start) if start else default
        self.check(low <= value <= high)
        return value

    def table(self, i: int, name: str) -> "Table":
        """Return a table inside this one."""
        self.check(self.find(i))
        return Table(self.data, self.find(i), name)

    def count(self, i: int, format: str) -> int:
        """Return the length of a vector."""
        start = self.find(i)
        if not start:
            return 0
        start += self.read("<I", start)
        count: int = self.read("<I", start)
        self.check(start + 4 + count * calcsize(format) <= len(self.data))
        return count

    def values(self, i: int, format: str, n: int, low: float, high: float) -> int:
        """Return where a vector starts that has n entries, all between low and high."""
        self.check(self.count(i, format) == n)
        start: int = n and self.find(i) + self.read("<I", self.find(i)) + 4
        step = 16 if ON_BOARD else 4096
        for j in range(0, n, step):
            chunk = unpack_from(
                "<" + str(min(step, n - j)) + format[1], self.data, start + j * calcsize(format)
            )
            total = sum(chunk)  # min and max can step over a NaN; a sum cannot
            self.check(low <= min(chunk) and max(chunk) <= high and total == total)
        return start


def parse(data: bytes) -> Model:
    """Return the Model of an artifact whose seal holds."""
    table = Table(data, 0, "its root table").table(0, "its Model table")
    model = Model()
    model.data = data
    model.k = k = table.value(0, "<B", 1, 16)
    model.paths = table.value(2, "<H", 1, 65535)
    mu = table.value(3, "<d", -1, 1e30, -1)
    model.mu = None if mu < 0 else mu
    model.spacing = table.value(7, "<H", 0, 2048)
    table.check(model.spacing == 0 or model.spacing >= k)
    table.count(12, "<B")

    model.taps = []
    if table.count(4, "<d"):
        model.window = table.value(1, "<I", 1, 100_000)
        start = table.values(4, "<d", (k + 1) * (k + 1), -1e6, 1e6)
        for i in range(k + 1):
            model.taps.append(unpack_from("<" + "d" * (k + 1), data, start + 8 * (k + 1) * i))
    else:
        model.window = table.value(1, "<I", 1, 1_000_000)
        table.check(model.spacing == 0)
        model.band = table.values(5, "<d", (k + 1) * model.window, -1, 1)
        model.scale = table.values(6, "<d", model.window, 0, 1e150)

    diagram(model, table.table(8, "its Diagram table"))
    boxes = table.table(9, "its Boxes table")
    model.boxes = (boxes.value(0, "<B", 0, 1),)
    for limit in (1, 1e15, 1e15, 1, 1e15, 1):
        model.boxes += (boxes.value(len(model.boxes), "<f", 0, limit),)
    model.rules, model.lag = (), 0
    if table.find(10):
        rules(model, table.table(10, "its Automaton table"))
    if not model.taps:
        model.lag = -1
    model.signal = (0, (0,), 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0)
    if table.find(11):
        signal(model, table.table(11, "its Signal table"))
    return model


def diagram(model: Model, table: Table) -> None:
    formats, k = ("<B", "<H", "<I"), model.k
    counts = [table.count(i, formats[i]) for i in range(3)]
    arcs = max(counts)
    table.check(arcs and arcs == sum(counts) and arcs % 2 == 0)
    slot = counts.index(arcs)
    model.nodes = nodes = arcs // 2
    model.diagram = ()
    for i, format, width, low, high in (
        (slot, formats[slot], 2, 0, nodes - 1),
        (3, "<f", k + 1, -1e12, 1e12),
        (4, "<f", k * (k + 1) // 2, -1e12, 1e12),
    ):
        start = table.values(i, format, nodes * width, low, high)
        model.diagram += (("<" + str(width) + format[1], start, width * calcsize(format)),)


def rules(model: Model, table: Table) -> None:
    states = table.count(0, "<h") // 2
    table.check(1 <= states <= 1024)
    model.rules = (
        states,
        table.value(3, "<i", -1, 1_000_000, -1),
        table.values(0, "<h", 2 * states, -1, states - 1),
        table.values(1, "<H", 2 * states, 0, states),
        table.values(2, "<B", (states * states + 7) // 8, 0, 255),
    )
    model.lag = table.value(4, "<h", -1, 2048, -1)
    table.check(model.rules[1] < 0 or (model.spacing == 0 and model.lag < 0))


def signal(model: Model, table: Table) -> None:
    axes = table.count(1, "<d")
    table.check(axes <= 16)
    start = table.values(1, "<d", axes, -1e15, 1e15)
    model.signal = (
        table.value(0, "<B", 0, 2),  # missing
        unpack_from("<" + "d" * axes, model.data, start) if axes else (0,),  # offset
        table.value(2, "<d", -1e15, 1e15, 1),  # scale
        table.value(3, "<B", 0, 3),  # envelope
        table.value(4, "<I", 1, 1_000_000, 1),  # block
        table.value(5, "<B", 0, 1),  # slope
        table.value(6, "<d", -1e15, 1e15),  # level
        table.value(7, "<I", 0, 1_000_000),  # baseline
        table.value(8, "<I", 0, 1_000_000_000),  # recover
        table.value(9, "<d", 0, 1e15),  # clip
        table.value(10, "<b", -1, 1),  # sign
        table.value(11, "<I", 0, 1_000_000_000),  # join
        table.value(12, "<I", 0, 1_000_000_000),  # min_above
    )
