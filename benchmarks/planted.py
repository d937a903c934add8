"""`make bench-planted`: planted bursts in real noise, against a strong threshold and the l1 relaxation.

Each method tries its whole grid on one stretch of noise, and keeps the settings with the fewest wrong
samples. It is scored on another stretch, with other bursts.
"""

from functools import cache
from itertools import product

import numpy as np
from scipy import ndimage

import bandpath
import bandpath_rt
from bandpath.common.progress import tracked
from bandpath.demo import RECORDING
from bandpath.learn.metrics import runs_of
from bandpath_rt.signal.calibrate import level_and_noise
from benchmarks import table
from tools import shared_data
from tools.overlap import event_f1, support_f1

LENGTH = 12_000
CLIPS = (np.inf, 1.5, 2, 3, 5)
SHORTEST = (1, 5, 9)
LEVELS = np.geomspace(0.5, 5, 28)  # of sqrt(mu), of the threshold, and of the l1 weight
LAMS = (0.25, 1, 2, 5, 15)
CASES = [((peak, peak), spikes) for spikes in (False, True) for peak in (2, 3, 4.5, 6, 12)]
CASES += [((2, 30), False), ((2, 30), True)]


def noises():
    """Return {name: (noise to tune on, noise to score on)}, each scaled to sigma = 1."""
    if shared_data.DATA.is_dir():
        activity = shared_data.column("accel_chest_activity.csv", "activity")
        muscle = shared_data.column("emg_bursts_1000hz.csv", "emg_adc") - 2040
        envelope = [
            np.sqrt((part.reshape(-1, 10) ** 2).mean(1)) for part in (muscle[2500:15000], muscle[46000:63000])
        ]
        pairs = {
            "accelerometer": (activity[2000:4600], np.r_[activity[5100:6000], activity[8400:9250]]),
            "muscle": envelope,
        }
    else:
        print(
            "../shared/data is absent: the noise is from the demo's recording, and the figures will differ."
        )
        jitter = np.diff(bandpath.read_recording(RECORDING, "wx,wz"), axis=0)
        pairs = {"gyroscope": jitter.T}
    scaled = {}
    for name, pair in pairs.items():
        rests = [level_and_noise(part.tolist()) for part in pair]
        scaled[name] = [(part - level) / sigma for part, (level, sigma) in zip(pair, rests, strict=True)]
    return scaled


def planted(noise, peaks, spikes, seed):
    """Return y, and the true x: bursts of 10 to 40 samples, half of them flat and half arched."""
    random, x, at = np.random.default_rng(seed), np.zeros(LENGTH), 40
    while at < LENGTH - 80:
        length = random.integers(10, 41)
        shape = np.sin(np.pi * (np.arange(length) + 0.5) / length) ** random.choice([0, 0.5])
        x[at : at + length] = np.exp(random.uniform(*np.log(peaks))) * shape
        at += length + random.integers(30, 150)
    return x + np.resize(noise, LENGTH) + spikes * (random.random(LENGTH) < 0.005) * random.uniform(
        8, 30, LENGTH
    ), x


def long_enough(support, shortest):
    support = support.copy()
    for start, end in runs_of(support):
        support[start:end] = end - start >= shortest
    return support


@cache
def solver(lam, min_run):
    return bandpath_rt.load(bandpath.build(lam=lam, min_run=min_run), window=LENGTH)


def ours(y):
    for clip, lam, shortest, root in product(CLIPS, LAMS, SHORTEST, LEVELS):
        result = solver(lam, shortest).solve(np.clip(y, -clip, clip), root**2)
        yield np.array(result.z, bool), np.array(result.x)


def threshold(y):
    """Hysteresis on a centred average, with short events dropped."""
    for clip, width in product(CLIPS, (1, 3, 5, 7, 11)):
        smooth = ndimage.uniform_filter1d(np.clip(y, -clip, clip), width)
        for low in LEVELS:
            labels, count = ndimage.label(np.abs(smooth) > low)
            sizes = np.bincount(labels)
            for ratio in (1, 1.3, 1.7):
                peaked = np.bincount(labels, np.abs(smooth) > low * ratio, count + 1) > 0
                for shortest in SHORTEST:
                    support = (peaked & (sizes >= shortest))[labels]
                    yield support, smooth * support


def relaxation(y):
    """Minimise |y - x|^2 + lam |Dx|^2 + 2 t |x|_1 by coordinate descent, and drop short events."""
    for clip, lam in product(CLIPS, LAMS):
        clipped, padded = np.clip(y, -clip, clip), np.zeros(LENGTH + 2)
        x = padded[1:-1]
        for t in LEVELS[::-1]:
            for _ in range(2000):
                before = x.copy()
                for side in (0, 1):
                    pull = clipped[side::2] + lam * (padded[side:-2:2] + padded[side + 2 :: 2])
                    x[side::2] = (pull - np.clip(pull, -t, t)) / (1 + 2 * lam)
                if np.abs(x - before).max() < 1e-5:
                    break
            for shortest in SHORTEST:
                support = long_enough(x != 0, shortest)
                yield support, x * support


def score(method, tuning, scoring):
    best = np.argmin([(support != (tuning[1] != 0)).sum() for support, _ in method(tuning[0])])
    support, x = next(answer for place, answer in enumerate(method(scoring[0])) if place == best)
    truth = scoring[1] != 0
    error = np.linalg.norm(x - scoring[1]) / np.linalg.norm(scoring[1])
    return (support != truth).sum(), event_f1(support, truth), support_f1(support, truth), error


def main():
    rows, pairs = [], noises()
    for peaks, spikes in tracked("cases", CASES):
        scores = np.mean(
            [
                [
                    score(
                        method, *(planted(noise, peaks, spikes, 2 * seed + i) for i, noise in enumerate(pair))
                    )
                    for method in (ours, threshold, relaxation)
                ]
                for seed, pair in enumerate(pairs.values())
            ],
            0,
        )
        triples = [
            " / ".join(format(each, form) for each in column)
            for column, form in zip(scores.T, (".0f", ".2f", ".3f", ".2f"), strict=True)
        ]
        name = f"{peaks[0]:g}" if peaks[0] == peaks[1] else f"{peaks[0]} to {peaks[1]}"
        rows.append(
            [name, "0.5%" if spikes else "none", f"{scores[0, 0] / scores[1:, 0].min():.2f}", *triples]
        )
    header = [
        "peak, sigmas",
        "spikes",
        "ratio to the better rival",
        "wrong samples",
        "event F1",
        "support F1",
        "error of x",
    ]
    table(f"bandpath / threshold / l1, as means over {' and '.join(pairs)} noise", header, rows)


if __name__ == "__main__":
    main()
