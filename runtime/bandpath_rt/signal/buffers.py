"""Has the closer look at a buffer that is not simply an array of good numbers."""

from ..base import MAX_SAMPLE, NAN, REAL, reals

if False:
    from typing import Any

    from ..artifact import Signal
    from ..base import Reals


def mended(signal: "Signal", buffer: "Any") -> "Reals":
    """Return the values in one flat array, with NaN for each that is missing. Or refuse them all."""
    offsets = signal.offset
    axes = len(offsets)
    values = reals(0)
    reach = min(MAX_SAMPLE / abs(signal.scale), float("1e150" if REAL == "d" else "1e15"))
    for value in _flat(buffer, axes):
        try:
            number = NAN if value is None else float(value + 0)
        except OverflowError:
            number = NAN
        except TypeError:
            raise ValueError(f"sample {len(values) // axes} of the buffer holds {value!r}, not a number")
        if not abs(number - offsets[len(values) % axes]) <= reach:
            if not signal.missing:
                place = len(values) // axes
                raise ValueError(
                    f"sample {place} of the buffer is missing or out of range: {value}; "
                    "the setting `missing` can allow that"
                )
            number = NAN
        values.append(number)
    if len(values) % axes:
        raise ValueError(
            f"a buffer must hold whole samples of {axes} numbers, one for each axis, not {len(values)}"
        )
    return values


def _flat(buffer: "Any", axes: int) -> "Any":
    """Yield the numbers of a flat buffer, or of one with a row for each sample."""
    if hasattr(buffer, "to_numpy"):
        buffer = buffer.to_numpy()
    if hasattr(buffer, "tolist"):  # which gives None for what is masked
        buffer = buffer.tolist()
    if isinstance(buffer, (bytes, bytearray)):
        raise ValueError(
            f"a buffer is an array, not {type(buffer).__name__}, whose samples have no stated width. "
            "For 16 bits, make array('h', bytes(size)) once, and readinto that: it copies nothing. "
            "A memoryview of bytes means samples of 8 bits"
        )
    if isinstance(buffer, (str, int, float, dict)) or buffer is None:
        raise ValueError(f"a buffer is an array, a list or a memoryview, not {type(buffer).__name__}")
    rows = False
    for item in buffer if isinstance(buffer, (list, tuple)) else ():
        if item is not None:
            rows = _is_row(item)
            break
    for item in buffer:
        if not (rows or _is_row(item)):
            yield item
        elif item is None or (_is_row(item) and len(item) == axes):
            yield from (None,) * axes if item is None else item
        else:
            raise ValueError(f"a sample must have {axes} number(s), one for each axis, not {item}")


def _is_row(item: "Any") -> bool:
    try:
        return not isinstance(item, (int, float, str)) and len(item) >= 0
    except TypeError:
        return False
