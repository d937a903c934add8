"""The rows of Q, from a filter's taps or from a stored matrix."""

from struct import unpack_from

if False:
    from typing import TypeAlias

    from .model import Model, Row

    # The rows that are irregular, by their place. Key -1 is the repeating row, for all the others.
    Rows: TypeAlias = dict[int, Row]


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
