"""What single precision rounds away from a large offset or level, worked out in whole numbers."""

from struct import unpack_from

if False:
    from . import Signal

_UNIT = 1 << 20


def add_rests(signal: "Signal", data: bytes, offsets: int, level: int, scale: int) -> None:
    """The last three are where the doubles lie in the data, or 0 for one that is absent."""
    if offsets:
        rests = tuple(_rest(data, offsets + 8 * i, 0, value) for i, value in enumerate(signal.offset))
        signal.offset_rest = rests if any(rests) else ()
    signal.level_rest = _rest(data, level, scale, signal.level / abs(signal.scale))


def _rest(data: bytes, top: int, bottom: int, rounded: float) -> float:
    """Return the double at `top` over the size of the one at `bottom`, less that ratio as it was rounded."""
    if not 65536 < abs(rounded) < 1e30:
        return 0
    digits, exponent = _parts(data, top)
    divisor, shift = _parts(data, bottom) if bottom else (1, 0)
    exact = (digits * _UNIT << max(exponent - shift, 0)) // (divisor << max(shift - exponent, 0))
    return ((exact if rounded > 0 else -exact) - int(rounded * _UNIT)) / _UNIT


def _parts(data: bytes, at: int) -> tuple[int, int]:
    """Return m and e of a double whose size is m * 2^e."""
    low, high = unpack_from("<II", data, at)
    return (high & 0xFFFFF | 0x100000) << 32 | low, (high >> 20 & 0x7FF) - 1075
