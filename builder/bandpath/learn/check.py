"""Holds a committed artifact to its spec. Bytes are never compared: last bits differ between machines."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bandpath_rt import ArtifactError

from ..artifact.build import build, matrix_digest
from ..artifact.costs.bytes import ram_on
from ..artifact.running.detection import detect, run_detector
from ..artifact.running.expected import load_for
from ..artifact.spec.file import SpecFile
from ..artifact.spec.settings import make_spec
from ..artifact.stored import Artifact, open_artifact
from ..common import files
from ..miqp.banded import read_matrix
from .api import scores

Spans = list[tuple[Any, ...]]  # start, end, and with classes the name


@dataclass(frozen=True)
class Finding:
    name: str  # fresh, ram, flash, accuracy, events or score
    ok: bool
    detail: str


def check(file: SpecFile, update: bool = False) -> list[Finding]:
    """With `update`, the artifact's events are first recorded as the expected ones."""
    if update and not file.checks.events:
        raise ValueError('--update needs a file to write: add events = "events.json" to [check]')
    try:
        artifact = open_artifact(file.output)
    except (FileNotFoundError, ArtifactError) as error:
        problem = error if isinstance(error, ArtifactError) else "it does not exist"
        return [Finding("fresh", False, f"{file.output}: {problem}; run `bandpath build` on the spec")]
    spec = make_spec(file.settings, bool(file.matrix))
    limits = file.checks
    built = {**artifact.spec.settings(), "matrix": artifact.matrix_digest}
    wanted = {**spec.settings(), "matrix": file.matrix and matrix_digest(read_matrix(file.matrix))}
    changes = [
        f"{key} is {str(wanted.get(key, 'unset'))[:200]} in the spec "
        f"and {str(built.get(key, 'unset'))[:200]} in the artifact"
        for key in sorted(built.keys() | wanted.keys())
        if built.get(key) != wanted.get(key)
    ]
    findings = [
        Finding("fresh", not changes, "stale: " + "; ".join(changes) if changes else "built from this spec"),
        _within("ram", ram_on(artifact.target, artifact.model, True), limits.detector_ram)
        if limits.detector_ram
        else _within("ram", artifact.ram, spec.max_ram),
        _within("flash", artifact.flash, limits.max_flash),
        Finding(
            "accuracy",
            artifact.error <= limits.max_error,
            f"error {artifact.error:g}, {limits.max_error:g} allowed",
        ),
    ]
    if limits.recording and artifact.spec.axes == spec.axes:
        findings.append(_same_events(file, artifact, update and not changes))
    if limits.recording and limits.labels and artifact.spec.axes == spec.axes:
        _, (score,) = scores(
            artifact, limits.recording, limits.labels, None, limits.classes, **limits.reading
        )
        report = score.report()
        wanted_scores = ("sample", limits.min_sample_f1), ("event", limits.min_event_f1)
        if limits.min_sample_f1 and "sample_f1" not in report:
            raise ValueError("a trigger has no sample F1: use min_event_f1")
        pairs = [
            (name, report[f"{name}_f1"], least or 0)
            for name, least in wanted_scores
            if f"{name}_f1" in report
        ]
        detail = "; ".join(f"{name} F1 {found:.3f}, {least:g} needed" for name, found, least in pairs)
        findings.append(Finding("score", all(found >= least for _, found, least in pairs), detail))
    return findings


def _within(name: str, size: int, budget: int | None) -> Finding:
    allowed = f"{budget:,} allowed" if budget else "no budget"
    return Finding(name, not budget or size <= budget, f"{size:,} bytes, {allowed}")


def _same_events(file: SpecFile, artifact: Artifact, update: bool) -> Finding:
    limits = file.checks
    assert limits.recording
    recording = load_for(artifact.spec, limits.recording, **limits.reading)

    def spans(artifact: Artifact) -> Spans:
        """In preprocessed samples. They are the detector's, where the artifact allows one."""
        if not artifact.model.decider:
            return [event[:2] for event in detect(artifact, recording, artifact.mu(None)).events]
        block = artifact.spec.block
        return [
            (start // block, end // block, *name)
            for start, end, _, *name in run_detector(artifact, recording)[0]
        ]

    found = spans(artifact)
    if limits.events and update:
        files.refuse_overwriting(limits.events, limits.recording, file.output)
        write_events(limits.events, found)
    if limits.events:
        expected = _read_events(limits.events)
    else:
        expected = spans(open_artifact(build(matrix=file.matrix, **file.settings)))
    for ours, theirs in zip(found, expected, strict=False):
        if max(abs(ours[0] - theirs[0]), abs(ours[1] - theirs[1])) > limits.slack or ours[2:] != theirs[2:]:
            return Finding("events", False, f"found an event at {ours} where {theirs} is expected")
    return Finding("events", len(found) == len(expected), f"{len(found)} found, {len(expected)} expected")


def write_events(path: Path, spans: Spans) -> None:
    """Write JSON with an event a line, so that a change reads well in a diff."""
    files.write(path, "[\n" + ",\n".join(json.dumps(span) for span in spans) + "\n]\n")


def _read_events(path: Path) -> Spans:
    try:
        return [(int(start), int(end), *name) for start, end, *name in json.loads(path.read_bytes())]
    except FileNotFoundError:
        raise ValueError(f"{path} does not exist: `bandpath check --update` writes it") from None
    except (ValueError, TypeError, OverflowError) as error:
        raise ValueError(f"{path} must be a JSON list of [start, end]: {error}") from None
