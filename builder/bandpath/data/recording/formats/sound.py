"""WAV, FLAC and Ogg. Samples keep the size that a device would get: whole numbers, where a file has those."""

import io
import struct

from .content import Content, channels_of, check_size

_UNKNOWN = 0xFFFFFFFF  # the length that a writer to a pipe gives
_FULL_SCALE = {"PCM_S8": 2**7, "PCM_U8": 2**7, "PCM_24": 2**23, "PCM_32": 2**31, "FLOAT": 1, "DOUBLE": 1}


def read(data: bytes) -> Content:
    import soundfile

    data, notes = _mended(data) if data.startswith((b"RIFF", b"RF64")) else (data, [])
    with soundfile.SoundFile(io.BytesIO(data)) as file:
        check_size(8 * file.frames * file.channels)
        values = file.read(file.frames) * _FULL_SCALE.get(file.subtype, 2**15) + 128 * (
            file.subtype == "PCM_U8"
        )
        if not len(values):
            raise ValueError("it holds no sample")
        return Content(channels_of("", values, file.samplerate), notes=notes)


def _mended(data: bytes) -> tuple[bytes, list[str]]:
    """A logger that loses power leaves the lengths in a WAV's header as it last wrote them, often 0."""

    def size_at(place: int) -> int:
        return int(struct.unpack_from("<I", data, place + 4)[0])

    place = 12
    while data[place : place + 4] != b"data" and place + 8 <= len(data):
        place += 8 + size_at(place) + size_at(place) % 2
    if place + 8 > len(data):
        raise ValueError("it ends in its header")
    stated, there = size_at(place), data[place + 8 :]
    if data[12:16] == b"ds64":
        stated = struct.unpack_from("<Q", data, 28)[0]
    tail = there[stated + stated % 2 :]
    is_chunk = len(tail) >= 8 and tail[:3].isalnum() and size_at(len(data) - len(tail)) < len(tail)
    is_stale = tail.strip(b"\0") and not is_chunk and not tail.startswith((b"ID3", b"TAG"))
    if is_stale and data.startswith(b"RIFF") and (not stated or size_at(0) + 8 < len(data)):
        whole = (
            b"RIFF" + struct.pack("<I", len(data) - 8) + data[8 : place + 4] + struct.pack("<I", len(there))
        )
        return whole + there, [
            "it is longer than its header says, as when a logger is cut off: all of it was read"
        ]
    note = f"it is cut short: its header says {stated:,} bytes of samples, and {len(there):,} were read"
    return data, [note] if len(there) < stated != _UNKNOWN else []
