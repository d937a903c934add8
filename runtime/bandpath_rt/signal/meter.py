"""A source: chosen channels, filtered, and reduced to one number a block."""

from math import log

from ..base import const

if False:
    from ..artifact import Row, Source
    from ..base import Samples

_MEAN = const(0)  # of the schema's Measure
_RMS = const(2)
_LOG = const(3)
_DIFFERENCE = const(4)
_MOVE_EVERY = const(8)  # blocks


class Channel:
    """One axis of a source. Its numbers count from an origin, so they stay small. `lift` adds that back."""

    def __init__(self, source: "Source", axis: int, offset: float, sample: float) -> None:
        self.axis = axis
        self.origin = offset
        self.lift = self.total = 0.0
        self.memory = [[0.0, 0.0] for _ in source.sections]
        if source.measure & _DIFFERENCE:
            self.origin = sample
        elif source.sections:  # filters start as if the first sample had always been there
            self.origin = sample
            self.lift = sample - offset
            for _, _, b2, _, a2 in source.sections:
                self.lift *= b2 / a2

    def move(self, source: "Source", offset: float, sample: float) -> None:
        """Count from another sample. The memories lose what a steady input of the difference gives."""
        shift = sample - self.origin
        self.origin = sample
        self.lift = sample - offset
        for (b0, b1, b2, a1, a2), memory in zip(source.sections, self.memory):
            out = shift * (b2 / a2)
            memory[0] -= out - b0 * shift
            memory[1] -= a1 * out - b1 * shift
            self.lift *= b2 / a2
            shift = out


class Meter:
    """Measures a source, block by block: see sources.py."""

    def __init__(self, source: "Source", offset: "Row", gains: "Row") -> None:
        self.source = source
        self.axes = len(offset)
        self.offset = [value if value % 1 else int(value) for value in offset]
        self.gains = gains
        self.kind = source.measure & _LOG
        self.restart()

    def restart(self) -> None:
        self.channels: list[Channel] = []
        self.age = 0

    def take(self, samples: "Samples", first: int, stop: int, taken: int) -> None:
        source, axes = self.source, self.axes
        if not self.channels:
            self.channels = [
                Channel(source, axis, self.offset[axis], samples[first + axis])
                for axis in range(axes)
                if source.channels >> axis & 1
            ]
        difference = source.measure & _DIFFERENCE
        squared = source.measure & _LOG
        # The first sample may have been far off, and numbers that count from it would lose their last bits.
        if source.sections and not (taken or difference):
            self.age = (self.age + 1) % _MOVE_EVERY
            for channel in () if self.age else self.channels:
                channel.move(source, self.offset[channel.axis], samples[first + channel.axis])
        for channel in self.channels:
            i = first + channel.axis
            total = channel.total if taken else 0
            if source.sections:
                channel.total = self._filtered(channel, samples, i, stop, total)
                continue
            if not (taken or source.measure):  # a plain mean counts from its block's first sample
                channel.origin = samples[i]
                channel.lift = samples[i] - self.offset[channel.axis]
            origin = channel.origin
            while i < stop:
                value = samples[i] - origin
                if difference:
                    origin = samples[i]
                total += value * value if squared else value
                i += axes
            channel.origin, channel.total = origin, total

    def _filtered(self, channel: Channel, samples: "Samples", i: int, stop: int, total: float) -> float:
        """The same through a filter. Most have one section, so the last one's numbers are kept in locals."""
        source, axes = self.source, self.axes
        difference = source.measure & _DIFFERENCE
        squared = source.measure & _LOG
        origin, lift = channel.origin, channel.lift
        earlier = list(zip(source.sections[:-1], channel.memory)) if len(source.sections) > 1 else ()
        b0, b1, b2, a1, a2 = source.sections[-1]
        s1, s2 = last = channel.memory[-1]
        while i < stop:
            value = samples[i] - origin
            if difference:
                origin = samples[i]
            if earlier:
                for section, memory in earlier:
                    value = _step(section, memory, value)
            out = b0 * value + s1
            s1 += s2 + b1 * value - a1 * out
            s2 = s2 + (b2 * value - a2 * out) if b2 else s2 - a2 * out
            if squared:
                if lift:
                    out += lift
                out *= out
            total += out
            i += axes
        channel.origin = origin
        last[0], last[1] = s1, s2
        return total

    def measure(self, count: int) -> tuple[float, float] | None:
        measure = self.kind
        high: float = 0
        low: float = 0
        for channel in self.channels:
            gain = self.gains[channel.axis]
            if measure == _MEAN:
                high = high + gain * channel.lift if high else gain * channel.lift
            else:
                gain *= gain
            if channel.total:
                low = low + gain * channel.total / count if low else gain * channel.total / count
        if not -1e30 < (high + low if high else low) < 1e30:
            self.channels = []
            return None
        if measure == _LOG:
            return 0, log(low + self.source.floor + 1e-30)
        return high, low**0.5 if measure == _RMS else low


def _step(section: "Row", memory: list[float], value: float) -> float:
    b0, b1, b2, a1, a2 = section
    s1, s2 = memory
    out = b0 * value + s1
    memory[0] = s1 + (s2 + b1 * value - a1 * out)
    memory[1] = s2 + (b2 * value - a2 * out)
    return out
