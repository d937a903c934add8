"""The weighted sum of features, in place of an envelope. A feature is a source, smoothed and read ahead."""

from ..base import NAN
from . import Stage

if False:
    from ..artifact import Features
    from . import Pairs, Values
    from .sources import Blocks


class FeatureSum(Stage):
    """An average is kept as its distance from its source, which is small: so it never stalls in rounding."""

    def __init__(self, features: "Features") -> None:
        self.terms = features.terms
        self.lead = max([term.ahead for term in features.terms])
        self.last: list[tuple[float, float]] = [(0, 0)] * len(features.sources)  # the latest that were known
        self.distances: list[float] = [0] * len(features.terms)
        self.seen = 0
        self.restart()

    def restart(self) -> None:
        # The sums of the blocks that wait for later ones.
        self.high: list[float] = []
        self.low: list[float] = []

    def process(self, values: "Blocks") -> "Pairs":
        highs, lows, distances = self.high, self.low, self.distances
        for known in values:
            before = pairs = self.last
            if known:
                self.last = pairs = known
                if self.seen < 1_000_000:
                    self.seen += 1
            newest = len(lows)
            highs.append(0 if known else NAN)
            lows.append(0)
            j = 0
            for term in self.terms:
                high, low = pairs[term.source]
                if term.span > 1:
                    distance = distances[j]
                    if known:
                        old_high, old_low = before[term.source]
                        distance += old_low - low
                        if high is not old_high:
                            distance += old_high - high
                        # An average is a plain mean until it has seen enough.
                        distance -= distance / self.seen if self.seen < term.span else distance * term.rate
                        distances[j] = distance
                    low += distance
                j += 1
                place = newest - term.ahead
                if place >= 0:
                    value = high + low if high else low
                    if value < term.low:
                        low = term.low
                    elif value > term.high:
                        low = term.high
                    elif high:
                        highs[place] += term.weight * high
                    lows[place] += term.weight * low
            if newest >= self.lead:
                yield highs.pop(0), lows.pop(0)

    def drain(self, values: "Blocks") -> "Pairs":
        """Past the end, the features stay as they are."""
        return self.process(None for _ in range(self.lead))


class Rectify(Stage):
    """A y below 0 becomes 0."""

    def process(self, values: "Values") -> "Values":
        for value in values:
            yield 0.0 if value < 0 else value
