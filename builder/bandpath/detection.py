"""A whole recording through the real runtime: preprocessing, one solve, and events."""

from array import array
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

import bandpath_rt
from bandpath_rt.base import MAX_SAMPLE
from bandpath_rt.live.preprocess import Preprocessor
from bandpath_rt.live.tracker import Tracker

from .artifact.stored import Artifact
from .errors import warn
from .problem.banded import Floats
from .problem.spec import Spec
from .progress import bar
from .recording import Recording

Event = tuple[int, int, float]
_CHUNK = 2**16


@dataclass(frozen=True)
class Detection:
    """Indices count preprocessed samples. y is before the clip."""

    y: Floats
    x: Floats
    z: NDArray[np.uint8]
    events: list[Event]
    objective: float
    mu: float
    clip: float  # the limit of |y|, or 0
    kernel: str
    dropped: int


def preprocess(recording: Recording, spec: Spec, mu: float) -> tuple[Floats, Floats]:
    """Return y, and y before the clip."""
    raw = recording.values
    if raw.shape[1] != spec.axes:
        raise ValueError(f"the artifact takes {spec.axes} column(s), and {raw.shape[1]} were chosen")
    front = Preprocessor(spec.signal(), spec.level, mu)
    if front.idle and (np.abs(raw) <= MAX_SAMPLE).all():
        return raw[:, 0].copy(), raw[:, 0]
    y, unclipped = array("d"), array("d")
    with bar("preprocessing", len(raw)) as progress:
        for first in range(0, len(raw), _CHUNK):
            chunk = raw[first : first + _CHUNK]
            for row, sample in enumerate((chunk if spec.axes > 1 else chunk[:, 0]).tolist(), first):
                try:
                    value = front.push(sample)
                except ValueError as error:
                    raise ValueError(f"{recording.place(row)} (sample {row}): {error}") from None
                if value is not None:
                    y.append(value)
                    unclipped.append(front.unclipped)
            progress.update(len(chunk))
    if not y:
        raise ValueError(f"{recording.name} has {len(raw)} samples, fewer than one block of {spec.block}")
    return np.frombuffer(y), np.frombuffer(unclipped)


def detect(artifact: Artifact, recording: Recording, mu: float) -> Detection:
    y, unclipped = preprocess(recording, artifact.spec, mu)
    solver = bandpath_rt.load(artifact.data, window=len(y) if artifact.model.taps else None)
    with bar("solving", len(y)) as progress:
        solver._kernel.progress = lambda done: progress.update(done - progress.n)
        result = solver.solve(y, mu)
    if result.dropped:
        warn(f"{result.dropped:,} paths had no room, so the answer may not be optimal: lower k or lam")
    x, z = np.asarray(result.x), np.asarray(result.z)
    events = find_events(artifact.spec, mu, x, z, unclipped)
    clip = artifact.spec.clip * mu**0.5
    return Detection(unclipped, x, z, events, result.objective, mu, clip, solver.kernel, result.dropped)


def find_events(spec: Spec, mu: float, x: Floats, z: NDArray[Any], y: Floats) -> list[Event]:
    """Run the runtime's tracker over the samples that are on, and those soon enough after them to count."""
    tracker, events = Tracker(spec.signal(), mu), []
    every = np.arange(len(z))
    since_on = every - np.maximum.accumulate(np.where(z, every, -spec.join - 2))
    places = np.flatnonzero(since_on <= spec.join + 1)
    for first in range(0, len(places), _CHUNK):
        chunk = places[first : first + _CHUNK]
        for place, *sample in zip(
            *(part.tolist() for part in (chunk, x[chunk], z[chunk], y[chunk])), strict=True
        ):
            tracker.index = place
            if event := tracker.add(*sample):
                events.append(event)
    return events + list(filter(None, [tracker.close()]))


def event_times(recording: Recording, block: int, event: Event) -> tuple[str, str] | None:
    """Return the times of an event's first and last raw sample, as the file writes them."""
    rows = event[0] * block, event[1] * block - 1
    if recording.times:
        return recording.times.text(rows[0]), recording.times.text(rows[1])
    if recording.rate:
        return f"{rows[0] / recording.rate:.10g}", f"{rows[1] / recording.rate:.10g}"
    return None
