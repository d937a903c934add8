"""Measures how a signal behaves while it is idle, and whether it is zero then."""

from dataclasses import dataclass

import numpy as np

from bandpath_rt.signal.calibrate import level_and_noise

from ...common.arrays import Floats

BLOCK = 20
FEWEST_SAMPLES = 5 * BLOCK
_QUIET_SHARE = 0.3
_MOST_BLOCKS = 10_000


@dataclass(frozen=True)
class Idle:
    level: float
    noise: float  # a standard deviation about the level, in the quietest blocks
    jitter: float  # the same, from the steps between neighbours alone
    wander: float  # how far the quiet blocks' own levels lie from the level
    swing: float  # the typical size about the level in the loudest blocks
    lean: float  # the share of that size that is to one side: 0 for an oscillation, 1 for a bump
    period: float  # of the oscillation in the loudest blocks, in samples

    @property
    def oscillates(self) -> bool:
        return self.swing > 3 * self.noise and self.lean < 0.5

    @property
    def drifts(self) -> bool:
        return self.wander > 2 * self.jitter


def blocks_of(y: Floats, size: int = BLOCK) -> Floats:
    """Return whole blocks with nothing missing, spread evenly over a long signal."""
    blocks: Floats = y[: len(y) // size * size].reshape(-1, size)
    blocks = blocks[:: len(blocks) // _MOST_BLOCKS + 1]
    return blocks[np.isfinite(blocks).all(1)]


def measure_idle(y: Floats, event: float | None = None) -> Idle:
    """`event` is a typical event's length. The gaps between may be no longer, and must hold whole blocks."""
    blocks = blocks_of(y, min(5 * max(int(event // 15), 1), BLOCK) if event else BLOCK)
    if blocks.size < FEWEST_SAMPLES:
        raise ValueError(
            f"tuning needs {FEWEST_SAMPLES} good samples after preprocessing, and there are fewer"
        )
    count = max(2, round(_QUIET_SHARE * len(blocks)))
    # The steadiest blocks show where the idle level is. The quietest are then those nearest to it.
    steady = blocks[np.argsort(blocks.std(1), kind="stable")[:count]]
    level = float(np.median(steady))
    quiet = blocks[np.argsort(((blocks - level) ** 2).mean(1), kind="stable")[:count]]
    level, noise = level_and_noise(quiet.ravel().tolist())
    # Picking the quietest understates the noise: measure it again on all blocks that are much like them.
    alike = blocks[np.sqrt(((blocks - level) ** 2).mean(1)) <= 2 * noise]
    if len(alike) > count:
        level, noise = level_and_noise(alike.ravel().tolist())
        quiet = alike
    # Noise that is alike from one sample to the next looks more like an event than its size suggests.
    noise = max(noise, np.sqrt(5) * level_and_noise(quiet.reshape(-1, 5).mean(1).tolist())[1])
    jitter = level_and_noise(np.diff(steady).ravel().tolist())[1] / np.sqrt(2)
    wander = float(np.quantile(np.abs(np.median(steady, 1) - level), 0.6))

    long = blocks_of(y, 3 * BLOCK) - level if len(blocks) * blocks.shape[1] >= 15 * BLOCK else blocks - level
    loud = (
        long[np.argsort(np.median(np.abs(long), 1))[-max(1, len(long) // 50) :]]
        if len(long)
        else quiet - level
    )
    swing = float(np.median(np.abs(loud)))
    lean = float(np.median(np.abs(loud.mean(1)) / np.maximum(np.abs(loud).mean(1), 1e-300)))
    crossings = (np.diff(np.sign(loud - loud.mean(1, keepdims=True))) != 0).mean()
    return Idle(level, noise, jitter, wander, swing, lean, 2 / max(crossings, 1 / loud.shape[1]))


def complaint(y: Floats, mu: float) -> str | None:
    """Say why a preprocessed signal is not zero while idle. None says that it is."""
    if blocks_of(y).size < FEWEST_SAMPLES:
        return None
    idle = measure_idle(y)
    threshold = np.sqrt(mu)
    if idle.drifts and idle.wander > threshold:
        return "the signal drifts while idle: it needs --baseline or --slope"
    if abs(idle.level) > max(threshold, 3 * idle.noise):
        return f"the signal idles at {idle.level:.4g}, and not at 0: take that off with --level or --offset"
    if idle.oscillates and idle.swing > threshold and idle.period < BLOCK:
        return "the signal is a raw oscillation, which falls apart into many events: it needs an --envelope"
    return None
