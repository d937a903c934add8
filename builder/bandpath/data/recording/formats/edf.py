"""EDF and BDF: their signals, their gaps and their annotations."""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from ....common.arrays import Floats
from ....common.errors import library
from .content import Channel, Content, Refusal

_RECORD_COUNT = slice(236, 244)
_SIGNAL_COUNT = slice(252, 256)


def is_edf(head: bytes) -> bool:
    if head.startswith(b"\xffBIOSEMI"):
        return True
    return head.startswith(b"0       ") and head[184:192].strip().isdigit() and b"\n" not in head[:192]


def _opened(data: bytes) -> tuple[Any, list[str]]:
    edfio = library("edfio", "edf")
    file = (edfio.read_bdf if data[0] == 255 else edfio.read_edf)(data)
    stated, found = int(data[_RECORD_COUNT]), file.num_data_records
    if found == stated:
        return file, []
    problem = "it is cut short" if found < stated else "it was never closed, as when a logger is cut off"
    return file, [f"{problem}: its header says {stated:,} records, and {found:,} whole ones were read"]


def read(data: bytes) -> Content:
    file, notes = _opened(data)
    if not file.signals:
        raise Refusal("it holds annotations and no signal: give it to --labels, beside its recording")
    if not file.num_data_records:
        raise Refusal("it is cut short before the end of its first record")
    began = None
    with suppress(ValueError):  # it may have been made anonymous
        began = str(file.startdatetime)
    channels = [Channel(signal.label, signal.data, signal.sampling_frequency) for signal in file.signals]
    has_gaps = file.reserved[3:5] == "+D" and not file.is_continuous
    stretches = _record_starts(data, file.num_data_records) if has_gaps else None
    return Content(channels, notes=notes, began=began, stretches=stretches)


def annotations(data: bytes) -> tuple[list[tuple[float, float | None, str]], list[str]]:
    """Return each one's onset, duration and text, and what to say of the file."""
    file, notes = _opened(data)
    return [tuple(each) for each in file.annotations], notes


def _record_starts(data: bytes, count: int) -> Floats:
    """Read the time that opens each record's annotations, which edfio keeps to itself."""
    signals = int(data[_SIGNAL_COUNT])

    def fields(offset: int, width: int) -> list[bytes]:
        first = 256 + offset * signals
        return [data[at : at + width] for at in range(first, first + signals * width, width)]

    sizes = [int(field) * (3 if data[0] == 255 else 2) for field in fields(216, 8)]
    place = [label[1:15] for label in fields(0, 16)].index(b"DF Annotations")
    first = 256 * (signals + 1) + sum(sizes[:place])
    opening = (data[at : at + sizes[place]] for at in range(first, first + count * sum(sizes), sum(sizes)))
    starts = np.array([float(re.split(b"[\x14\x15]", text)[0]) for text in opening])
    return np.asarray(starts - starts[0])
