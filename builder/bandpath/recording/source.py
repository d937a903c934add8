"""From a path or standard input to bytes, and from bytes to text."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterable
from typing import BinaryIO

from ..errors import TooLarge
from ..files import PathLike

MAX_BYTES = 2**30
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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


def encoding_of(data: bytes) -> str:
    """Name the encoding. Numbers read alike in all but UTF-16 and UTF-32; it matters for names."""
    head = data[: 2**16]
    if encoding := marked_encoding(head):
        return encoding
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", head.strip(b"\0"))) > 4 + len(head) // 50:
        raise ValueError("it is not text, nor WAV, EDF, .npy, .mat, .xlsx or Parquet")
    return guessed_encoding(head)


def marked_encoding(head: bytes) -> str | None:
    """Name an encoding that shows itself by a byte order mark, or by its zeros."""
    for mark, encoding in _BOMS:
        if head.startswith(mark):
            return encoding
    for encoding, high, low in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if high.count(0) > 0.6 * len(high) > 2 * low.count(0):
            return encoding
    return None


def guessed_encoding(head: bytes) -> str:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        # Accents come one or two at a time, and among numbers charset_normalizer takes "°C" for Big5.
        # It is only reliable for whole words in other scripts.
        if not re.search(rb"[\x80-\xff]{3}", head):
            return "cp1252"
        import charset_normalizer

        foreign = b"\n".join(line for line in head.splitlines() if not line.isascii())
        guess = charset_normalizer.from_bytes(
            foreign, cp_exclusion=["utf_16", "utf_16_be", "utf_16_le"]
        ).best()
        return guess.encoding if guess else "cp1252"
    return "utf-8"
