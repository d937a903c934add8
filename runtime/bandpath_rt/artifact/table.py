"""A FlatBuffers reader that checks every offset, length and value before it is used."""

from struct import calcsize, unpack_from

from ..base import ON_BOARD, ArtifactError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CHUNK = 16 if ON_BOARD else 4096


def require(condition: object, name: str) -> None:
    """Refuse an artifact whose CRC is right and whose content is not."""
    if not condition:
        raise ArtifactError(f"the artifact is invalid: bad {name}")


class Table:
    """One table. A field is named by its position in the schema, and by a word for errors."""

    def __init__(self, data: bytes, pointer: int, name: str) -> None:
        self.data = data
        self.start = pointer + self._read("I", pointer, name)
        self.vtable = self.start - self._read("i", self.start, name)
        self.size = self._read("H", self.vtable, name)
        require(self.size >= 4 and self.size % 2 == 0 and self.vtable + self.size <= len(data), name)

    def _read(self, kind: str, at: int, name: str) -> "Any":
        require(0 <= at <= len(self.data) - calcsize("<" + kind), name)
        return unpack_from("<" + kind, self.data, at)[0]

    def _field(self, slot: int) -> int:
        entry = 4 + 2 * slot
        offset: int = entry < self.size and self._read("H", self.vtable + entry, "vtable")
        return offset and self.start + offset

    def number(
        self, slot: int, name: str, kind: str, low: float, high: float, default: float = 0
    ) -> "Any":
        """Return a scalar that lies between low and high."""
        at = self._field(slot)
        value = self._read(kind, at, name) if at else default
        require(low <= value <= high, name)
        return value

    def table(self, slot: int, name: str) -> "Table | None":
        """Return a table inside this one, if it is present."""
        at = self._field(slot)
        return Table(self.data, at, name) if at else None

    def vector(self, slot: int, name: str, kind: str) -> tuple[int, int]:
        """Return where a vector's entries start, and how many there are."""
        at = self._field(slot)
        if not at:
            return 0, 0
        at += self._read("I", at, name)
        count = self._read("I", at, name)
        require(at + 4 + count * calcsize("<" + kind) <= len(self.data), name)
        return at + 4, count

    def entries(self, slot: int, name: str, kind: str, count: int, low: float, high: float) -> int:
        """Return where a vector starts that has `count` entries, all between low and high."""
        start, found = self.vector(slot, name, kind)
        require(found == count, name)
        size = calcsize("<" + kind)
        for i in range(0, count, _CHUNK):
            chunk = unpack_from(f"<{min(_CHUNK, count - i)}{kind}", self.data, start + i * size)
            total = sum(chunk)  # min and max can step over a NaN; a sum cannot
            require(low <= min(chunk) and max(chunk) <= high and total == total, name)
        return start
