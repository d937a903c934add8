"""Reads FlatBuffers tables, and trusts nothing in them."""

from struct import calcsize, unpack_from

from ..base import ON_BOARD, ArtifactError

if False:
    from typing import Any


class Table:
    """One table; with no start, one that is absent. A `kind` is a letter of the struct module."""

    def __init__(self, data: bytes, start: int | None, name: str) -> None:
        self.data = data
        self.name = name
        self.size = 0
        if start is not None:
            self.start = start + self.read("I", start)
            self.index = self.start - self.read("i", self.start)  # the vtable
            self.size = self.read("H", self.index)
            self.check(self.size >= 4 and self.size % 2 == 0 and self.index + self.size <= len(data))

    def check(self, value: object) -> None:
        """Refuse an artifact whose CRC is right and whose content is not."""
        if not value:
            raise ArtifactError(f"the artifact is invalid: a bad offset or value in its {self.name} table")

    def read(self, kind: str, start: int) -> "Any":
        self.check(0 <= start <= len(self.data) - calcsize(kind))
        return unpack_from("<" + kind, self.data, start)[0]

    def find(self, i: int) -> int:
        """Return where field i lies, or 0 if it is absent."""
        offset: int = self.read("H", self.index + 4 + 2 * i) if 4 + 2 * i < self.size else 0
        return self.start + offset if offset else 0

    def value(self, i: int, kind: str, low: float, high: float, default: float = 0) -> "Any":
        """Return a scalar that lies between low and high."""
        start = self.find(i)
        value = self.read(kind, start) if start else default
        self.check(low <= value <= high)
        return value

    def table(self, i: int, name: str, optional: bool = False) -> "Table":
        """Return a table inside this one."""
        self.check(optional or self.find(i))
        return Table(self.data, self.find(i) or None, name)

    def count(self, i: int, kind: str) -> int:
        """Return the length of a vector."""
        start = self.find(i)
        if not start:
            return 0
        start += self.read("I", start)
        count: int = self.read("I", start)
        self.check(start + 4 + count * calcsize(kind) <= len(self.data))
        return count

    def values(self, i: int, kind: str, n: int, low: float, high: float) -> int:
        """Return where a vector starts that has n entries, all between low and high."""
        self.check(self.count(i, kind) == n)
        start: int = self.find(i) + self.read("I", self.find(i)) + 4 if n else 0
        step = 8 if ON_BOARD else 4096
        for j in range(0, n, step):
            chunk = unpack_from("<" + str(min(step, n - j)) + kind, self.data, start + j * calcsize(kind))
            total = sum(chunk)  # min and max can step over a NaN; a sum cannot
            self.check(low <= min(chunk) and max(chunk) <= high and total == total)
        return start

    def vector(self, i: int, kind: str, n: int, low: float, high: float) -> "tuple[Any, ...]":
        """Return those entries themselves."""
        return unpack_from("<" + str(n) + kind, self.data, self.values(i, kind, n, low, high))
