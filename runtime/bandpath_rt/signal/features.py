"""The weighted sum of features, in place of an envelope. A feature is a source, smoothed and read ahead."""

from ..base import NAN, const
from . import Stage
from .source import Meter

if False:
    from ..artifact import Features, Signal
    from ..base import Samples
    from . import Pairs, Values

_ZERO = const(1)  # of the schema's Missing


class FeatureSum(Stage):
    """An average is kept as its distance from its source, which is small: so it never stalls in rounding."""

    def __init__(self, signal: "Signal", features: "Features") -> None:
        offset = tuple([value if value % 1 else int(value) for value in signal.offset])
        self.signal = signal
        self.features = features
        self.lead = max([term.ahead for term in features.terms])
        self.meters = [Meter(source, offset, features.gains) for source in features.sources]
        self.distances: list[float] = [0] * len(features.terms)
        self.seen = 0
        self.restart()

    def restart(self) -> None:
        for meter in self.meters:
            meter.channels = []
        self.warm_up = self.features.warm_up
        self.left = self.signal.block
        self.taken = 0  # the samples that the meters have had of this block
        self.good = False  # whether any of them was not missing
        self.last: list[float] = []  # the latest good sample
        # The sums of the blocks that wait for later ones.
        self.high: list[float] = []
        self.low: list[float] = []

    def process(self, values: "Samples") -> "Pairs":
        axes, missing = len(self.signal.offset), self.signal.missing
        first, size = 0, len(values)
        while first < size:
            count = 1 if missing else min(self.left, (size - first) // axes)
            stop = first + count * axes
            if missing:
                self._take_or_repeat(values[first:stop])
            else:
                for meter in self.meters:
                    meter.take(values, first, stop, self.taken)
                self.taken += count
            first = stop
            self.left -= count
            if not self.left and self._add(self._end_block()):
                yield self.high.pop(0), self.low.pop(0)

    def drain(self, values: "Samples") -> "Pairs":
        """Past the end, the features stay as they are."""
        for _ in range(self.lead):
            if self._add(False):
                yield self.high.pop(0), self.low.pop(0)

    def _take_or_repeat(self, sample: "Samples") -> None:
        total = sum(sample)
        if total == total:
            self.last = list(sample)
            self.good = True
        if self.last:
            for meter in self.meters:
                meter.take(self.last, 0, len(sample), self.taken)
            self.taken += 1

    def _end_block(self) -> bool:
        """Move the averages on, and say whether the block has a sum."""
        taken, good = self.taken, self.good
        self.left = self.signal.block
        self.taken = 0
        self.good = False
        if not taken:
            return False
        pairs = [meter.measure(taken) for meter in self.meters]
        if self.warm_up:
            self.warm_up -= 1
            return False
        for _, low in pairs:
            if low != low:
                return False
        if self.signal.missing == _ZERO and not good:
            return False
        self._average(pairs)
        return True

    def _average(self, pairs: list[tuple[float, float]]) -> None:
        meters, distances = self.meters, self.distances
        if self.seen < 1_000_000:
            self.seen += 1
        early = 1 / self.seen  # an average is a plain mean until it has seen enough
        j = 0
        for term in self.features.terms:
            rate = term.rate
            if rate != 1:
                meter = meters[term.source]
                high, low = pairs[term.source]
                distance = distances[j] + (meter.low - low)
                if high != meter.high:
                    distance += meter.high - high
                distances[j] = distance - distance * (rate if rate > early else early)
            j += 1
        j = 0
        for meter in meters:
            meter.high, meter.low = pairs[j]
            j += 1

    def _add(self, known: bool) -> bool:
        """Give each feature to the block that waits for it, and say whether the oldest is complete."""
        meters, distances, highs, lows = self.meters, self.distances, self.high, self.low
        highs.append(0 if known else NAN)
        lows.append(0)
        newest = len(lows) - 1
        j = 0
        for term in self.features.terms:
            place = newest - term.ahead
            if place >= 0:
                meter = meters[term.source]
                high = meter.high
                low = meter.low + distances[j] if distances[j] else meter.low
                value = high + low if high else low
                if value < term.low:
                    low = term.low
                elif value > term.high:
                    low = term.high
                elif high:
                    highs[place] += term.weight * high
                lows[place] += term.weight * low
            j += 1
        return newest >= self.lead


class Rectify(Stage):
    """A y below 0 becomes 0."""

    def process(self, values: "Values") -> "Values":
        for value in values:
            yield 0.0 if value < 0 else value
