"""Compares an artifact, run through the real runtime, with the exact solver."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

import bandpath_rt

from ...common.arrays import Floats
from ...common.progress import tracked
from ...data.recording import Recording
from ...miqp.exact import best_support
from ..lag import board_detector
from ..stored import Artifact
from .detection import classified, find_events, preprocess

_LONGEST = 400  # a filter's hard cases do not need longer windows, and the exact solver is slow
_LONGEST_SIGNAL = 2000


@dataclass(frozen=True)
class Verdict:
    windows: int
    optimal: int  # within 0.001 mu
    worst_gap: float  # relative to the optimum
    dropped: int  # windows in which paths had no room


def verify(artifact: Artifact, windows: list[Floats], mu: float) -> Verdict:
    """Solve with as many paths as a board has room for."""
    solver = bandpath_rt.load(artifact.data, paths=artifact.model.paths)
    rules = artifact.spec.make_constraint()
    optimal, worst, dropped = 0, 0.0, 0
    for y in tracked("verifying", windows):
        Q = artifact.matrix(len(y))
        result = solver.solve(y, mu)
        z = best_support(Q, y, np.full(len(y), mu), rules)
        values = []
        for x, on in ((np.array(result.x), sum(result.z)), (Q.solve(y, z), z.sum())):
            values.append((y - x) @ (y - x) + x @ (Q.sparse() @ x - x) + mu * on)
        # A wrong objective counts as a gap, just as a worse x does.
        gap = max(values[0] - values[1], abs(result.objective - values[0]))
        optimal += gap <= 1e-3 * mu + 1e-12 * (y @ y)
        worst = max(worst, gap / (max(abs(values[1]), mu, 1e-9 * (y @ y)) or 1))
        dropped += result.dropped > 0
    return Verdict(len(windows), int(optimal), float(worst), dropped)


@dataclass(frozen=True)
class DetectorVerdict:
    events: int  # of the whole signal's optimum
    matched: int  # those that the detector gave exactly
    wrong: int  # those missed or added, that neither a near tie nor an unproven decision explains
    unproven: int


def verify_detector(artifact: Artifact, raw: Floats, mu: float, max_gap: float) -> DetectorVerdict:
    """Run the detector with a board's paths, and solve the same signal whole with the exact solver."""
    spec = artifact.spec
    raw = raw[: _LONGEST_SIGNAL * spec.block]
    y, unclipped = preprocess(Recording("the signal", raw, []), spec, mu)
    Q = artifact.matrix(len(y))

    def optimum(cost: float) -> set[tuple[Any, ...]]:
        if spec.classes:
            events = classified(artifact, Recording("the signal", raw, []), cost).events
            return {(start * spec.block, end * spec.block, name) for start, end, _, name in events}
        z = best_support(Q, y, np.full(len(y), cost), spec.make_constraint())
        events = find_events(artifact.model, mu, Q.solve(y, z), z, unclipped)
        return {(start * spec.block, end * spec.block) for start, end, _ in events}

    detector = board_detector(artifact.data, mu)
    found, best = {event[:2] + event[3:] for event in detector.process(raw) + detector.flush()}, optimum(mu)
    wrong = set() if detector.unproven else found ^ best
    if wrong:  # an event that comes or goes with a slight change of mu is a near tie
        change = 1 + min(100 * max_gap, 1)
        wrong -= (best ^ optimum(mu * change)) | (best ^ optimum(mu / change))
    return DetectorVerdict(len(best), len(best & found), len(wrong), detector.unproven)


def window_length(artifact: Artifact) -> int:
    return min(artifact.model.window, _LONGEST) if artifact.model.taps else artifact.model.window


def recorded_windows(artifact: Artifact, y: Floats, count: int) -> list[Floats]:
    """Return up to `count` windows, spread evenly over a signal."""
    n = window_length(artifact)
    starts = np.linspace(0, max(len(y) - n, 0), min(count, -(-len(y) // n)))
    return [y[start : start + n] for start in starts.astype(int)]


def hard_windows(artifact: Artifact, mu: float, count: int) -> list[Floats]:
    """Return seeded windows on which many supports are nearly as good as the best."""
    n = window_length(artifact)
    unit = np.sqrt(mu or 1) * (1 if artifact.model.taps else np.sqrt(artifact.matrix(n).rows[:, 0]))
    shapes = _shapes(n, np.random.RandomState(1))
    return [unit * next(shapes) for _ in range(count)]


def _shapes(n: int, random: np.random.RandomState) -> Iterator[Floats]:
    while True:
        yield 2.5 * random.randn(n)
        yield 1.05 + 0.5 * random.randn(n)
        yield np.repeat(random.choice([0, 0, 1.2, -2, 5], n // 8 + 1), 8)[:n] + 0.5 * random.randn(n)
        yield random.randn(n) + 3000 * (np.arange(n) == random.randint(n))
        yield 2 * np.sin(np.arange(n) * random.uniform(0.05, 1)) + 0.5 * random.randn(n)
