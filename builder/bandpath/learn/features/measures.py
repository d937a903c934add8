"""The ways to listen to a recording that has no labels: a few measures, each at any scale."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from bandpath_rt.signal.chain import Chain

from ...artifact.spec.features import Feature
from ...artifact.spec.settings import make_spec
from ...common.arrays import Floats
from ..rounding import short
from . import front
from .table import scales

_DRIFTS = (8, 128)  # the blocks of a slow average that is taken off
_BASELINE = {"baseline": 32}  # which, unlike those, stands still during an event
_LONGEST_BASELINE = 50_000  # blocks, since it is worked out in Python
_ALIKE = 4  # axes whose sizes are within this factor are taken to have one unit


@dataclass(frozen=True)
class Measure:
    words: str  # what it listens for
    settings: dict[str, Any]  # a front end that gives the series, with no level taken off
    series: list[Floats]  # of each recording
    plainness: float = 1  # what its rank is multiplied by, so that the plainer of two equals wins
    rests: tuple[float, ...] = ()  # where it rests, if that is given

    @property
    def block(self) -> int:
        return int(self.settings.get("block", 1))

    def turned(self, words: str) -> "Measure":
        series = [-each for each in self.series]
        return Measure(words, self.settings | {"scale": -1.0}, series, 0.95 * self.plainness, self.rests)


class Listener:
    """Works the measures out in NumPy. A test holds them to the runtime's."""

    def __init__(self, recordings: list[Floats], names: list[str], known: list[Floats] | None = None) -> None:
        """The offsets and gains come from the `known` samples, or from all."""
        self._names = names
        self._offset, self._gains = scales(known or recordings)
        self._values = [front.filled(each) - self._offset for each in recordings]
        if max(self._gains) < _ALIKE * min(self._gains):
            self._gains = [1.0] * len(names)

    def measures(self, block: int) -> Iterator[Measure]:
        yield from self._sizes(block)
        for axis in range(len(self._names)):
            yield from self._levels(block, axis)

    def plain(self, block: int) -> list[Measure]:
        """Return those that need no features and no baseline."""
        return [each for each in self.measures(block) if not each.settings.keys() & {"features", "baseline"}]

    def _sizes(self, block: int) -> Iterator[Measure]:
        """How far all channels lie from their middle, and how quickly they change."""
        every = ", ".join(self._names)
        channels = tuple(range(1, len(self._names) + 1))
        size = Feature(channels=channels, measure="rms")
        if set(self._gains) == {1}:
            settings = {"offset": self._offset, "envelope": "rms", "block": block}
            yield Measure(f"large swings of {every}", settings, self._series(size, block))
        else:
            yield Measure(f"large swings of {every}", self._summing([size], block), self._series(size, block))
        if len(channels) > 1:
            change = Feature(channels=channels, measure="rms", difference=True)
            yield Measure(
                f"quick changes of {every}", self._summing([change], block), self._series(change, block)
            )
        else:
            steps = (np.abs(np.diff(each[:, 0], prepend=each[:1, 0])) for each in self._values)
            means = [each[: len(each) // block * block].reshape(-1, block).mean(1) for each in steps]
            yield Measure(f"quick changes of {every}", {"envelope": "change", "block": block}, means, 0.99)

    def _levels(self, block: int, axis: int) -> Iterator[Measure]:
        """One channel's level, as it is and against its own past, either way."""
        name = self._names[axis]
        mean = Feature(channels=(axis + 1,), measure="mean")
        means = self._series(mean, block)
        settings = self._summing([mean], block)
        if len(self._names) == 1:
            settings = {"offset": self._offset} | ({"envelope": "mean", "block": block} if block > 1 else {})
        share = len(self._names) ** -0.1  # one of many channels may stand out by chance
        level = Measure(f"a high level of {name}", settings, means, share)
        yield level
        yield level.turned(f"a low level of {name}")
        values = np.concatenate(means)
        if (values == np.median(values)).mean() > 0.75:  # a signal that stands exactly still has no drift
            return
        if len(self._names) == 1 and sum(map(len, means)) < _LONGEST_BASELINE:
            above = Measure(
                f"a rise of {name} above its baseline",
                settings | _BASELINE,
                _less_baseline(means),
                0.9,
                (0.0,),
            )
            yield above
            yield above.turned(f"a fall of {name} below its baseline")
        for blocks in _DRIFTS:
            past = Feature(channels=mean.channels, measure="mean", smooth=float(blocks), weight=-1.0)
            rises = [each - front.averaged(each, blocks) for each in means]
            rise = Measure(
                f"a rise of {name} above its recent level",
                self._summing([mean, past], block),
                rises,
                0.85 * share,
            )
            yield rise
            yield rise.turned(f"a fall of {name} below its recent level")

    def _summing(self, features: list[Feature], block: int) -> dict[str, Any]:
        gains = [short(gain) for gain in self._gains]
        described = [feature.settings() for feature in features]
        return {"offset": self._offset, "gains": gains, "block": block, "features": described}

    def _series(self, feature: Feature, block: int) -> list[Floats]:
        chosen = np.array(feature.channels) - 1
        gains = np.array(self._gains)[chosen]
        blocks = (
            front.channel_blocks(each[:, chosen] * gains, feature, block, None) for each in self._values
        )
        return [front.measured(each.sum(1), feature) for each in blocks]


def _less_baseline(means: list[Floats]) -> list[Floats]:
    """A baseline knows an event by mu. For these trials it goes by the steps between neighbours."""
    step = float(np.median(np.abs(np.diff(np.concatenate(means)))))
    signal = make_spec(_BASELINE).signal()
    return [np.fromiter(Chain(signal, (3 * step) ** 2, 0, 0).process(each.tolist()), float) for each in means]
