"""Holds a committed artifact to its spec. Bytes are never compared: last bits differ between machines."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bandpath_rt import ArtifactError

from ..artifact.build import build, matrix_digest
from ..artifact.costs.bytes import ram_on
from ..artifact.running.reference import MOST_IN_A_SPEC, Spans, events_in
from ..artifact.spec.file import SpecFile, write_expected
from ..artifact.spec.settings import make_spec
from ..artifact.stored import Artifact, open_artifact
from ..common import files
from ..miqp.banded import read_matrix
from .api import scores


@dataclass(frozen=True)
class Finding:
    name: str  # fresh, ram, flash, accuracy, events or score
    ok: bool
    detail: str


def check(file: SpecFile, update: bool = False) -> list[Finding]:
    """With `update`, the artifact's events are first recorded as the expected ones."""
    if update and not file.checks.events and file.checks.expected is None:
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
    found = events_in(artifact, limits.recording, limits.reading)
    if limits.events:
        if update:
            files.refuse_overwriting(limits.events, limits.recording, file.output)
            write_events(limits.events, found)
        expected = _read_events(limits.events)
    elif limits.expected is not None:
        found = found[:MOST_IN_A_SPEC]
        if update:
            write_expected(file.path, found)
        expected = found if update else _as_spans(limits.expected, f"`expected` in {file.path}")
    else:
        fresh = open_artifact(build(matrix=file.matrix, **file.settings))
        expected = events_in(fresh, limits.recording, limits.reading)
    for ours, theirs in zip(found, expected, strict=False):
        if max(abs(ours[0] - theirs[0]), abs(ours[1] - theirs[1])) > limits.slack or ours[2:] != theirs[2:]:
            return Finding("events", False, f"found an event at {ours} where {theirs} is expected")
    return Finding("events", len(found) == len(expected), f"{len(found)} found, {len(expected)} expected")


def write_events(path: Path, spans: Spans) -> None:
    """Write JSON with an event a line, so that a change reads well in a diff."""
    files.write(path, "[\n" + ",\n".join(json.dumps(span) for span in spans) + "\n]\n")


def _read_events(path: Path) -> Spans:
    try:
        return _as_spans(json.loads(path.read_bytes()), str(path))
    except FileNotFoundError:
        raise ValueError(f"{path} does not exist: `bandpath check --update` writes it") from None
    except (json.JSONDecodeError, UnicodeError) as error:
        raise ValueError(f"{path} must be a JSON list of [start, end]: {error}") from None


def _as_spans(rows: Any, source: str) -> Spans:
    try:
        return [(int(start), int(end), *name) for start, end, *name in rows]
    except (ValueError, TypeError, OverflowError) as error:
        raise ValueError(f"{source} must be a JSON list of [start, end]: {error}") from None
