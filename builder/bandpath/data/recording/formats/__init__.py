"""Formats that are not lines of text. Heavy libraries are imported late."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ....common.errors import TooLarge
from ....common.files import PathLike
from ..source import read_bytes
from . import arrays, edf, edge_impulse, records, sound, wfdb, workbook
from .content import Channel, Content, Refusal, check_size

__all__ = ["HEAD", "Channel", "Content", "Refusal", "parsing", "read", "read_file", "reader_for"]
HEAD = 192  # the bytes that tell the formats apart
Reader = Callable[[bytes], Content]


def reader_for(head: bytes) -> tuple[str, Reader] | None:
    """Return the format's name and its reader."""
    for matches, name, reader in (
        (re.match(rb"(?s)(RIFF|RIFX|RF64)....WAVE", head), "WAV", sound.read),
        (head.startswith((b"fLaC", b"OggS")), "sound", sound.read),
        (head.startswith(b"\x93NUMPY"), ".npy", arrays.npy),
        (head.startswith(b"MATLAB 5.0") or arrays.is_old_mat(head), ".mat", arrays.mat),
        (head.startswith(b"MATLAB 7.3"), ".mat", arrays.mat_in_hdf5),
        (head.startswith(b"PAR1\x15"), "Parquet", arrays.parquet),
        (head.startswith(b"PK\x03\x04"), "zip", _zipped),
        (edf.is_edf(head), "EDF", edf.read),
        (edge_impulse.START.match(head), "JSON", edge_impulse.read),
        (records.START.match(head), "JSON", records.read),
        (edge_impulse.CBOR_START.match(head), "CBOR", edge_impulse.read_cbor),
    ):
        if matches:
            return name, reader
    return None


def read_file(path: PathLike) -> Content:
    if header := wfdb.header_of(path):
        with parsing("WFDB"):
            return wfdb.read(header)
    return read(read_bytes(path))


def read(data: bytes) -> Content:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("it is an old spreadsheet: save it as .xlsx or CSV")
    if not (found := reader_for(data[:HEAD])):
        return Content(sheets={"": data})
    with parsing(found[0]):
        return found[1](data)


@contextmanager
def parsing(name: str) -> Iterator[None]:
    """Libraries let through whatever their parsers raise. Turn it into an error that names the format."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (ImportError, TooLarge, Refusal):
        raise
    except Exception as error:
        raise ValueError(f"its {name} data cannot be read ({error})") from None


def _zipped(data: bytes) -> Content:
    entries = zipfile.ZipFile(io.BytesIO(data)).infolist()
    check_size(sum(entry.file_size for entry in entries))
    if all(entry.filename.endswith(".npy") for entry in entries):
        return arrays.npz(data)
    if not any(entry.filename == "xl/workbook.xml" for entry in entries):
        raise Refusal("it is an archive, and neither .xlsx nor .npz: unpack it")
    return workbook.read(data)
