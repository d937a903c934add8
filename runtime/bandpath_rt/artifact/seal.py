"""The checks that need no offset: identifier, length, CRC and version."""

from struct import unpack_from

from ..base import ON_BOARD, ArtifactError, shortage

IDENTIFIER = b"BPDG"
VERSION = 1
SEAL = 24  # where the version, the size and the CRC lie
HEADER = SEAL + 12


def _portable_crc32(data: "bytes | memoryview", crc: int = 0) -> int:
    # In two halves, because a 32-bit value would be a heap object on a board.
    high, low = ~(crc >> 16) & 0xFFFF, ~crc & 0xFFFF
    for byte in data:
        low ^= byte
        for _ in range(8):
            odd = low & 1
            high, low = high >> 1, low >> 1 | (high & 1) << 15
            if odd:
                high, low = high ^ 0xEDB8, low ^ 0x8320
    return (high ^ 0xFFFF) << 16 | low ^ 0xFFFF


def checksum(data: bytes | bytearray) -> int:
    """Return the CRC-32 of everything but the CRC itself."""
    try:
        from binascii import crc32
    except ImportError:  # small ports leave it out
        crc32 = _portable_crc32  # type: ignore[assignment]
    view = memoryview(data)
    return crc32(view[HEADER:], crc32(view[: HEADER - 4]))


def check_header(header: bytes, length: int) -> None:
    """Check the first bytes of a file of that length."""
    if not length:
        raise ArtifactError("the artifact is empty")
    if not IDENTIFIER.startswith(bytes(header[4:8])):
        raise ArtifactError("not a bandpath artifact: the identifier BPDG is missing")
    if length < HEADER:
        raise ArtifactError(f"the artifact is cut short: {length} bytes hold no whole header")
    size = unpack_from("<I", header, SEAL + 4)[0]
    if length != size:
        cause = "is cut short" if length < size else "has bytes after its end"
        raise ArtifactError(f"the artifact {cause}: its header says {size} bytes, not {length}")


def check_seal(data: bytes) -> None:
    """Check a whole artifact. The CRC comes first, so that damage never looks like a new version."""
    check_header(data, len(data))
    version, _, crc = unpack_from("<3I", data, SEAL)
    if crc != checksum(data):
        raise ArtifactError("the artifact is damaged: its CRC-32 does not match")
    if version > VERSION:
        raise ArtifactError(f"artifact format {version} is newer than {VERSION}: update bandpath_rt")
    if not version:
        raise ArtifactError("the artifact is invalid: there is no format version 0")


def read_file(path: str) -> bytes:
    """Read an artifact in one allocation, and refuse a foreign file before reading it all."""
    with open(path, "rb") as file:
        header = file.read(HEADER)
        length = file.seek(0, 2)
        check_header(header, length)
        file.seek(0)
        if not ON_BOARD:
            return file.read()
        try:
            data = bytearray(length)
        except MemoryError:
            raise shortage("the artifact", length)
        file.readinto(data)
        return data  # type: ignore[return-value]
