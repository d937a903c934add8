"""Seeded signals that several tests use."""

import numpy as np

import bandpath
from bandpath.demo import RECORDING
from tests.support.settings import NAMES


def wandering(seed, n, count):
    random = np.random.default_rng(seed)
    steps = np.repeat(random.normal(0, 1, (n, count)), random.integers(1, 9, n), axis=0)[:n]
    return steps + random.normal(0, 0.4, (n, count))


def gestures(seed, n=9000):
    """A tone on one axis, a rise on the other, and a slower tone. They come in turn, and some touch."""
    random, i = np.random.default_rng(seed), np.arange(n)
    marks = np.array([0, 1, 0, 0, 2, 3, 0])[(i + random.integers(400)) // 80 % 7]
    shake = np.where(marks == 1, np.sin(2.5 * i), np.where(marks == 3, np.sin(0.4 * i), 0))
    raw = np.round(100 * np.c_[2 * shake, 2.0 * (marks == 2)] + random.normal(0, 40, (n, 2)) + [2000, -500])
    return raw, np.array(["rest", *NAMES])[marks]


SHAKING = (
    np.random.default_rng(0).integers(-3, 4, (1500, 3)) * np.repeat([1, 9, 1, 20, 1], 300)[:, None] + 2000
)

GYRO = bandpath.read_recording(RECORDING, "wx,wy,wz")

# The wrist at rest between two repetitions, drawn out, on either side of the exercise.
REST = np.resize(np.concatenate([GYRO[218:262], GYRO[218:262][::-1]]), (1400, 3))

MOTION = np.round(np.concatenate([REST, GYRO, REST]) * 100 + [0, 0, 1000]) * 16

TIME = np.arange(12_000) / 1000

BURSTS = TIME % 3 > 2.4

NOISE = np.random.default_rng(0).normal(size=(12_000, 3))

PULSES = np.arange(6000) % 600 >= 540
HISS = np.random.default_rng(0).normal(size=6000)

THREE = (NOISE * (1 + 3 * BURSTS[:, None]) + 2)[1500:6500]


def tones(seed, n=6000):
    """An event is a change of pitch on one axis, at the same loudness."""
    random, i = np.random.default_rng(seed), np.arange(n)
    truth = (i + random.integers(600)) % 600 > 440
    return random.normal(0, 0.5, (n, 2)) * [1, 100] + np.c_[
        np.sin(np.cumsum(np.where(truth, 1.2, 0.2))), 0 * i
    ], truth


def tremors(seed, n=8000):
    """Each onset begins a long, fading tremor, in noise whose size wanders."""
    random, i = np.random.default_rng(seed), np.arange(n)
    onsets = np.arange(500, n - 300, 700) + random.integers(0, 100)
    since = i - np.r_[-(10**6), onsets][np.searchsorted(onsets, i, "right")]
    size = (2 + np.sin(i / 900)) * (1 + 8 * np.exp(-since / 100))
    return np.round(20 * size * random.normal(size=n)), onsets


def job(name, seed=0, n=6000):
    """Return a recording, its labels as text, and the options of tune, for one of JOBS."""
    if name == "classes":
        return *gestures(seed, n), {"classes": "all", "rate": 100}
    if name == "trigger":
        raw, onsets = tremors(seed, n)
        return raw, np.where(np.isin(np.arange(n), onsets), "onset", ""), {"trigger": 20, "rate": 100}
    raw, truth = tones(seed, n)
    return raw, np.where(truth, "tone", ""), {"rate": 100}


JOBS = ("one class", "classes", "trigger")


def clip(name, seed, n=100):
    """A swing on two axes, whose order tells the class, between quiet margins. Any other name is noise."""
    random, time = np.random.default_rng([seed, len(name)]), np.arange(n) * 100 / n
    start, length = random.uniform(15, 25), random.uniform(45, 55)
    phase = np.clip((time - start) / length, 0, 1)
    first, second = (np.sin(2 * np.pi * np.clip(2 * phase - half, 0, 1)) for half in (0, 1))
    swing = {"circle": np.c_[first, second], "wave": np.c_[second, first]}.get(name, 0)
    return np.round(300 * swing + random.normal(0, 3, (n, 2)) + [1000, 0])
