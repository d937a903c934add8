"""WAV files, also those whose writer never came back to mend the header."""

import io
import struct

from ....common.errors import library
from .content import Content, channels_of

_PLAIN = (1, 3)  # integers and floats
_EXTENSIBLE = 0xFFFE
_UNKNOWN = 0xFFFFFFFF  # the length that a writer to a pipe gives, and RF64


def read(data: bytes) -> Content:
    order = ">" if data.startswith(b"RIFX") else "<"
    form, samples, notes = _chunks(data, order)
    codec, _, _, _, frame, bits = struct.unpack_from(order + "HHIIHH", form)
    if codec == _EXTENSIBLE:
        codec = struct.unpack_from(order + "I", form, 24)[0]
    if codec in _PLAIN:
        samples = samples[: len(samples) // frame * frame]
    if not samples:
        raise ValueError("it holds no sample")

    def chunk(name: bytes, body: bytes) -> bytes:
        return name + struct.pack(order + "I", len(body)) + body + bytes(len(body) % 2)

    body = b"WAVE" + chunk(b"fmt ", form) + chunk(b"data", samples)
    whole = io.BytesIO(chunk(b"RIFX" if order == ">" else b"RIFF", body))
    if codec in _PLAIN:
        from scipy.io import wavfile

        rate, values = wavfile.read(whole)
        values = values >> 8 if bits == 24 else values  # SciPy moves 24 bits to the top of 32
    else:
        values, rate = library("soundfile", "wav").read(whole, dtype="int16")
    return Content(channels_of("", values, rate), notes=notes)


def _chunks(data: bytes, order: str) -> tuple[bytes, bytes, list[str]]:
    """Return the format's description, the samples that are really there, and what to say of them."""

    def size_at(place: int) -> int:
        return int(struct.unpack_from(order + "I", data, place + 4)[0])

    chunks = {}
    place = 12
    while (name := data[place : place + 4]) != b"data" and place + 8 <= len(data):
        chunks[name] = data[place + 8 : place + 8 + size_at(place)]
        place += 8 + size_at(place) + size_at(place) % 2
    if place + 8 > len(data) or b"fmt " not in chunks:
        raise ValueError("it ends in its header")
    stated, start = size_at(place), place + 8
    if b"ds64" in chunks:
        stated = struct.unpack_from("<Q", chunks[b"ds64"], 8)[0]
    tail = data[start + stated + stated % 2 :]
    # A logger that loses power leaves the length as it last wrote it, which is often 0.
    is_chunk = len(tail) >= 8 and tail[:3].isalnum() and size_at(len(data) - len(tail)) < len(tail)
    is_stale = tail.strip(b"\0") and not is_chunk and not tail.startswith((b"ID3", b"TAG"))
    if is_stale and (not stated or size_at(0) + 8 < len(data)):
        note = "it is longer than its header says, as when a logger is cut off: all of it was read"
        return chunks[b"fmt "], data[start:], [note]
    is_cut = start + stated > len(data) and stated != _UNKNOWN
    note = (
        f"it is cut short: its header says {stated:,} bytes of samples, and {len(data) - start:,} were read"
    )
    return chunks[b"fmt "], data[start : start + stated], [note] if is_cut else []
