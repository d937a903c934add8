"""Reads and checks the Signal table."""

from struct import unpack_from

from ..base import REAL, Record, borrow

if False:
    from typing import Any

    from ..model import Signal
    from .table import Table

# The fields, for this reader and for the builder's writer: name, type, least, most, default.
FIELDS = (
    ("missing", "B", 0, 2, 0),
    ("offset", "", 0, 0, 0),  # a vector
    ("scale", "d", -1e15, 1e15, 1),
    ("envelope", "B", 0, 3, 0),
    ("block", "I", 1, 1_000_000, 1),
    ("slope", "B", 0, 1, 0),
    ("level", "d", -1e15, 1e15, 0),
    ("baseline", "I", 0, 1_000_000, 0),
    ("recover", "I", 0, 1_000_000_000, 0),
    ("clip", "d", 0, 1e15, 0),
    ("sign", "b", -1, 1, 0),
    ("join", "I", 0, 1_000_000_000, 0),
    ("min_above", "I", 0, 1_000_000_000, 0),
)


def parse(table: "Table", features: "Table") -> "Signal":
    signal: Any = Record()
    for i, (name, kind, low, high, default) in enumerate(FIELDS):
        if kind:
            setattr(signal, name, table.value(i, kind, low, high, default))
    axes = table.count(1, "d")
    table.check(axes <= 16 and signal.scale)
    start = table.values(1, "d", axes, -1e15, 1e15)
    signal.offset = unpack_from("<" + "d" * axes, table.data, start) or (0,)
    signal.offset_rest, signal.level_rest = (), 0
    if REAL == "f" and max(map(abs, signal.offset + (signal.level / signal.scale,))) > 65536:
        borrow("artifact.rests", "add_rests", signal, table.data, start, table.find(6), table.find(2))
    signal.features = borrow("artifact.features", "parse", features, axes or 1) if features.size else None
    table.check(not signal.envelope if signal.features else signal.envelope or signal.block == 1)
    return signal  # type: ignore[no-any-return]
