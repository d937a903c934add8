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
    """Offset, magnitude and envelope, or features; then slope, level or baseline, and scale.

    `missing` is the y of a block with no good sample. With no mu there is no baseline.
    """
    nan, envelope, slope, features = float("nan"), signal.envelope, signal.slope, signal.features
    combine, hold, lead, rectify = None, False, 0, 0
    if features:
        _, _, terms, _, rectify = features
        rectify *= missing == missing  # calibration, which asks for NaN, needs both sides of the rest
        lead = max(ahead for _, _, _, _, ahead, _ in terms)
        start = borrow("signal.features", "make", signal, features, lead)
    else:
        combine, hold = (
            signal.offset != (0,) and borrow("signal.axes", "make", signal),
            signal.missing == _HOLD,
        )
        start = envelope and borrow(
            "signal.change" if envelope == _CHANGE else "signal.average", "make", signal
        )
    signed = features or (len(signal.offset) == 1 and envelope in (0, _MEAN))
    gain = signal.scale if signed else abs(signal.scale)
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
                continue
            if baseline:
                y = baseline.remove(coarse, fine)
            else:
                y = (coarse - high + (fine - low)) * gain if fine or low or scaled else coarse - high
            yield 0.0 if rectify and y < 0 else y

    def end(afresh: bool) -> "Iterable[float]":
        nonlocal blocks, last, before
        waiting = list(ys(None)) if blocks and lead else ()  # type: ignore[arg-type]
        blocks, last, before = start(afresh) if start else None, nan, (nan, 0.0)
        if afresh and baseline:
            baseline.clear()
        return waiting

    end(False)
    return ys, end, lead
