"""From a path or standard input to bytes, and from bytes to text."""

import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterable
from typing import BinaryIO

import ftfy

from ...common.errors import TooLarge
from ...common.files import PathLike

MAX_BYTES = 2**30


def standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise ValueError("it is closed")
    return sys.stdin.buffer


def read_bytes(path: PathLike) -> bytes:
    """Return the content of a file, or of standard input for "-", with any gzip undone."""
    if os.fspath(path) == "-":
        data = limited(_pieces(standard_input()))
    else:
        with open(path, "rb") as file:
            _check_size(os.fstat(file.fileno()).st_size)
            data = limited(_pieces(file))
    if data.startswith(b"\x1f\x8b"):
        try:
            data = limited(_pieces(gzip.GzipFile(fileobj=io.BytesIO(data))))
        except (OSError, EOFError, zlib.error) as error:
            raise ValueError(f"its gzip data is damaged or cut short ({error})") from None
    return data


def _pieces(file: BinaryIO | gzip.GzipFile) -> Iterable[bytes]:
    return iter(lambda: file.read(2**22), b"")


def limited(pieces: Iterable[bytes]) -> bytes:
    content = io.BytesIO()
    for piece in pieces:
        content.write(piece)
        _check_size(content.tell())
    return content.getvalue()


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TooLarge("it is over the limit of 1 GiB: split it, or pipe it to `bandpath stream`")


def text_of(data: bytes) -> str:
    """Zeros are dropped: loggers pad their files with them."""
    text = data.decode() if data.isascii() else ftfy.guess_bytes(data)[0]
    return text.replace("\0", "").lstrip("\ufeff")


def refuse_binary(text: str) -> None:
    head = text[: 2**16]
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", head)) > 4 + len(head) // 50:
        raise ValueError("it is not text, nor sound, EDF, .npy, .mat, .xlsx or Parquet")
