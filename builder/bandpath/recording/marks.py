"""What a label says of each sample: nothing, or a class's name."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import cells

UNNAMED = "event"


@dataclass(frozen=True)
class Marks:
    codes: NDArray[np.int32]  # for each sample, a place in the names
    names: list[str]  # "" is rest


def name_of(label: Any) -> str:
    """Return a label as text, so that 3, 3.0 and "3.0" are one class. Zero, a blank and False give ""."""
    text = label.decode(errors="replace") if isinstance(label, bytes) else str(label)
    text = unicodedata.normalize("NFC", text.strip())  # an accent has two spellings that look the same
    number = cells.number(cells.tidy(text), ".")
    if number is None:
        number = cells.number(cells.tidy(text), ",")
    if number is None:
        return "" if text.lower() in ("false", "<na>", "--") else text
    if number != number or not number:
        return ""
    return f"{number:.15g}"


def marks_of(labels: Sequence[Any] | NDArray[Any]) -> Marks:
    """Take a label for each sample."""
    values = np.asarray(labels)
    distinct, codes = np.unique(
        values if values.dtype.kind in "biufSU" else values.astype(str), return_inverse=True
    )
    return Marks(
        codes.astype(np.int32).reshape(values.shape), [name_of(label) for label in distinct.tolist()]
    )
