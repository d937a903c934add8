"""Reads and checks the Classes table."""

from array import array

from . import Classes

if False:
    from typing import Any

    from . import Signal
    from .table import Table


def parse_classes(table: "Table", signal: "Signal", source_count: int, version: int) -> Classes:
    classes = Classes()
    classes.parts = parts = table.value(10, "B", 0, 4 if version > 3 else 0)
    classes.names = _names(table)
    inputs = averages = table.count(1, "B")
    units = table.count(7, "i")
    table.check(1 <= averages <= (255 if parts else 512) and 1 <= units <= 32)
    classes.sources = _array(table, 1, "B", averages, 0, source_count - 1)
    classes.rates = _array(table, 2, "f", averages, 0, 1)
    classes.lows = _array(table, 4, "f", averages, -1e30, 1e30)
    classes.gains = _array(table, 5, "f", averages, 0, 1e30)
    classes.biases = _array(table, 7, "i", units, -1e8, 1e8)
    if parts:
        inputs = table.count(11, "B")
        outputs = parts * len(classes.names)
        table.check(1 <= inputs <= 512)
        classes.taps = _array(table, 11, "B", inputs, 0, averages - 1)
        classes.delays = _array(table, 12, "B", inputs, 0, 63)
        classes.lead = table.value(13, "B", 0, 63)
        classes.scores = _array(table, 14, "b", outputs * units, -128, 127)
        classes.constants = _array(table, 15, "i", outputs, -1e8, 1e8)
        classes.shift = table.value(16, "B", 0, 24)
        classes.entry = table.value(17, "H", 0, 65535)
    else:
        table.check(len(classes.names) > 1)
        classes.aheads = _array(table, 3, "H", averages, 0, 255)
        classes.outputs = _array(table, 8, "f", (units + 1) * len(classes.names), -1e6, 1e6)
    classes.weights = _array(table, 6, "b", units * inputs, -128, 127)
    table.count(9, "B")
    classes.min_confidence = table.value(18, "f", -1, 1, -1)
    classes.outline = table.value(19, "B", 0, min(inputs, 16) if classes.min_confidence >= 0 else 0)
    table.check(classes.min_confidence < 0 or (version > 4 and parts and not signal.trigger))
    if classes.outline:
        table.check(signal.join <= 255)
        classes.templates = _array(table, 20, "b", 32 * classes.outline * len(classes.names), -128, 127)
        classes.centring = _array(table, 21, "f", 2, 0, 1)
        classes.longest = _array(table, 22, "B", len(classes.names), 0, 255)
    return classes


def _names(table: "Table") -> tuple[str, ...]:
    size = table.count(0, "B")
    start = table.values(0, "B", size, 0, 255)
    names = bytes(table.data[start : start + size]).split(b"\0")
    table.check(2 <= len(names) <= 17 and not names.pop())
    try:
        return tuple([str(name, "utf-8") for name in names])
    except UnicodeError:  # the C loader does not look, and bytes may be all that its user needs
        return tuple([str(name) for name in names])


def _array(table: "Table", i: int, kind: str, n: int, low: float, high: float) -> "array[Any]":
    """A number in an array takes a fifth of the RAM that it does in a tuple."""
    start = table.values(i, kind, n, low, high)
    size = 1 if kind in "bB" else 2 if kind == "H" else 4
    return array(kind, bytes(memoryview(table.data)[start : start + n * size]))
