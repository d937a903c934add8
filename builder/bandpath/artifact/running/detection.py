"""A whole recording through the real runtime: by the detector, or by one solve that also gives x."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

import bandpath_rt
from bandpath_rt.artifact import Model
from bandpath_rt.base import MAX_SAMPLE, clip_limit
from bandpath_rt.checks import reserve
from bandpath_rt.detect.classifier import tracker_for
from bandpath_rt.kernels import choose_kernel
from bandpath_rt.opening import open_model
from bandpath_rt.signal.chain import Chain
from bandpath_rt.solver.solver import Solver
from bandpath_rt.tracker import Tracker

from ...common.arrays import Floats
from ...common.progress import bar
from ...data.recording import Recording
from ...miqp.exact import best_support
from ..spec.network import ODDS_A_Y, Y_ONE
from ..spec.settings import Spec
from ..stored import Artifact
from .optimum import best_chains, best_labels
from .padding import margin_for, padded

Event = tuple[Any, ...]  # start, end, peak, and with classes the name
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
    classes: tuple[
        str, ...
    ] = ()  # with these, z is a class counted from 1, and y is that class's or the best


def checked_samples(recording: Recording, spec: Spec) -> Floats:
    """Return the raw samples with NaN for each missing value, or name the first that the spec refuses."""
    raw = recording.values
    if raw.shape[1] != spec.axes:
        raise ValueError(f"the artifact takes {spec.axes} column(s), and {raw.shape[1]} were chosen")
    if len(raw) < spec.block:
        raise ValueError(f"{recording.name} has {len(raw)} samples, fewer than one block of {spec.block}")
    good = np.abs(raw - (spec.offset or 0)) <= min(MAX_SAMPLE / abs(spec.scale), 1e150)
    if good.all():
        return raw
    if spec.missing == "error":
        row = int(np.argmin(good.all(1)))
        sample = raw[row].tolist() if spec.axes > 1 else raw[row, 0]
        problem = f"the sample {sample} is missing or out of range; the setting `missing` can allow that"
        raise ValueError(f"{recording.place(row)} (sample {row}): {problem}")
    return np.where(good, raw, np.nan)


def _buffers(label: str, raw: Floats) -> Any:
    if len(raw) <= _CHUNK:
        yield raw
        return
    with bar(label, len(raw)) as progress:
        for first in range(0, len(raw), _CHUNK):
            yield raw[first : first + _CHUNK]
            progress.update(min(_CHUNK, len(raw) - first))


def run_detector(
    artifact: Artifact, recording: Recording, mu: float | None = None
) -> tuple[list[Event], int]:
    """Return the events that a device gives, in raw samples, and the number of unproven decisions."""
    detector = bandpath_rt.detector(artifact.data, mu=artifact.mu(mu))
    return events_from(detector, artifact.spec, recording), detector.unproven


def events_from(detector: Any, spec: Spec, recording: Recording) -> list[Event]:
    """At each break the detector skips. The events' places are the recording's rows."""
    events = []
    for skipped, stretch in enumerate(np.split(checked_samples(recording, spec), recording.breaks)):
        found = [event for buffer in _buffers("detecting", stretch) for event in detector.process(buffer)]
        found += detector.skip(1) if skipped < len(recording.breaks) else detector.flush()
        events += [(start - skipped, end - skipped, *rest) for start, end, *rest in found]
    return events


def events_in_file(detector: Any, artifact: Artifact, recording: Recording) -> list[Event]:
    """The same for a file that may be a clip."""
    wider, margin = with_margin(artifact, recording)
    if len(wider.values) < artifact.spec.block:
        return []
    return _within(events_from(detector, artifact.spec, wider), margin, len(recording.values))


def with_margin(artifact: Artifact, recording: Recording) -> tuple[Recording, int]:
    margin = margin_for(artifact, len(recording.values))
    if not margin:
        return recording, 0
    values = padded(checked_samples(recording, replace(artifact.spec, block=1)), margin)
    return replace(recording, values=values, lines=None, breaks=()), margin


def _within(events: list[Event], margin: int, count: int) -> list[Event]:
    return [
        (max(start - margin, 0), min(end - margin, count), *rest)
        for start, end, *rest in events
        if 0 <= (start + end) / 2 - margin < count
    ]


def preprocess(recording: Recording, spec: Spec, mu: float) -> tuple[Floats, Floats]:
    """Return y, and y before the clip. With classes, each has a column, or each of their parts."""
    y = _front_end(recording, spec, mu)
    if spec.parts:
        y = y[:, : len(spec.constants)] / Y_ONE
        return y, y
    limit = clip_limit(spec.clip, mu)
    return np.clip(y, 0 if spec.classes else -limit, limit), y


def _front_end(recording: Recording, spec: Spec, mu: float) -> Floats:
    raw = checked_samples(recording, spec)
    chain = Chain(spec.signal(), mu, spec.level, 0)
    if chain.is_idle() and not np.isnan(raw).any():
        return raw[:, 0]
    parts = _buffers("preprocessing", raw)
    kind = np.dtype((float, (len(spec.constants) + spec.outline,)) if spec.classes else float)
    pieces = [np.fromiter(chain.process(part.ravel().tolist()), kind) for part in parts]
    return np.concatenate([*pieces, np.fromiter(chain.drain(), kind)])


def detect(artifact: Artifact, recording: Recording, mu: float) -> Detection:
    wider, margin = with_margin(artifact, recording)
    found = _in_stretches(artifact, wider, mu)
    if not margin:
        return found
    first, count = margin // artifact.spec.block, max(len(recording.values) // artifact.spec.block, 1)
    own = slice(first, first + count)
    events = _within(found.events, first, count)
    return replace(found, y=found.y[own], x=found.x[own], z=found.z[own], events=events)


def _in_stretches(artifact: Artifact, recording: Recording, mu: float) -> Detection:
    """Each stretch between breaks is solved alone, from the block in which it begins."""
    block = artifact.spec.block
    solve = classified if artifact.spec.classes else _solved
    firsts = sorted(
        {0, *(-(-row // block) for row in recording.breaks)}
        - {len(recording.values) // block, -(-len(recording.values) // block)}
    )
    if len(firsts) < 2:
        return solve(artifact, recording, mu)
    raw = checked_samples(recording, artifact.spec)
    parts = [
        solve(artifact, replace(recording, values=each), mu)
        for each in np.split(raw, np.multiply(firsts[1:], block))
    ]
    return replace(
        parts[0],
        y=np.concatenate([part.y for part in parts]),
        x=np.concatenate([part.x for part in parts]),
        z=np.concatenate([part.z for part in parts]),
        events=[
            (start + first, end + first, *rest)
            for first, part in zip(firsts, parts, strict=True)
            for start, end, *rest in part.events
        ],
        objective=sum(part.objective for part in parts),
    )


def _solved(artifact: Artifact, recording: Recording, mu: float) -> Detection:
    y, unclipped = preprocess(recording, artifact.spec, mu)
    with bar("solving", len(y)) as progress:
        kernel = choose_kernel(None)
        model = open_model(artifact.data, kernel)
        reserve(model, len(y) if model.taps else None, model.paths)
        windows = kernel.windows(
            model, model.window, model.paths, lambda done: progress.update(done - progress.n)
        )
        solver = Solver(model, kernel.name, windows)
        result = solver.solve(y, mu)
    x, z, objective = np.asarray(result.x), np.asarray(result.z), result.objective
    if result.dropped:  # the exact method has no limit on its paths
        Q = artifact.matrix(len(y))
        z = best_support(Q, y, np.full(len(y), mu), artifact.spec.make_constraint()).astype(np.uint8)
        x = Q.solve(y, z)
        objective = float(y @ (y - x) + mu * np.count_nonzero(z))
    events = find_events(artifact.model, mu, x, z, unclipped)
    clip = artifact.spec.clip * mu**0.5
    return Detection(
        unclipped, x, z, events, objective, mu, clip, "exact" if result.dropped else solver.kernel
    )


def classified(artifact: Artifact, recording: Recording, mu: float) -> Detection:
    spec, model = artifact.spec, artifact.model
    assert model.signal.classes
    if spec.parts:
        rows = _front_end(recording, spec, mu).astype(int)
        unclipped = rows[:, : len(spec.constants)] / Y_ONE
        threshold, entry = (round(each * Y_ONE) / Y_ONE for each in (mu**0.5, spec.entry / ODDS_A_Y))
        z, objective = best_chains(threshold - unclipped.reshape(len(rows), -1, spec.parts), entry)
        x = own = np.where(z > 0, unclipped.max(1), 0)
    else:
        y, unclipped = preprocess(recording, spec, mu)
        _, diagonal, link, _ = model.rows
        z, x, objective = best_labels(y, diagonal, link, mu, spec.min_run)
        own = np.where(z > 0, unclipped[np.arange(len(z)), np.maximum(z, 1) - 1], 0)
    tracker: Any = tracker_for(model, model.signal.classes, 1, [])
    tracker.threshold = mu**0.5
    for place, _ in enumerate(tracker.watched(rows.tolist(), 0) if spec.outline else z):
        tracker.take([int(z[place])], [float(own[place])])
    tracker.restart(0)
    shown = np.where(z > 0, own, unclipped.max(1))
    return Detection(
        shown,
        x,
        z,
        tracker.events,
        objective,
        mu,
        0 if spec.parts else spec.clip * mu**0.5,
        "exact",
        spec.classes,
    )


def find_events(model: Model, mu: float, x: Floats, z: NDArray[Any], y: Floats) -> list[Event]:
    """Run the detector's tracker over a whole solution."""
    tracker = Tracker(model.signal, model.rules, 1, [])
    tracker.threshold = mu**0.5
    on = (z > 0) & (x * tracker.sign > 0) if tracker.sign else z > 0
    for first in range(0, len(z), 256):  # short pieces, since the tracker passes over one with nothing on
        tracker.take(on[first : first + 256].tolist(), y[first : first + 256].tolist())
    tracker.restart(0)
    return tracker.events


def refitted(artifact: Artifact, found: Detection) -> Floats:
    """Return the best x for the y before the clip, on the support that was chosen."""
    return artifact.matrix(len(found.y)).solve(found.y, found.z.astype(int))


def places(block: int, rate: float | None, **indices: int) -> dict[str, float]:
    """Return indices of blocks in raw samples too, and in seconds from the first sample."""
    samples = {f"{name}_sample": index * block for name, index in indices.items()}
    return samples | {
        f"{name}_seconds": float(f"{index * block / rate:.12g}") for name, index in indices.items() if rate
    }


def seconds_at(recording: Recording, row: int, is_end: bool = False) -> float:
    """Count from the first sample, through the gaps before a row. An end belongs to the row before it."""
    assert recording.rate
    return row / recording.rate + sum(recording.pauses[: bisect_right(recording.breaks, row - is_end)])


def unit_of(block: int) -> str:
    return "raw samples" if block == 1 else f"blocks of {block} raw samples"


def event_times(recording: Recording, block: int, event: Event) -> tuple[str, str] | None:
    """Return the times of an event's first and last raw sample, as the file writes them."""
    rows = event[0] * block, event[1] * block - 1
    if recording.times:
        return recording.times.text(rows[0]), recording.times.text(rows[1])
    if recording.rate:
        return f"{rows[0] / recording.rate:.10g}", f"{rows[1] / recording.rate:.10g}"
    return None
