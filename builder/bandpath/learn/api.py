"""`tune` and `score`: the one entry, for Python and for the commands."""

import os
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial as bound
from pathlib import Path
from typing import Any

import numpy as np

from bandpath_rt.base import MAX_SAMPLE

from ..artifact.build import build
from ..artifact.running import reference
from ..artifact.running.expected import remembered, warn_of_mismatch
from ..artifact.spec.file import spec_text
from ..artifact.spec.settings import KEYS
from ..artifact.stored import Artifact, open_artifact
from ..common import files
from ..common.errors import integer, one_warning_of_each_kind, refuse_unknown, warn
from ..common.files import PathLike
from ..common.progress import tracked
from ..common.units import blocks_of
from ..data.inputs import READING, Classes, Inputs, Wanted, check_alike, read_inputs
from ..data.labels import Marks
from ..data.recording import Recording
from ..data.recording.feeding import resampled
from .budget import Budget, Settings
from .dataset import Dataset, Labelled
from .folds import grouped
from .marking import as_partial, dataset_of, dataset_to_score, has_open_edges
from .metrics import UNKNOWN, AnyScore, total
from .picture import plot_choices, plot_clips, plot_learned
from .pipeline import on_a_target, reach_of, tune_labelled, tune_unlabelled
from .proposal import Request
from .report import channel_names, figures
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
            check["recording"] = files.relative(check["recording"], Path(path).parent)
        text = spec_text(self.settings, check, ["Written by `bandpath tune`.", *self.reasons])
        return files.write_keeping(Path(path), text)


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
    """Choose settings for recordings: a file, a folder, an array with a row for each sample, or a list.

    Clips may also be a dict from each class to a list of arrays.
    The keywords are the options of `bandpath tune`. Any setting that is given stays as it is.
    """
    reading = {key: settings.pop(key) for key in READING if key in settings}
    pinned = {key: value for key, value in settings.items() if value is not None}
    refuse_unknown(pinned, KEYS)
    choice = integer("choice", choice, 1, 4)
    is_trigger = bool(pinned.get("trigger"))
    if pinned.get("states") and classes is None:
        classes = "all"
    for_no_labels = choice > 1 or event_length or quiet is not None or (false_alarms and classes is None)
    wanted = Wanted(
        reading, pinned.get("rate"), classes, is_trigger, bool(pinned.get("states")), not for_no_labels
    )
    inputs = read_inputs(recordings, labels, wanted)
    if classes is None and not is_trigger and inputs.marks and all(each.is_own for each in inputs.marks):
        classes = "all"  # whoever names two on the page means two
    notes = []
    if "states" not in pinned and not (is_trigger or partial) and _are_states(inputs, classes):
        notes.append("The labels last long and cover nearly everything, so they are states: see --states.")
        pinned["states"] = True
        wanted = replace(wanted, as_states=True)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they have been given
            inputs = (
                read_inputs(recordings, labels, wanted)
                if inputs.are_clips
                else replace(inputs, are_states=True)
            )
    if inputs.marks:
        _refuse({"--choice": choice > 1}, "cannot apply with labels")
        _refuse({"--event-length": event_length and not partial}, "cannot apply with labels and no --partial")
        _refuse({"--partial": partial and inputs.are_clips}, "cannot apply to clips")
    else:
        needing = {"--states": wanted.as_states, "--classes": classes is not None, "--trigger": is_trigger}
        _refuse(needing | {"--partial": partial}, "needs --labels")
        _refuse({"--quiet": quiet is not None and not false_alarms}, "needs --false-alarms")

    first = inputs.recordings[0]
    calm = Inputs([], [])
    if quiet is not None:
        alike = {"axes": first.values.shape[1], "usual": tuple(map(str, first.columns))}
        calm = read_inputs(quiet, None, Wanted(reading | alike, pinned.get("rate"), may_be_clips=False))
        calm = replace(
            calm,
            recordings=[replace(resampled(each, first.rate), rate=first.rate) for each in calm.recordings],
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
    if not inputs.marks:
        mark = 0 if false_alarms and quiet is None else UNKNOWN
        dataset = _with(_with(Dataset([]), inputs.recordings, mark), calm.recordings, 0)
        chosen, reasons, offer = on_a_target(tune_unlabelled, dataset, request)
        draw = bound(plot_choices, dataset=dataset, offer=offer, number=choice)
    else:
        dataset, background = dataset_of(inputs, classes, must_occur=True)
        if is_trigger and len(dataset.classes) == 1:
            dataset = replace(dataset, classes=())
        if not partial and has_open_edges(inputs, dataset):
            notes.append(
                "What lies right beside a mark counts as background, reviewed or not: see --partial."
            )
            partial = True
        if partial and dataset.events:
            dataset = as_partial(dataset, inputs, reach_of(dataset, request))
        if dataset.are_clips:
            dataset, of_folds = grouped(dataset, inputs.people)
            notes += of_folds
        dataset = _with(dataset, calm.recordings, 0)
        chosen, reasons, unseen = on_a_target(tune_labelled, dataset, request)
        reasons = [f"The label {name!r} is taken for background." for name in background] + notes + reasons
        draw = bound(plot_clips if dataset.are_clips else plot_learned, dataset=dataset)
        if inputs.testing:
            unseen = score(
                build(**chosen),
                inputs.testing,
                None,
                wanted.rate,
                None if dataset.classes else classes,
                **reading,
            )
            reasons.append(
                f"On {inputs.testing}, which it did not learn from, it has {figures(unseen, dataset.rate)}."
            )
    check = _check_table(inputs, reading, budget, chosen)
    return Tuning(chosen, reasons, unseen, _Origin(draw, inputs.files + calm.files, check))


def _are_states(inputs: Inputs, classes: Classes) -> bool:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the dataset that is used gives them
        return bool(inputs.marks) and dataset_of(inputs, classes, must_occur=True)[0].looks_like_states()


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
    if not first.columns or (path := os.fspath(inputs.files[0])) == "-":
        return check
    if not first.name.startswith(path):
        warn(f"TOML cannot hold the name {first.name}, which is not UTF-8: `bandpath check` will not use it")
        return check
    reading = {key: value for key, value in reading.items() if value}
    reading["column"] = first.columns if len(first.columns) > 1 else first.columns[0]
    if not os.path.isfile(path):  # a pipe cannot be read again
        return check
    artifact = open_artifact(build(**settings))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # they have been given
        # A detector that is ruined finds nothing, so a clip of background would not show that.
        clips = inputs.files[:-1]  # the last may be their labels
        for candidate in clips[:: len(clips) // 20 + 1] if inputs.are_clips and clips else [path]:
            if expected := reference.events_in(artifact, candidate, reading):
                path = os.fspath(candidate)
                break
    return check | {"recording": path, **reading, "expected": expected[: reference.MOST_IN_A_SPEC]}


def score(
    artifact: PathLike | bytes,
    recordings: Any,
    labels: Any = None,
    rate: float | None = None,
    classes: Classes = None,
    **options: Any,
) -> AnyScore:
    """Run an artifact's detector over recordings, and compare its events with the labels.

    The keywords are the options of `bandpath score`.
    """
    return total(scores(open_artifact(artifact), recordings, labels, rate, classes, **options)[1])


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
) -> tuple[Dataset, list[AnyScore]]:
    """Return what was read, and a score for each recording."""
    refuse_unknown(reading, READING)
    spec = artifact.spec
    if spec.classes and classes not in (None, "all"):
        raise ValueError("this artifact has classes of its own, and is scored on all of them")
    reading |= {"usual": spec.columns}
    wanted = Wanted(reading, rate, spec.classes or classes, bool(spec.trigger), spec.states)
    wanted = replace(wanted, is_scoring=True, known_rate=spec.rate, known_classes=spec.classes)
    inputs = read_inputs(recordings, labels, wanted)
    if not inputs.marks:
        warn("there are no labels, so all is background and each event a false alarm: see --labels")
        blank = [Marks(np.zeros(len(each.values), np.int32), [""]) for each in inputs.recordings]
        inputs = replace(inputs, marks=blank)
    with one_warning_of_each_kind():
        compared = inputs.recordings
        if inputs.are_clips:  # the range of one says little
            compared = [replace(compared[0], values=np.concatenate([each.values for each in compared]))]
        for recording in compared:
            if recording.columns:
                warn_of_mismatch(spec, recording)
    dataset = dataset_to_score(inputs, spec.classes, classes)
    if (partial or has_open_edges(inputs, dataset)) and dataset.events:
        dataset = as_partial(dataset, inputs, reach_of(dataset, Request({"trigger": spec.trigger})))
    items = tracked("scoring", dataset.items)
    return dataset, [score_of(artifact, replace(dataset, items=[item]), mu) for item in items]
