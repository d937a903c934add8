"""Reads and checks the Features table."""

from struct import unpack_from

if False:
    from typing import Any

    from ..model import Features
    from .table import Table


def parse(table: "Table", axes: int) -> "Features":
    def read(i: int, kind: str, n: int, low: float = -1e30, high: float = 1e30) -> "Any":
        return unpack_from(f"<{n}{kind}", table.data, table.values(i, kind, n, low, high))

    n, m = table.count(1, "H"), table.count(6, "B")
    table.check(1 <= n <= 32 and 1 <= m <= 32)
    channels, measures, orders = (
        read(1, "H", n, 1, (1 << axes) - 1),
        read(2, "B", n, 0, 7),
        read(3, "B", n, 0, 16),
    )
    floors, numbers = read(4, "f", n, 0), read(5, "f", 5 * sum(orders))
    sources, at = [], 0
    for i in range(n):
        sections = [numbers[j : j + 5] for j in range(at, at + 5 * orders[i], 5)]
        table.check(all(section[4] > 0 for section in sections))
        sources.append((channels[i], measures[i], floors[i], sections))
        at += 5 * orders[i]
    terms = zip(
        read(6, "B", m, 0, n - 1),
        read(7, "f", m, 0, 1),
        read(8, "f", m),
        read(9, "f", m),
        read(10, "H", m, 0, 4096),
        read(11, "f", m),
    )
    return (
        read(0, "f", axes),
        sources,
        list(terms),
        table.value(12, "I", 0, 1_000_000),
        table.value(13, "B", 0, 1),
    )
