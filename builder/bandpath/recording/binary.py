"""Formats that are not text. Each reader gives the file's channels; heavy libraries are imported late."""

import csv
import importlib
import io
import struct
import warnings
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import TooLarge
from .source import MAX_BYTES

HEAD = 192  # the bytes that tell the formats apart
_RATE_NAMES = {"fs", "rate", "srate", "sfreq", "samplerate", "sample_rate", "samplingrate", "sampling_rate"}


@dataclass(frozen=True)
class Channel:
    name: str
    values: NDArray[Any]
    rate: float | None = None


Reader = Callable[[bytes], list[Channel] | bytes]  # a spreadsheet becomes text


def reader_for(head: bytes) -> tuple[str, Reader] | None:
    """Return the format's name and its reader."""
    if head[:4] in (b"RIFF", b"RIFX", b"RF64") and head[8:12] == b"WAVE":
        return "WAV", _wav
    for start, name, reader in (
        (b"\x93NUMPY", ".npy", _npy),
        (b"MATLAB 5.0", ".mat", _mat),
        (b"MATLAB 7.3", ".mat", _mat_in_hdf5),
        (b"PAR1\x15", "Parquet", _parquet),
        (b"PK\x03\x04", "zip", _zipped),
        (b"\xffBIOSEMI", "BDF", _edf),
    ):
        if head.startswith(start):
            return name, reader
    is_edf = head.startswith(b"0       ") and head[184:192].strip().isdigit() and b"\n" not in head[:HEAD]
    return ("EDF", _edf) if is_edf else None


def read(data: bytes) -> list[Channel] | bytes:
    """Return the channels, or bytes that are text."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("it is an old spreadsheet: save it as .xlsx or CSV")
    if not (found := reader_for(data[:HEAD])):
        return data
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            warnings.filterwarnings("error", ".*(EOF|[Ii]ncomplete|truncat)")
            return found[1](data)
    except (ImportError, TooLarge):
        raise
    except Exception as error:  # these libraries let through whatever their parsers raise
        raise ValueError(f"its {found[0]} data cannot be read ({error})") from None


def _library(name: str, extra: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ImportError(
            f"this file needs {name.split('.')[0]}: install bandpath with its [{extra}] extra"
        ) from None


def _check_size(size: int) -> None:
    if size > 2 * MAX_BYTES:
        raise TooLarge("it unpacks to over 2 GiB: split it")


def _columns(name: str, array: NDArray[Any], rate: float | None = None) -> list[Channel]:
    if array.dtype.names and array.ndim == 1:
        return [Channel(field, array[field], rate) for field in array.dtype.names]
    if array.ndim not in (1, 2) or not array.size or array.size > 4096 * len(array):
        raise ValueError(f"it must hold a row for each sample, and its shape is {array.shape}")
    parts = array.reshape(len(array), -1).T
    return [
        Channel(f"{name}_{i}" if name and len(parts) > 1 else name, part, rate)
        for i, part in enumerate(parts, 1)
    ]


def _npy(data: bytes) -> list[Channel]:
    return _columns("", np.load(io.BytesIO(data), allow_pickle=False))


def _wav(data: bytes) -> list[Channel]:
    from scipy.io import wavfile

    rate, values = wavfile.read(io.BytesIO(data))
    bits = struct.unpack_from(">H" if data[3:4] == b"X" else "<H", data, data.index(b"fmt ") + 22)[0]
    return _columns("", values >> 8 if bits == 24 else values, rate)  # SciPy moves 24 bits to the top of 32


def _edf(data: bytes) -> list[Channel]:
    edfio = _library("edfio", "edf")
    signals = (edfio.read_bdf if data[0] == 255 else edfio.read_edf)(data).signals
    return [Channel(signal.label, signal.data, signal.sampling_frequency) for signal in signals]


def _variables(arrays: dict[str, Any]) -> list[Channel]:
    """Take named arrays, whose longer side is time. A single number with a name such as fs is the rate."""
    numeric = {
        name: np.squeeze(array) for name, array in arrays.items() if np.asarray(array).dtype.kind in "biuf"
    }
    rates = [
        float(array)
        for name, array in numeric.items()
        if array.size == 1 and name.split(".")[-1].lower() in _RATE_NAMES
    ]
    signals = {name: array for name, array in numeric.items() if array.size > 1 and array.ndim <= 2}
    if not signals:
        raise ValueError("it holds no array of real numbers")
    rate = rates[0] if rates and 0 < rates[0] < np.inf else None
    return [
        part
        for name, array in signals.items()
        for part in _columns(name, array.T if len(array) < array.shape[-1] else array, rate)
    ]


def _mat(data: bytes) -> list[Channel]:
    from scipy.io import loadmat

    def leaves(tree: dict[str, Any], prefix: str) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, value in tree.items():
            if isinstance(value, dict):  # a struct
                found |= leaves(value, f"{prefix}{name}.")
            elif isinstance(value, np.ndarray | int | float):
                found[prefix + name] = value
        return found

    return _variables(leaves(loadmat(io.BytesIO(data), simplify_cells=True), ""))


def _mat_in_hdf5(data: bytes) -> list[Channel]:
    h5py = _library("h5py", "mat")
    found = {}

    def take(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and name[0] != "#" and item.attrs.get("MATLAB_class") != b"char":
            _check_size(item.nbytes)
            found[name.replace("/", ".")] = item[()]

    with h5py.File(io.BytesIO(data)) as file:
        file.visititems(take)
    return _variables(found)


def _parquet(data: bytes) -> list[Channel]:
    file = _library("pyarrow.parquet", "parquet").ParquetFile(io.BytesIO(data))
    _check_size(8 * file.metadata.num_rows * file.metadata.num_columns)
    table = file.read()
    columns = zip(table.column_names, table.columns, strict=True)
    return [
        Channel(name, column.to_numpy())
        for name, column in columns
        if name != "__index_level_0__" or "time" in str(column.type)
    ]


def _zipped(data: bytes) -> list[Channel] | bytes:
    entries = zipfile.ZipFile(io.BytesIO(data)).infolist()
    _check_size(sum(entry.file_size for entry in entries))
    if all(entry.filename.endswith(".npy") for entry in entries):
        return _variables(dict(np.load(io.BytesIO(data), allow_pickle=False)))
    if not any(entry.filename == "xl/workbook.xml" for entry in entries):
        raise ValueError("it is an archive, and neither .xlsx nor .npz: unpack it")
    book = _library("openpyxl", "xlsx").load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets = []
    for sheet in book.worksheets:
        sheet.reset_dimensions()
        text = io.StringIO()
        csv.writer(text, lineterminator="\n", delimiter="\t").writerows(sheet.iter_rows(values_only=True))
        sheets.append(text.getvalue())
    return max(sheets, key=lambda text: text.count("\n")).encode()  # the others hold notes
