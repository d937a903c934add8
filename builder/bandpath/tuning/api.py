"""`tune` and `score`: the one entry, for Python and for the commands."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial as bound
from pathlib import Path
from typing import Any

import numpy as np

from bandpath_rt.base import MAX_SAMPLE

from .. import files
from ..artifact.build import build
from ..artifact.stored import Artifact, open_artifact
from ..errors import integer, refuse_unknown, warn
from ..expected import remembered, warn_of_mismatch
from ..files import PathLike
from ..inputs import READING, Classes, Inputs, check_alike, read_inputs
from ..problem.spec import KEYS
from ..problem.units import blocks_of
from ..progress import tracked
from ..recording import Recording
from ..specfile import spec_text
from .budget import Budget, Settings
from .dataset import Dataset, Labelled
from .marking import as_partial, dataset_of
from .metrics import UNKNOWN, AnyScore, total
from .picture import plot_choices, plot_learned
from .pipeline import reach_of, tune_labelled, tune_unlabelled
from .proposal import Request
from .report import channel_names
from .validate import score_of


@dataclass(frozen=True)
class _Origin:
    """What a tuning keeps for its picture and its spec."""

    draw: Callable[[PathLike, Artifact], None]
    files: list[PathLike]  # all that were read
    check: dict[str, Any]  # the spec's [check] table


@dataclass(frozen=True)
class Tuning:
    settings: dict[str, Any]  # for `bandpath.build`
    reasons: list[str]  # what was chosen, in plain words
    score: AnyScore | None  # by cross-validation, if there were labels
    _origin: _Origin = field(repr=False, compare=False)

    def plot(self, path: PathLike) -> None:
        """Draw the choices, or what was learned from the labels."""
        files.refuse_overwriting(path, *self._origin.files)
        self._origin.draw(path, open_artifact(build(**self.settings)))

    def save(self, path: PathLike) -> Path | None:
        """Write the spec. One that was there is kept, and its new path is returned."""
        files.refuse_overwriting(path, *self._origin.files)
        check = dict(self._origin.check)
        if "recording" in check:
            check["recording"] = Path(os.path.relpath(check["recording"], Path(path).parent)).as_posix()
        text = spec_text(self.settings, check, ["Written by `bandpath tune`.", *self.reasons])
        kept = files.keep_beside(Path(path), text)
        files.write(path, text)
        return kept


def tune(
    recordings: Any,
    labels: Any = None,
    *,
    max_delay: int | str | None = None,
    max_ram: int | str | None = None,
    max_instructions: int | None = None,
    event_length: int | str | None = None,
    classes: Classes = None,
    choice: int = 1,
    false_alarms: str | None = None,
    quiet: Any = None,
    partial: bool = False,
    **settings: Any,
) -> Tuning:
    """Choose settings for recordings: a file, an array with a row for each sample, or a list of either.

    The keywords are the options of `bandpath tune`. Any setting that is given stays as it is.
    """
    reading = {key: settings.pop(key) for key in READING if key in settings}
    pinned = {key: value for key, value in settings.items() if value is not None}
    refuse_unknown(pinned, KEYS)
    choice = integer("choice", choice, 1, 4)
    if labels is None:
        needing = {"--classes": classes is not None, "--trigger": pinned.get("trigger"), "--partial": partial}
        _refuse(needing, "needs --labels")
    else:
        _refuse({"--choice": choice > 1}, "cannot apply with --labels")
        _refuse(
            {"--event-length": event_length and not partial}, "cannot apply with --labels and no --partial"
        )
    _refuse({"--quiet": quiet is not None and labels is None and not false_alarms}, "needs --false-alarms")

    inputs = read_inputs(recordings, labels, reading, pinned.get("rate"), classes, "trigger" in pinned)
    first = inputs.recordings[0]
    calm = Inputs([], [])
    if quiet is not None:
        calm = read_inputs(
            quiet, None, reading | {"axes": first.values.shape[1]}, pinned.get("rate"), usual_rate=first.rate
        )
    check_alike(inputs.recordings + calm.recordings)
    pinned = _implied(inputs.recordings, calm.recordings) | pinned
    rate = pinned.get("rate")
    budget = Budget.of(max_delay, max_ram, max_instructions, false_alarms, rate)
    length = (
        integer("the event's length", blocks_of("the event's length", event_length, rate), 1, 10**8)
        if event_length
        else None
    )
    request = Request(pinned, budget, length, choice)

    unseen = None
    if labels is None:
        mark = 0 if false_alarms and quiet is None else UNKNOWN
        dataset = _with(_with(Dataset([]), inputs.recordings, mark), calm.recordings, 0)
        chosen, reasons, offer = tune_unlabelled(dataset, request)
        draw = bound(plot_choices, dataset=dataset, offer=offer, number=choice)
    else:
        dataset, background = dataset_of(inputs, classes, must_occur=True)
        if partial and dataset.events:
            dataset = as_partial(dataset, inputs, reach_of(dataset, request))
        dataset = _with(dataset, calm.recordings, 0)
        chosen, reasons, unseen = tune_labelled(dataset, request)
        reasons = [f"The label {name!r} is taken for background." for name in background] + reasons
        draw = bound(plot_learned, dataset=dataset)
    check = _check_table(inputs, reading, budget, chosen)
    return Tuning(chosen, reasons, unseen, _Origin(draw, inputs.files + calm.files, check))


def _refuse(options: Mapping[str, Any], reason: str) -> None:
    for name, is_given in options.items():
        if is_given:
            raise ValueError(f"{name} {reason}")


def _with(dataset: Dataset, recordings: list[Recording], mark: int) -> Dataset:
    """Add recordings whose samples all have one mark."""
    added = [
        Labelled(each, np.full(len(each.values), mark, np.int8), group)
        for group, each in enumerate(recordings, len(dataset.items))
    ]
    return replace(dataset, items=dataset.items + added)


def _implied(recordings: list[Recording], quiet: list[Recording]) -> Settings:
    """Return the settings that follow from the recordings alone."""
    settings = {"axes": recordings[0].values.shape[1], **remembered(recordings)}
    for recording in recordings + quiet:
        good = np.abs(recording.values) <= MAX_SAMPLE
        if not good.any(0).all():
            name = channel_names(recording)[int(np.argmin(good.any(0)))]
            raise ValueError(f"{recording.name}: {name} holds no number, so leave it out")
        if not good.all():
            settings["missing"] = "hold"
    return settings


def _check_table(inputs: Inputs, reading: Mapping[str, Any], budget: Budget, settings: Settings) -> Settings:
    """Return what lets `bandpath check` guard the spec: its RAM, and its events in the first recording."""
    check: Settings = {"detector_ram": budget.ram} if budget.ram and not settings.get("detector_only") else {}
    first = inputs.recordings[0]
    if not first.columns or os.fspath(inputs.files[0]) == "-":
        return check
    if first.name != os.fspath(inputs.files[0]):
        warn(f"TOML cannot hold the name {first.name}, which is not UTF-8: `bandpath check` will not use it")
        return check
    check |= {
        "recording": first.name,
        "column": first.columns if len(first.columns) > 1 else first.columns[0],
    }
    return check | {key: value for key, value in reading.items() if value and key != "column"}


def score(
    artifact: PathLike | bytes,
    recordings: Any,
    labels: Any,
    rate: float | None = None,
    classes: Classes = None,
    **options: Any,
) -> AnyScore:
    """Run an artifact's detector over recordings, and compare its events with the labels.

    The keywords are the options of `bandpath score`.
    """
    return total(scores(open_artifact(artifact), recordings, labels, rate, classes, **options))


def scores(
    artifact: Artifact,
    recordings: Any,
    labels: Any,
    rate: float | None = None,
    classes: Classes = None,
    *,
    partial: bool = False,
    mu: float | None = None,
    **reading: Any,
) -> list[AnyScore]:
    """Return a score for each recording."""
    refuse_unknown(reading, READING)
    spec = artifact.spec
    if spec.classes and classes not in (None, "all"):
        raise ValueError("this artifact has classes of its own, and is scored on all of them")
    classes = spec.classes or classes
    reading |= {"usual": spec.columns}
    inputs = read_inputs(recordings, labels, reading, rate, classes, bool(spec.trigger), spec.rate)
    if not inputs.marks:
        raise ValueError("a score needs labels")
    for recording in inputs.recordings:
        if recording.columns:
            warn_of_mismatch(spec, recording)
    dataset = dataset_of(inputs, classes)[0]
    if not spec.classes:  # then the chosen ones are all its events
        items = [replace(item, marks=np.minimum(item.marks, 1)) for item in dataset.items]
        dataset = Dataset(items)
    if partial and dataset.events:
        dataset = as_partial(dataset, inputs, reach_of(dataset, Request({"trigger": spec.trigger})))
    return [
        score_of(artifact, replace(dataset, items=[item]), mu) for item in tracked("scoring", dataset.items)
    ]
