"""Writes the script that tests an artifact on a board, with the host's answers in it."""

import numpy as np

import bandpath_rt
from bandpath_rt import selftest

from ..artifact.stored import Artifact
from ..problem.banded import Floats

_LONGEST = 6000  # raw samples, so that a slow board is done in seconds


def selftest_code(artifact: Artifact, source: str) -> str:
    """Return a script that tests the artifact which the Python expression `source` gives."""
    model, lines = artifact.model, ["from bandpath_rt import selftest", ""]
    if model.min_lag >= 0:
        mu = 1.0 if model.mu is None else model.mu
        bursts, events = _telling_bursts(artifact, mu)
        lines.append(f"kernel = selftest.check_detector({source}, {mu!r}, {bursts!r}, {events!r})")
    else:
        lines[:0] = ["import bandpath_rt"]
        lines.append(f"kernel = bandpath_rt.load({source}).kernel")
    if not artifact.spec.detector_only:
        scales = [] if model.taps else _rounded(np.sqrt(artifact.matrix(model.window).rows[:, 0]).tolist())
        answers = _rounded(selftest.objectives(artifact.data, scales, model.paths))
        lines.append(f"selftest.check_windows({source}, {scales}, {answers})")
    return "\n".join([*lines, 'print("self-test passed with the", kernel, "kernel")\n'])


def burst_signal(artifact: Artifact, mu: float) -> Floats:
    """Return the raw samples of the detector's test."""
    parts = [list(buffer) for buffer in selftest.buffers(_telling_bursts(artifact, mu)[0])]
    return np.reshape(parts, (-1, artifact.spec.axes))


def _rounded(values: list[float]) -> list[float]:
    return [float(f"{value:.8g}") for value in values]


def _telling_bursts(artifact: Artifact, mu: float) -> tuple["selftest.Bursts", list[tuple[int, int]]]:
    """Find a size of burst that gives events, and whose events do not hang on rounding."""
    spec, signal = artifact.spec, artifact.model.signal
    rest = [float(offset) for offset in signal.offset]
    if spec.envelope != "change" and not spec.slope:
        rest[0] += signal.level / signal.scale
    length = max(2 * spec.min_run, 20) * signal.block
    unit = (abs(signal.level) * (spec.envelope == "change") + (mu or 1) ** 0.5) / signal.scale
    fallback = None
    for factor in (4, -4, 10, -10, *(10.0**power for power in (2, 3, 4, 5, 0, -1, -2, -3))):
        size = float(np.clip(factor * unit, -1e13, 1e13))
        bursts = rest, float(f"{size:.3g}"), length, min(9 * length, _LONGEST)
        events, *others = (
            selftest.spans(bandpath_rt.detector(artifact.data, mu=min(mu * change, 1e30)), bursts)
            for change in (1, 0.99, 1.01)
        )
        if all(other == events for other in others):
            if len(events) > 1:
                return bursts, events
            fallback = fallback or (bursts, events)
    return fallback or ((rest, 0.0, length, 0), [])
