"""The events that an artifact finds in a reference recording, which `tune` notes and `check` compares."""

from collections.abc import Mapping
from typing import Any

import bandpath_rt

from ...common.files import PathLike
from ..stored import Artifact
from .detection import detect, events_in_file
from .expected import load_for

Spans = list[tuple[Any, ...]]  # start, end, and with classes the name
MOST_IN_A_SPEC = 2000


def events_in(artifact: Artifact, path: PathLike, reading: Mapping[str, Any]) -> Spans:
    """In preprocessed samples. They are the detector's, where the artifact allows one."""
    recording = load_for(artifact.spec, path, **reading)
    if not artifact.model.decider:
        return [event[:2] for event in detect(artifact, recording, artifact.mu(None)).events]
    block = artifact.spec.block
    events = events_in_file(bandpath_rt.detector(artifact.data, mu=artifact.mu(None)), artifact, recording)
    return [(start // block, end // block, *name) for start, end, _, *name in events]
