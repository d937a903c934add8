"""A source: chosen channels, filtered, and reduced to one number a block."""

from math import log

from ..base import const

if False:
    from collections.abc import Callable
    from typing import Any

    from ..base import Samples
    from ..model import Source

_RMS = const(2)  # of the schema's Measure, whose 0 is the mean
_LOG = const(3)
_DIFFERENCE = const(4)
# The places in a channel's state.
_ORIGIN = const(0)
_TOTAL = const(2)
_AXIS = const(3)


def make(
    offset: tuple[float, ...], scale: tuple[float, ...]
) -> "Callable[[Source], tuple[Callable[[Samples, int, int], None], Callable[[int], float]]]":
    axes = len(offset)

    def start(source: "Source") -> "tuple[Callable[[Samples, int, int], None], Callable[[int], float]]":
        mask, measure, floor, sections = source
        difference, measure = measure & _DIFFERENCE, measure & 3
        states: list[list[Any]] = []

        def take(samples: "Samples", at: int, end: int) -> None:
            """Filters count from the first sample, as if it had always been there."""
            for axis in () if states else range(axes):
                if mask >> axis & 1:
                    origin = samples[at + axis] if difference or sections else offset[axis]
                    lift = 0 if difference else origin - offset[axis]
                    for _, _, b2, _, a2 in sections:
                        lift *= b2 / a2
                    states.append([origin, lift, 0, axis, [[0, 0, section] for section in sections]])
            for state in states:
                origin, lift, total, i, filters = state
                i += at
                while i < end:
                    sample = samples[i]
                    value = sample - origin
                    if difference:
                        origin = sample
                    for memory in filters:
                        first, second, (b0, b1, b2, a1, a2) = memory
                        out = b0 * value + first
                        memory[0] = first + (second + b1 * value - a1 * out)
                        memory[1] = second + (b2 * value - a2 * out) if b2 else second - a2 * out
                        value = out
                    if lift:
                        value += lift
                    total += value * value if measure else value
                    i += axes
                state[_ORIGIN], state[_TOTAL] = origin, total

        def close(count: int) -> float:
            """Return the block's number, or NaN if a filter has overflowed."""
            value = 0.0
            for state in states:
                gain = scale[state[_AXIS]]
                value += (gain * gain if measure else gain) * state[_TOTAL] / count
                state[_TOTAL] = 0
            if not -1e30 < value < 1e30:
                states.clear()
                return float("nan")
            return log(value + floor + 1e-30) if measure == _LOG else value**0.5 if measure == _RMS else value

        return take, close

    return start
