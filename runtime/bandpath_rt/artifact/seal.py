"""Reads an artifact, and makes the checks that need no offset: identifier, length, CRC and version.

Bytes 4 to 7 are the identifier. The version, the size and the CRC follow one another from byte 24.
"""

from struct import unpack_from

from ..base import ON_BOARD, ArtifactError

if False:
    from typing import Any

VERSION = 5


def read(artifact: "Any") -> bytes:
    """Return the bytes of an artifact, given as a path or as bytes, once its seal holds."""
    if isinstance(artifact, (bytes, bytearray, memoryview)):
        data: Any = artifact if ON_BOARD else bytes(artifact)
    else:
        data = _read(artifact)
    _header(data, len(data))
    version, _, crc = unpack_from("<III", data, 24)
    # The CRC comes first, so that damage never looks like a new version.
    if crc != checksum(data):
        raise ArtifactError("the artifact is damaged: its CRC-32 does not match")
    if version > VERSION:
        raise ArtifactError(
            f"the artifact's format version {version} is newer than {VERSION}: update bandpath_rt"
        )
    if not version:
        raise ArtifactError("the artifact is invalid: there is no format version 0")
    return data  # type: ignore[no-any-return]


def checksum(data: bytes | bytearray) -> int:
    """Return the CRC-32 of everything but the CRC itself."""
    try:
        from binascii import crc32
    except ImportError:  # small ports leave it out
        from .crc import crc32  # type: ignore[assignment]
    view = memoryview(data)
    return crc32(view[36:], crc32(view[:32]))


def _header(data: bytes, size: int) -> None:
    """Check the first bytes of a file of that size."""
    if not size:
        raise ArtifactError("the artifact is empty")
    if not b"BPDG".startswith(bytes(data[4:8])):
        raise ArtifactError("not a bandpath artifact: the identifier BPDG is missing")
    if size < 36:
        raise ArtifactError(f"the artifact is cut short: {size} bytes hold no whole header")
    stated = unpack_from("<III", data, 24)[1]
    if size != stated:
        raise _wrong_size(data, size, stated)


def _wrong_size(data: bytes, size: int, stated: int) -> ArtifactError:
    """data holds the file's first bytes. FlatBuffers lets other writers put the seal elsewhere."""
    try:
        root = unpack_from("<I", data)[0]
        seal = root + unpack_from("<H", data, root - unpack_from("<i", data, root)[0] + 6)[0]
    except Exception:  # MicroPython's struct has no error of its own
        seal = 24
    if seal != 24 and seal < size:
        return ArtifactError(
            f"the artifact is invalid: its seal is at byte {seal}, not 24, as flatc may put it. "
            "Use `bandpath build`"
        )
    cause = "is cut short" if size < stated else "has bytes after its end"
    return ArtifactError(f"the artifact {cause}: its header says {stated} bytes, and it has {size}")


def _read(path: "Any") -> bytes | bytearray:
    """Read a file in one allocation, and refuse a foreign one before reading it all."""
    if not isinstance(path, str) and not hasattr(path, "__fspath__"):
        raise TypeError(f"an artifact is a path or bytes, not {type(path).__name__}")
    try:
        file = open(path, "rb")  # noqa: SIM115
    except OSError as error:
        # FAT replaces a file by removing it and then renaming: power may fail in between. See update.py.
        try:
            file = open(f"{path}.new", "rb")  # noqa: SIM115
        except OSError:
            raise error
    with file:
        header = file.read(48)
        size = file.seek(0, 2)
        _header(header, size)
        file.seek(0)
        if not ON_BOARD:
            return file.read()
        try:
            data = bytearray(size)
        except MemoryError:
            from ..memory import shortage

            raise shortage("reading the artifact", size)
        file.readinto(data)
        return data
