"""From the names in the labels to a dataset's marks: a class, background, or unknown."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from ..errors import listing, warn
from ..inputs import Classes, Inputs, means_all, names_in
from ..labels import UNSEEN, background_among, name_of
from ..problem.limits import MAX_CLASSES
from ..recording import cells
from .dataset import Dataset, Labelled, near
from .metrics import UNKNOWN, runs_of


def dataset_of(inputs: Inputs, classes: Classes, must_occur: bool = False) -> tuple[Dataset, list[str]]:
    """Return the dataset, and the labels that were taken for background since they are usual words for it."""
    present = sorted({name for each in inputs.marks for name in each.names} - {"", UNSEEN}, key=_natural)
    background = sorted(background_among(present))
    chosen = [name for name in present if name not in background]
    if classes is None and len(chosen) > 1:
        warn(f"the labels have {len(chosen)} classes ({listing(chosen)}), which are merged: see --classes")
    elif classes is not None and not means_all(classes):
        chosen = _chosen(classes, present, must_occur)
        background = []
    names = tuple(chosen) if classes is not None and len(chosen) > 1 else ()
    if len(names) > MAX_CLASSES:
        raise ValueError(
            f"there are {len(names)} classes, and a detector has up to {MAX_CLASSES}: choose some"
        )
    spellings = Counter(name.casefold().rstrip(".") for name in names)
    if alike := [name for name in names if spellings[name.casefold().rstrip(".")] > 1]:
        warn(
            f"the labels {listing(alike)} differ only in their spelling, and are taken for different classes"
        )
    numbers = {name: place if names else 1 for place, name in enumerate(chosen, 1)} | {UNSEEN: UNKNOWN}
    items = [
        Labelled(
            recording, np.array([numbers.get(name, 0) for name in each.names], np.int8)[each.codes], group
        )
        for group, (recording, each) in enumerate(zip(inputs.recordings, inputs.marks, strict=True))
    ]
    return Dataset(items, names), background


def as_partial(dataset: Dataset, inputs: Inputs, reach: int) -> Dataset:
    """Take as unknown each sample that has no label, and lies further than this from any labelled event."""
    items = []
    for item, labels in zip(dataset.items, inputs.marks, strict=True):
        no_events = {"", UNSEEN} | background_among(labels.names)
        is_event = np.array([name not in no_events for name in labels.names])[labels.codes] | (item.marks > 0)
        is_blank = np.array([not name for name in labels.names])[labels.codes]
        is_unseen = is_blank & ~near(runs_of(is_event), reach, len(is_event))
        items.append(replace(item, marks=np.where(is_unseen, UNKNOWN, item.marks).astype(np.int8)))
    return replace(dataset, items=items)


def _chosen(classes: Classes, present: list[str], must_occur: bool) -> list[str]:
    """Text is one name, or failing that several with commas between."""
    given = [classes] if isinstance(classes, str) and classes in present else names_in(classes)
    chosen = list(dict.fromkeys(name if name in present else name_of(name) for name in given))
    if "" in chosen or UNSEEN in chosen or not chosen:
        raise ValueError(f"0, a blank and False mean background, and {UNSEEN} unknown: none can be a class")
    if absent := [name for name in chosen if name not in present]:
        if must_occur:
            raise ValueError(f"no label is {absent[0]!r}: choose from {listing(present)}")
        if len(absent) == len(chosen) and present:
            warn(f"no label is {listing(absent)}, so all is background: the labels are {listing(present)}")
    return chosen


def _natural(name: str) -> tuple[float, str]:
    value = cells.number(name, ".")
    return math.inf if value is None else value, name
