"""A checked artifact, read in place."""

from struct import unpack_from

if False:
    from typing import Any, TypeAlias

    Row: TypeAlias = tuple[float, ...]
    # The rows that are irregular, by their place. Key -1 is the repeating row, for all the others.
    Rows: TypeAlias = dict[int, Row]


class Model:
    """The fields of schema/bandpath.fbs. Large vectors stay in `data`, and are given by offset."""

    data: bytes
    k: int
    window: int
    paths: int
    mu: float | None
    spacing: int
    taps: "list[Row]"  # empty for a matrix
    band: int
    scale: int
    nodes: int
    diagram: tuple[tuple[str, int, int], ...]  # format, offset and stride of a node's arcs, u and v
    boxes: tuple[float, ...]  # stieltjes, theta, kappa, tube, slack, leak, decay
    rules: tuple[int, ...]  # states, max_nonzeros, moves, owed, covers; empty with no constraint
    lag: int  # the shortest that the constraint allows; -1 where there can be no stream
    signal: "tuple[Any, ...]"  # the fields of the Signal table, in order

    def row(self, i: int, n: int) -> "Row":
        """Return Q[i, i..i+k] for a window of n samples."""
        k = self.k
        if i < n and not self.taps:
            return unpack_from("<" + "d" * (k + 1), self.data, self.band + 8 * (k + 1) * i)
        row = [1.0] + [0.0] * k
        for ahead in range(min(k + 1, n - i)):
            taps = self.taps[min(i + ahead, k)]
            for j in range(ahead + 1):
                row[j] += taps[k - ahead] * taps[k - ahead + j]
        return tuple(row)

    def rows(self, start: int, n: int) -> "Rows":
        """Return the rows of n samples that follow `start` others, and one past their end."""
        k = self.k
        rows = {-1: self.row(k, 2 * k + 1 if self.taps else 0)}
        i = 0
        while i <= n:
            rows[i] = self.row(start + i, start + n)
            i = max(i + 1, n - k) if self.taps and i >= k - 1 else i + 1
        return rows
