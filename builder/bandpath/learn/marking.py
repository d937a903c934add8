"""From the names in the labels to a dataset's marks: a class, background, or unknown."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from ..artifact.spec.limits import MAX_CLASSES
from ..common.errors import listing, warn
from ..data.inputs import Classes, Inputs, means_all, names_in
from ..data.labels import UNSEEN, Marks, name_of, spelling_of
from ..data.recording import cells
from .dataset import Dataset, Labelled, near
from .metrics import UNKNOWN, runs_of

_FEWEST_CLIPS = 4
_LEAST_SHARE = 1 / 3  # of a clip that its event takes


def dataset_of(inputs: Inputs, classes: Classes, must_occur: bool = False) -> tuple[Dataset, list[str]]:
    """Return the dataset, and the labels that were taken for background since they are usual words for it."""
    present = sorted(_present(inputs), key=_natural)
    background = sorted(inputs.background(present))
    chosen = [name for name in present if name not in background]
    classes = "all" if classes is None and inputs.are_named else classes
    if classes is None and len(chosen) > 1:
        warn(f"the labels have {len(chosen)} classes ({listing(chosen)}), which are merged: see --classes")
    elif classes is not None and not means_all(classes):
        chosen = _chosen(classes, present, must_occur)
        background = []
    names = tuple(chosen) if classes is not None and (len(chosen) > 1 or inputs.are_named) else ()
    if len(names) > MAX_CLASSES:
        raise ValueError(
            f"there are {len(names)} classes, and a detector has up to {MAX_CLASSES}: choose some"
        )
    spellings = Counter(spelling_of(name) for name in names if not cells.is_number(name))
    if alike := [name for name in names if spellings[spelling_of(name)] > 1]:
        warn(
            f"the labels {listing(alike)} differ only in their spelling, and are taken for different classes"
        )
    return marked(inputs, chosen, names), background


def marked(inputs: Inputs, events: Sequence[str], names: tuple[str, ...]) -> Dataset:
    """The labels that are `events` are told apart if there are `names`, and else merged."""
    numbers = {name: place if names else 1 for place, name in enumerate(events, 1)} | {UNSEEN: UNKNOWN}
    for label, name in _respelled(_present(inputs), events).items():
        warn(f"the labels {label!r} and {name!r} differ only in their spelling, and are taken for one class")
        numbers[label] = numbers[name]
    items = [
        Labelled(
            recording, np.array([numbers.get(name, 0) for name in each.names], np.int8)[each.codes], group
        )
        for group, (recording, each) in enumerate(zip(inputs.recordings, inputs.marks, strict=True))
    ]
    if joins := sum(_joins(each, item) for each, item in zip(inputs.marks, items, strict=True)):
        warn(f"{joins:,} label(s) touch one of another name, and were merged with it into one event")
    return Dataset(items, names, inputs.are_clips or _are_short(items))


def _present(inputs: Inputs) -> set[str]:
    return {name for each in inputs.marks for name in each.names} - {"", UNSEEN}


def _respelled(present: Collection[str], wanted: Collection[str]) -> dict[str, str]:
    """Return the labels that are a wanted class in another spelling, each with that class."""
    # 1.10 may stand for 1.1, but not in labels that have both.
    spellings = {
        spelling_of(name): name for name in wanted if not (cells.is_number(name) and name in present)
    }
    others = sorted(set(present) - set(wanted))
    return {label: spellings[spelling_of(label)] for label in others if spelling_of(label) in spellings}


def _joins(labels: Marks, item: Labelled) -> int:
    """Count the places where one label follows another within an event."""
    names = np.unique(labels.names, return_inverse=True)[1].astype(np.int16)[labels.codes]
    return int(((np.diff(names) != 0) & (np.diff(item.marks) == 0) & (item.marks[1:] > 0)).sum())


def _are_short(items: list[Labelled]) -> bool:
    """Say whether recordings with explicit spans are clips: most have one event, and little around it."""
    shares = [
        (item.marks > 0).mean() if len(item.truth.spans) == 1 else 0
        for item in items
        if len(item.truth.spans)
    ]
    return len(shares) >= _FEWEST_CLIPS and bool(np.median(shares) > _LEAST_SHARE)


def dataset_to_score(inputs: Inputs, own: tuple[str, ...], classes: Classes) -> Dataset:
    """An artifact is scored on its `own` classes. If it has none, the chosen ones are all events."""
    if not own:
        dataset = dataset_of(inputs, classes)[0]
        return replace(
            dataset, items=[replace(i, marks=np.minimum(i.marks, 1)) for i in dataset.items], classes=()
        )
    present = _present(inputs)
    others = sorted(present - {*own, *_respelled(present, own)} - inputs.background(present))
    if others and (inputs.are_named or not present & {*own}):
        warn(f"the artifact has no class {listing(others)}, so those count as background")
    return marked(inputs, own, own)


def has_open_edges(inputs: Inputs, dataset: Dataset) -> bool:
    """Say whether events were marked on the page, with what lies beside them not reviewed."""
    are_own = any(each.is_own for each in inputs.marks) and not (inputs.are_clips or inputs.are_states)
    return are_own and bool(dataset.truth.cut.any())


def as_partial(dataset: Dataset, inputs: Inputs, reach: int) -> Dataset:
    """Take the labels to be complete within this reach of each labelled event, and only there."""
    items = []
    for item, labels in zip(dataset.items, inputs.marks, strict=True):
        no_events = {"", UNSEEN} | inputs.background(labels.names)
        is_event = np.array([name not in no_events for name in labels.names])[labels.codes] | (item.marks > 0)
        is_blank = np.array([not name for name in labels.names])[labels.codes]
        is_near = near(runs_of(is_event), reach, len(is_event))
        if labels.is_own:  # there, a blank has been reviewed, and what has not is unknown already
            marks = np.where(is_near & (item.marks == UNKNOWN), 0, item.marks)
        else:
            marks = np.where(is_blank & ~is_near, UNKNOWN, item.marks)
        items.append(replace(item, marks=marks.astype(np.int8)))
    return replace(dataset, items=items)


def _chosen(classes: Classes, present: list[str], must_occur: bool) -> list[str]:
    """Text is one name, or failing that several with commas between."""
    given = [classes] if isinstance(classes, str) and classes in present else names_in(classes)
    chosen = list(dict.fromkeys(name if name in present else name_of(name) for name in given))
    if "" in chosen or UNSEEN in chosen or not chosen:
        raise ValueError(f"0, a blank and False mean background, and {UNSEEN} unknown: none can be a class")
    found = {*present, *_respelled(present, chosen).values()}
    if absent := [name for name in chosen if name not in found]:
        if must_occur:
            raise ValueError(f"no label is {absent[0]!r}: choose from {listing(present)}")
        if len(absent) == len(chosen) and present:
            warn(f"no label is {listing(absent)}, so all is background: the labels are {listing(present)}")
    return chosen


def _natural(name: str) -> tuple[float, str]:
    value = cells.number(name, ".")
    return math.inf if value is None else value, name
