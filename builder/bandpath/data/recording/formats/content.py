"""What the reader of a format gives, and what those readers share."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from ....common.errors import TooLarge
from ..source import MAX_BYTES


class Refusal(ValueError):
    """The file is sound, and is not what is needed."""


@dataclass(frozen=True)
class Channel:
    name: str
    values: NDArray[Any]
    rate: float | None = None


@dataclass(frozen=True)
class Content:
    """Channels, or else tables as text."""

    channels: list[Channel] = field(default_factory=list)
    sheets: dict[str, bytes] = field(default_factory=dict)  # a file of text is one sheet with no name
    notes: list[str] = field(default_factory=list)
    began: str | None = None  # the date and time of the first sample
    stretches: NDArray[Any] | None = None  # where there are gaps: when each equal part starts, in seconds


def as_sheet(rows: Sequence[Sequence[Any]]) -> bytes:
    width = max(map(len, rows), default=0)  # a row may stop at its last cell that is not blank
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", delimiter="\t")
    writer.writerows([*row, *[None] * (width - len(row))] for row in rows)
    return text.getvalue().encode()


def check_size(size: int) -> None:
    if size > 2 * MAX_BYTES:
        raise TooLarge("it unpacks to over 2 GiB: split it")


def channels_of(name: str, array: NDArray[Any], rate: float | None = None) -> list[Channel]:
    if array.dtype.names and array.ndim == 1:
        return [Channel(field, array[field], rate) for field in array.dtype.names]
    if array.ndim not in (1, 2) or not array.size or array.size > 4096 * len(array):
        raise ValueError(f"it must hold a row for each sample, and its shape is {array.shape}")
    parts = array.reshape(len(array), -1).T
    return [
        Channel(f"{name}_{i}" if name and len(parts) > 1 else name, part, rate)
        for i, part in enumerate(parts, 1)
    ]
