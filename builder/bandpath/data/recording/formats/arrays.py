"""Files of arrays: NumPy's, MATLAB's and Parquet."""

import io
import math
import re
import struct
from typing import Any

import numpy as np

from ....common.errors import library
from .content import Channel, Content, Refusal, channels_of, check_size

_RATE_NAME = re.compile(
    r"(fs|sr|sf|fsamp(le)?|s?rate|sfreq|samplesper(s|sec|second)|(samp(le|ling)?|smp|acq)(rate|fs|freq(uency)?))"
    r"(in)?(hz)?"
)


def npy(data: bytes) -> Content:
    """A logger that is cut off leaves fewer rows than the header says."""
    file = io.BytesIO(data)
    is_first_version = np.lib.format.read_magic(file) == (1, 0)
    read_header = (
        np.lib.format.read_array_header_1_0 if is_first_version else np.lib.format.read_array_header_2_0
    )
    shape, is_by_column, kind = read_header(file)
    width = math.prod(shape[1:])
    rows = (len(data) - file.tell()) // max(width * kind.itemsize, 1)
    if is_by_column or kind.hasobject or not (shape and 0 < rows < shape[0]):
        return Content(channels_of("", np.load(io.BytesIO(data), allow_pickle=False)))
    values = np.frombuffer(data, kind, rows * width, file.tell()).reshape(rows, *shape[1:])
    return Content(
        channels_of("", values), notes=[f"it is cut short: {rows:,} of its {shape[0]:,} rows were read"]
    )


def npz(data: bytes) -> Content:
    return _variables(dict(np.load(io.BytesIO(data), allow_pickle=False)))


def _variables(arrays: dict[str, Any]) -> Content:
    """Take named arrays, whose longer side is time. A single number with a name such as fs is the rate."""
    numeric = {
        name: np.squeeze(array) for name, array in arrays.items() if np.asarray(array).dtype.kind in "biuf"
    }
    rates = {
        name: float(array)
        for name, array in numeric.items()
        if array.size == 1 and _RATE_NAME.fullmatch(name.split(".")[-1].lower().replace("_", ""))
    }
    signals = {name: array for name, array in numeric.items() if array.size > 1 and array.ndim <= 2}
    if not signals:
        raise Refusal("it holds no array of real numbers")

    def rate_of(signal: str) -> float | None:
        """A struct's own rate comes first."""
        own = [name for name in rates if name.split(".")[:-1] == signal.split(".")[:-1]]
        return next((rates[name] for name in [*own, *rates] if 0 < rates[name] < np.inf), None)

    return Content(
        [
            channel
            for name, array in signals.items()
            for channel in channels_of(
                name, array.T if len(array) < array.shape[-1] else array, rate_of(name)
            )
        ]
    )


def is_old_mat(head: bytes) -> bool:
    """Version 4 has no signature. It starts with a matrix's type, its shape, and whether it is complex."""
    if len(head) < 16:
        return False
    for order, machine in (("<", 0), (">", 1000)):
        kind, rows, columns, is_complex = struct.unpack_from(order + "4i", head)
        if 0 <= kind - machine <= 52 and kind % 10 <= 2 and min(rows, columns) > 0 and is_complex in (0, 1):
            return True
    return False


def mat(data: bytes) -> Content:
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


def mat_in_hdf5(data: bytes) -> Content:
    h5py = library("h5py", "mat")
    found = {}

    def take(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and name[0] != "#" and item.attrs.get("MATLAB_class") != b"char":
            check_size(item.nbytes)
            found[name.replace("/", ".")] = item[()]

    with h5py.File(io.BytesIO(data)) as file:
        file.visititems(take)
    return _variables(found)


def parquet(data: bytes) -> Content:
    file = library("pyarrow.parquet", "parquet").ParquetFile(io.BytesIO(data))
    check_size(8 * file.metadata.num_rows * file.metadata.num_columns)
    table = file.read()
    columns = zip(table.column_names, table.columns, strict=True)
    return Content(
        [
            Channel(name, column.to_numpy())
            for name, column in columns
            if name != "__index_level_0__" or re.match("time|date|duration", str(column.type))
        ]
    )
