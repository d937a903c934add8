"""Says why an artifact's length is not the one that its header gives."""

from struct import unpack_from

from ..base import ArtifactError


def error(data: bytes, size: int, stated: int) -> ArtifactError:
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
