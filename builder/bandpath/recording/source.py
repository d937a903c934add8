"""From a path or standard input to bytes, and from bytes to text."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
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


def read_bytes(path: PathLike) -> bytes:
    """Return the content of a file, or of standard input for "-", with any gzip undone."""
    if os.fspath(path) == "-":
        data = _limited(sys.stdin.buffer)
    else:
        with open(path, "rb") as file:
            _check_size(os.fstat(file.fileno()).st_size)
            data = _limited(file)
    if data.startswith(b"\x1f\x8b"):
        try:
            data = _limited(gzip.GzipFile(fileobj=io.BytesIO(data)))
        except (OSError, EOFError, zlib.error) as error:
            raise ValueError(f"its gzip data is damaged or cut short ({error})") from None
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError("it is a spreadsheet or an archive: save the table as CSV or .npy")
    return data


def _limited(file: BinaryIO | gzip.GzipFile) -> bytes:
    content = io.BytesIO()
    while piece := file.read(2**22):
        content.write(piece)
        _check_size(content.tell())
    return content.getvalue()


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TooLarge("it is over the limit of 1 GiB: split it, or pipe it to `bandpath stream`")


def encoding_of(data: bytes) -> str:
    """Name the encoding. Numbers read alike in all but UTF-16 and UTF-32; it matters for names."""
    for mark, encoding in _BOMS:
        if data.startswith(mark):
            return encoding
    head = data[: 2**16]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > 0.6 * len(high_bytes):
            return encoding
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", head.rstrip(b"\0"))) > 4 + len(head) // 50:
        raise ValueError("it is not text: give a text table or a .npy file")
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        # Accents come one or two at a time. Detection is only reliable for whole words in other scripts.
        if not re.search(rb"[\x80-\xff]{3}", head):
            return "cp1252"
        import charset_normalizer

        foreign = b"\n".join(line for line in head.splitlines() if not line.isascii())
        guess = charset_normalizer.from_bytes(
            foreign, cp_exclusion=["utf_16", "utf_16_be", "utf_16_le"]
        ).best()
        return guess.encoding if guess else "cp1252"
    return "utf-8"
