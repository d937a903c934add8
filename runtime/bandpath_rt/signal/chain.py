"""The front end that an artifact's Signal table describes."""

from ..base import borrow, const

if False:
    from collections.abc import Iterable, Iterator

    from ..base import Samples
    from ..interface import Blocks, Front
    from ..model import Signal

_HOLD = const(2)  # of the schema's Missing
_CHANGE = const(2)  # of its Envelope
_MEAN = const(3)


def make(signal: "Signal", mu: float, level: float, level_rest: float, missing: float = 0.0) -> "Front":
    """Offset, magnitude, envelope, slope, then level or baseline, and scale.

    `missing` is the y of a block with no good sample. With no mu there is no baseline.
    """
    nan, envelope, slope, hold = float("nan"), signal.envelope, signal.slope, signal.missing == _HOLD
    combine = signal.offset != (0,) and borrow("signal.axes", "make", signal)
    start = envelope and borrow("signal.change" if envelope == _CHANGE else "signal.average", "make", signal)
    gain = signal.scale if len(signal.offset) == 1 and envelope in (0, _MEAN) else abs(signal.scale)
    high, low = level / gain, level_rest if gain > 0 else -level_rest
    baseline = signal.baseline and mu and borrow("signal.baseline", "Baseline", signal, mu**0.5, gain)
    scaled = gain != 1
    blocks: Blocks | None = None
    last, before = nan, (nan, 0.0)  # the latest good sample, and the slope's latest input

    def held(values: "Iterable[float]") -> "Iterator[float]":
        nonlocal last
        for value in values:
            if value == value:
                last = value
            yield last

    def ys(samples: "Samples") -> "Iterator[float]":
        nonlocal before
        values = combine(samples) if combine else samples
        if hold:
            values = held(values)
        for coarse, fine in blocks(values) if blocks else ((value, 0) for value in values):
            if slope:
                coarse, fine, before = coarse - before[0], fine - before[1], (coarse, fine)
            if coarse != coarse:
                yield missing
            elif baseline:
                yield baseline.remove(coarse, fine)
            elif fine or low or scaled:
                yield (coarse - high + (fine - low)) * gain
            else:
                yield coarse - high

    def end(afresh: bool) -> "Iterable[float]":
        nonlocal blocks, last, before
        blocks, last, before = start() if start else None, nan, (nan, 0.0)
        if afresh and baseline:
            baseline.clear()
        return ()

    end(False)
    return ys, end, 0
