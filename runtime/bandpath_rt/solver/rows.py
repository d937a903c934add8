"""The rows of Q, and the types of the records that __init__.py explains."""

from struct import unpack_from

if False:
    from collections.abc import Callable
    from typing import Any, Protocol, TypeAlias

    from ..artifact import Model, Row
    from ..base import Reals

    Node: TypeAlias = tuple[Any, ...]
    Path: TypeAlias = tuple[Any, ...]
    Box: TypeAlias = tuple[float, ...]
    Beats: TypeAlias = Callable[[Path, Path, Box], bool]
    # The rows of Q that are irregular, by their place. Key -1 is the repeating row, for all the others.
    Rows: TypeAlias = dict[int, Row]

    class Band(Protocol):
        """The arithmetic for one bandwidth: band.py explains it."""

        def box_at(self, low: Reals, high: Reals, i: int, k: int) -> Box: ...
        def pull(self, path: Path, t: float, box: Box) -> tuple[float, float]: ...
        def extend(
            self, path: Path, t: float, cost: float, node: Node, state: int, bits: int, box: Box | None
        ) -> Path: ...
        def beats(self, a: Path, b: Path, box: Box) -> bool: ...
        def solve(
            self, rows: Rows, y: Reals, z: bytearray, x: Reals, work: list[Reals], start: int, stop: int
        ) -> None: ...

    class Layers(Protocol):
        """What a special case sees of the sweep."""

        low: Reals
        high: Reals
        work: list[Reals]
        mask: bytearray
        paths: list[Path]
        rows: Rows
        rules: Any
        coast: Any
        n: int
        size: int
        visited: int

        def follow(self, node: Node, z: int, row: Row | None) -> Node: ...

    Coast: TypeAlias = Callable[[Layers, Reals, float, float, float, int, int], int]


def row_of(model: "Model", i: int, n: int) -> "Row":
    """Return Q[i, i..i+k] for a window of n samples."""
    k = model.k
    if i < n and not model.taps:
        return unpack_from("<" + "d" * (k + 1), model.data, model.band + 8 * (k + 1) * i)
    row = [1.0] + [0.0] * k
    for ahead in range(min(k + 1, n - i)):
        taps = model.taps[min(i + ahead, k)]
        for j in range(ahead + 1):
            row[j] += taps[k - ahead] * taps[k - ahead + j]
    return tuple(row)


def rows_of(model: "Model", start: int, n: int) -> "Rows":
    """Return the rows of n samples that follow `start` others, and one past their end."""
    k = model.k
    rows = {-1: row_of(model, k, 2 * k + 1 if model.taps else 0)}
    i = 0
    while i <= n:
        rows[i] = row_of(model, start + i, start + n)
        i = max(i + 1, n - k) if model.taps and i >= k - 1 else i + 1
    return rows
