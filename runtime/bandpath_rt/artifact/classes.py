"""Reads and checks the Classes table."""

from array import array

from . import Classes

if False:
    from typing import Any

    from .table import Table


def parse_classes(table: "Table", source_count: int) -> Classes:
    classes = Classes()
    classes.names = _names(table)
    terms = table.count(1, "B")
    units = table.count(7, "i")
    table.check(1 <= terms <= 512 and 1 <= units <= 32)
    classes.sources = _array(table, 1, "B", terms, 0, source_count - 1)
    classes.rates = _array(table, 2, "f", terms, 0, 1)
    classes.aheads = _array(table, 3, "H", terms, 0, 255)
    classes.lows = _array(table, 4, "f", terms, -1e30, 1e30)
    classes.gains = _array(table, 5, "f", terms, 0, 1e30)
    classes.weights = _array(table, 6, "b", units * terms, -128, 127)
    classes.biases = _array(table, 7, "i", units, -1e8, 1e8)
    classes.outputs = _array(table, 8, "f", (units + 1) * len(classes.names), -1e6, 1e6)
    table.count(9, "B")
    return classes


def _names(table: "Table") -> tuple[str, ...]:
    size = table.count(0, "B")
    start = table.values(0, "B", size, 0, 255)
    names = bytes(table.data[start : start + size]).split(b"\0")
    table.check(3 <= len(names) <= 17 and not names.pop())
    try:
        return tuple([str(name, "utf-8") for name in names])
    except UnicodeError:  # the C loader does not look, and bytes may be all that its user needs
        return tuple([str(name) for name in names])


def _array(table: "Table", i: int, kind: str, n: int, low: float, high: float) -> "array[Any]":
    """A number in an array takes a fifth of the RAM that it does in a tuple."""
    start = table.values(i, kind, n, low, high)
    size = 1 if kind in "bB" else 2 if kind == "H" else 4
    return array(kind, bytes(memoryview(table.data)[start : start + n * size]))
