"""WFDB, PhysioNet's format: a header, NAME.hea, and the files of signals that it names."""

import os
from pathlib import Path

from ....common.errors import library
from ....common.files import PathLike
from .content import Channel, Content, Refusal, check_size


def header_of(path: PathLike) -> Path | None:
    """Return the header of the record that this file is part of, if it is."""
    file = Path(os.path.abspath(path))  # wfdb would take some names for addresses
    is_part = file.suffix in (".hea", ".dat") and file.with_suffix(".hea").is_file()
    return file.with_suffix(".hea") if is_part else None


def read(header: Path) -> Content:
    wfdb, name = library("wfdb", "wfdb"), str(header.with_suffix(""))
    stated = wfdb.rdheader(name)
    if not stated.n_sig:
        raise Refusal("it is a WFDB header that names no signal")
    check_size(8 * stated.n_sig * (stated.sig_len or 0))
    record = wfdb.rdrecord(name)
    signals = zip(record.sig_name, record.p_signal.T, strict=True)
    began = str(record.base_datetime) if record.base_date and record.base_time is not None else None
    return Content([Channel(title or "", values, float(record.fs)) for title, values in signals], began=began)
