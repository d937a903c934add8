"""Background that is made up, since nobody records all that a detector will meet.

Each kind takes its size and its pace from the user's clips.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.random import RandomState

from ..common.arrays import Floats
from ..common.units import is_sound

Maker = Callable[[int], Floats]  # gives so many samples


def makers_for(events: Sequence[Floats], rate: float | None, random: RandomState) -> list[Maker]:
    return Sound(events, rate, random).kinds if rate and is_sound(rate) else Motion(events, random).kinds


def between(random: RandomState, low: float, high: float) -> float:
    """Return a number whose logarithm is evenly distributed."""
    return float(low * (high / low) ** random.rand())


def stretched(values: Floats, factor: float) -> Floats:
    times = np.arange(0, len(values) - 0.5, 1 / factor)
    return np.column_stack([np.interp(times, np.arange(len(values)), channel) for channel in values.T])


class Motion:
    """What an accelerometer and its kin feel when they are carried about."""

    def __init__(self, events: Sequence[Floats], random: RandomState) -> None:
        self._random = random
        self._length = float(np.median([len(event) for event in events]))
        self._sizes = np.median([event.std(0) for event in events], 0)
        self._levels = np.array([event.mean(0) for event in events])
        self.kinds: list[Maker] = [self._rhythm, self._wandering, self._jolts, self._stillness]

    def _rhythm(self, count: int) -> Floats:
        """Walking, say: a few harmonics of a pace that drifts."""
        random = self._random
        pace = between(random, 0.4, 4) / self._length * (1 + 0.1 * self._smooth(count, 1, self._length))
        phase = 2 * np.pi * np.cumsum(pace, 0)
        harmonics = [
            random.randn(len(self._sizes)) / order * np.sin(order * phase + 7 * random.rand(len(self._sizes)))
            for order in range(1, 6)
        ]
        return self._placed(np.sum(harmonics, 0))

    def _wandering(self, count: int) -> Floats:
        width = self._length * between(self._random, 0.02, 0.3)
        return self._placed(self._smooth(count, len(self._sizes), width))

    def _jolts(self, count: int) -> Floats:
        """The same in bursts, with calm between."""
        width = self._length * between(self._random, 0.01, 0.2)
        bursts = np.maximum(self._smooth(count, 1, self._length * between(self._random, 0.1, 0.5)), 0)
        return self._placed(self._smooth(count, len(self._sizes), width) * (1.5 * bursts + 0.05))

    def _stillness(self, count: int) -> Floats:
        return self._placed(self._random.randn(count, len(self._sizes)) * between(self._random, 0.002, 0.1))

    def _smooth(self, count: int, axes: int, width: float) -> Floats:
        """Return noise of size 1 that changes over about so many samples."""
        from scipy.ndimage import gaussian_filter1d

        noise = gaussian_filter1d(self._random.randn(count, axes), width, axis=0, mode="wrap")
        return np.asarray(noise * max(2 * np.pi**0.5 * width, 1) ** 0.5)

    def _placed(self, movement: Floats) -> Floats:
        """Give it a size and a sensor's noise, with gravity as in a clip or in any direction."""
        random, axes = self._random, len(self._sizes)
        level = self._levels[random.randint(len(self._levels))]
        if random.rand() < 0.7:
            direction = random.randn(axes)
            size = max(np.linalg.norm(level), np.linalg.norm(self._sizes) * random.uniform(0, 1.5))
            level = direction * self._sizes * size / np.linalg.norm(direction * self._sizes)
        noise = between(random, 0.005, 0.2) * movement.std() * random.randn(*movement.shape)
        sizes = self._sizes * between(random, 1 / 6, 1.4) * 2 ** random.uniform(-0.7, 0.7, axes)
        return np.asarray(level + sizes * (movement + noise))


class Sound:
    """Voices that say nothing, and the noises of a house and a street."""

    def __init__(self, events: Sequence[Floats], rate: float, random: RandomState) -> None:
        self._random = random
        self._events = events
        self._rate = rate
        self._axes = events[0].shape[1]
        self.kinds: list[Maker] = [self._babble, self._babble, self._babble, self._noises, self._tones]

    def _babble(self, count: int) -> Floats:
        """Short pieces of the clips, forwards or backwards, that fade into one another."""
        random = self._random
        values = np.zeros((count, self._axes))
        at = 0
        while at < count:
            event = self._events[random.randint(len(self._events))]
            size = max(round(len(event) * random.uniform(0.2, 0.65)), 4)
            first = random.randint(max(len(event) - size, 0) + 1)
            piece = stretched(
                event[first : first + size][:: random.choice([-1, 1])], between(random, 0.75, 1.3)
            )
            edge = np.minimum(np.arange(len(piece)), np.arange(len(piece))[::-1]) / (0.01 * self._rate)
            piece = (piece - event.mean(0)) * np.minimum(edge, 1)[:, None] / (event.std() + 1e-9)
            values[at : at + len(piece)] += piece[: count - at] * between(random, 0.5, 1.5)
            at += max(round(0.9 * len(piece)), 1)
            if random.rand() < 0.05:  # a breath
                at += random.randint(len(event))
        return self._placed(values)

    def _noises(self, count: int) -> Floats:
        return self._placed(self._coloured(self._random.randn(count)) * self._envelope(count))

    def _tones(self, count: int) -> Floats:
        """A sawtooth whose pitch glides."""
        random = self._random
        knots = random.randn(2 + round(count / self._rate * between(random, 1, 10)), 1) * between(
            random, 0.02, 0.4
        )
        glide = np.interp(np.linspace(0, len(knots) - 1, count), np.arange(len(knots)), knots[:, 0])
        phase = np.cumsum(between(random, 80, 1500) * np.exp(glide) / self._rate)
        return self._placed(self._coloured(phase % 1 - 0.5) * self._envelope(count))

    def _coloured(self, values: Floats) -> Floats:
        """Pass them through a few resonances."""
        from scipy.signal import lfilter

        random = self._random
        for _ in range(random.randint(1, 4)):
            angle = 2 * np.pi * between(random, 100 / self._rate, 0.45)
            radius = 1 - min(angle * between(random, 0.05, 1), 0.8)
            values = lfilter([1, -random.rand()], [1, -2 * radius * np.cos(angle), radius**2], values)
        return np.asarray(values[:, None] / (values.std() + 1e-9) * np.ones(self._axes))

    def _envelope(self, count: int) -> Floats:
        """Steady, or bursts that rise quickly and die away."""
        random = self._random
        envelope = np.full(count, between(random, 0.003, 1))
        at = 0
        while at < count:
            length = self._rate * between(random, 0.02, 0.6)
            times = np.arange(min(count - at, round(4 * length))) / length
            rise = np.minimum(times / between(random, 0.01, 1), 1)
            envelope[at : at + len(times)] += (
                between(random, 0.3, 2) * rise * np.exp(-(times ** random.uniform(1, 3)))
            )
            at += 1 + round(length * between(random, 1, 8))
        return envelope[:, None]

    def _placed(self, sound: Floats) -> Floats:
        random = self._random
        event = self._events[random.randint(len(self._events))]
        hiss = between(random, 0.003, 0.1) * random.randn(*sound.shape)
        return np.asarray(event.mean(0) + event.std() * between(random, 0.2, 4) * (sound + hiss))
