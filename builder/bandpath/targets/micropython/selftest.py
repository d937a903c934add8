"""Writes the script that tests an artifact on a board, with the host's answers in it."""

from collections.abc import Iterator

import numpy as np

import bandpath_rt
from bandpath_rt import selftest

from ...artifact.running.detection import Event
from ...artifact.stored import Artifact
from ...common.arrays import Floats
from ...common.errors import warn

# Raw samples. With the first, a slow board is done in seconds; long blocks or a long warm-up need more.
_LENGTHS = (6000, 25_000, 100_000, 400_000)


def selftest_code(artifact: Artifact, source: str, windows: bool = True) -> str:
    """Return a script that tests the artifact which the Python expression `source` gives."""
    model = artifact.model
    lines = ["import bandpath_rt", "from bandpath_rt import selftest", ""]
    if model.decider:
        mu = 1.0 if model.mu is None else model.mu
        bursts, events = _telling_bursts(artifact, mu)
        if not events:
            warn(
                "the self-test found no signal that gives an event, so it shows only that the detector loads"
            )
            lines.append('print("the detector was given no event to find")')
        detector = f"bandpath_rt.detector({source}, mu={mu!r})"
        lines.append(f"kernel = selftest.check_detector({detector}, {bursts!r}, {events!a})")
    if windows and not artifact.spec.detector_only:
        scales = [] if model.taps else _rounded(np.sqrt(artifact.matrix(model.window).rows[:, 0]).tolist())
        answers = _rounded(selftest.objectives(bandpath_rt.load(artifact.data, paths=model.paths), scales))
        kept = "" if model.decider else "kernel = "
        lines.append(f"{kept}selftest.check_windows(bandpath_rt.load({source}), {scales}, {answers})")
    return "\n".join([*lines, 'print("self-test passed with the", kernel, "kernel")\n'])


def burst_signal(artifact: Artifact, mu: float) -> Floats:
    """Return the raw samples of the detector's test."""
    parts = [list(buffer) for buffer in selftest.buffers(_telling_bursts(artifact, mu)[0])]
    return np.reshape(parts, (-1, artifact.spec.axes))


def _rounded(values: list[float]) -> list[float]:
    return [float(f"{value:.8g}") for value in values]


def _telling_bursts(artifact: Artifact, mu: float) -> tuple["selftest.Bursts", list[Event]]:
    """Find the shortest signal that gives events, and whose events do not hang on rounding."""
    block = artifact.model.signal.block
    length = max(2 * artifact.spec.min_run, 20) * block
    warm_up = artifact.model.signal.features.warm_up * block if artifact.model.signal.features else 0
    for longest in _LENGTHS:
        count = min(9 * length + warm_up, longest)
        if count < 2 * length:  # the first burst comes after one length of idle signal
            continue
        tried = list(_steady_bursts(artifact, mu, length, count))
        if tried and tried[-1][1]:
            return tried[-1]
        if count < longest:
            break
    return (_rest(artifact), 0.0, length, min(10 * block, _LENGTHS[0])), []


def _rest(artifact: Artifact) -> list[float]:
    signal = artifact.model.signal
    rest = [float(offset) for offset in signal.offset]
    if artifact.spec.envelope != "change" and not (signal.slope or signal.classes):
        rest[0] += signal.level / signal.scale
    return rest


def _steady_bursts(
    artifact: Artifact, mu: float, length: int, count: int
) -> Iterator[tuple["selftest.Bursts", list[Event]]]:
    """Yield sizes of burst that give events, until one gives as many as the signal has bursts, or two."""
    signal = artifact.model.signal
    least = abs(signal.level) if artifact.spec.envelope == "change" else 0
    unit = (least + (mu or 1) ** 0.5) / signal.scale
    if signal.features and signal.classes:  # the gains bring a usual signal to a size of 1
        unit = 1 / (max(map(abs, signal.features.gains)) or 1)
    for factor in (4, -4, 10, -10, *(10.0**power for power in (2, 3, 4, 5, 0, -1, -2, -3))):
        size = float(np.clip(factor * unit, -1e13, 1e13))
        bursts = _rest(artifact), float(f"{size:.3g}"), length, count
        raw = np.array([list(buffer) for buffer in selftest.buffers(bursts)]).ravel()
        events, *others = (_spans(artifact, min(mu * change, 1e30), raw) for change in (1, 0.99, 1.01))
        if events and all(other == events for other in others):
            yield bursts, events
            if len(events) > 1 or count < 5 * length:
                return


def _spans(artifact: Artifact, mu: float, raw: Floats) -> list[Event]:
    detector = bandpath_rt.detector(artifact.data, mu=mu)
    return [event[:2] + event[3:] for event in detector.process(raw) + detector.flush()]
