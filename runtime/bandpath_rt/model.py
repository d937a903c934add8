"""A checked artifact, read in place."""

from struct import unpack_from

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    Row: TypeAlias = tuple[float, ...]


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
    arc_type: str
    arcs: int
    u: int
    v: int
    stieltjes: int
    boxes: tuple[float, ...]  # theta, kappa, tube, slack, leak, decay
    states: int  # 0 with no constraint
    automaton: tuple[int, ...]  # moves, owed, covers, max_nonzeros
    min_lag: int  # -1 where there can be no stream
    signal: "tuple[Any, ...]"  # the fields of the Signal table, in order

    def row(self, i: int, n: int) -> "Row":
        """Return Q[i, i..i+k] for a window of n samples."""
        k = self.k
        row = [1.0] + [0.0] * k
        if i >= n:
            return tuple(row)
        if not self.taps:
            return unpack_from(f"<{k + 1}d", self.data, self.band + 8 * (k + 1) * i)
        for ahead in range(min(k + 1, n - i)):
            taps = self.taps[min(i + ahead, k)]
            for j in range(ahead + 1):
                row[j] += taps[k - ahead] * taps[k - ahead + j]
        return tuple(row)

    def fill_rows(self, rows: "list[Row]", first: int, n: int) -> None:
        """Fill a list with the rows from `first` on. The repeating ones share one tuple."""
        k = self.k
        repeating = self.row(k, 2 * k + 1)
        for i in range(first, min(n + 1, first + len(rows))):
            rows[i - first] = repeating if self.taps and k <= i < n - k else self.row(i, n)
