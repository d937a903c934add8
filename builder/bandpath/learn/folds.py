"""Which clips must stay together in cross-validation, so that its score does not flatter."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..common.errors import listing
from .dataset import Dataset, Labelled
from .report import counted

FOLDS = 3
_LONG = 10  # times a usual clip, from which background is shared out among the folds


def grouped(dataset: Dataset, people: Sequence[str]) -> tuple[Dataset, list[str]]:
    """Return the clips with their groups, and sentences that say what these are. A person may be blank."""
    pieces = _with_background_cut(dataset, people or [""] * len(dataset.items))
    clips = [clip for clip, _ in pieces]
    named = list(dict.fromkeys(person for clip, person in pieces if person and len(clip.truth.spans)))
    groups = _in_turn(clips)
    reasons = []
    if len(named) > 1:
        groups = [
            named.index(person) if person in named else group % len(named)
            for group, (_, person) in zip(groups, pieces, strict=True)
        ]
        reasons.append(f"Each of {listing(named)} is scored by a detector that was tuned on the others.")
    originals = _originals(clips)
    if copies := sum(original != place for place, original in enumerate(originals)):
        reasons.append(
            f"It found {counted(copies, 'duplicate')} of other clips, and keeps each in its original's fold."
        )
    items = [replace(clip, group=groups[original]) for clip, original in zip(clips, originals, strict=True)]
    return replace(dataset, items=items), reasons


def _with_background_cut(dataset: Dataset, people: Sequence[str]) -> list[tuple[Labelled, str]]:
    lengths = [len(item.marks) for item in dataset.items if len(item.truth.spans)]
    usual = np.median(lengths) if lengths else np.inf
    pieces = []
    for item, person in zip(dataset.items, people, strict=True):
        if len(item.truth.spans) or len(item.marks) < _LONG * usual:
            pieces.append((item, person))
        else:
            cuts = np.linspace(0, len(item.marks), FOLDS + 1).astype(int).tolist()
            pieces += [(item.part(start, end), person) for start, end in pairwise(cuts)]
    return pieces


def _in_turn(clips: Sequence[Labelled]) -> list[int]:
    """Deal each class's clips out, since their order may hide people who will all use the detector.

    Background is cut in thirds by its length. One long recording may be most of it, and its parts are alike.
    """
    by_class = defaultdict(list)
    for place, clip in enumerate(clips):
        by_class[int(clip.marks.max())].append(place)
    groups = [0] * len(clips)
    for kind, places in by_class.items():
        sizes = np.array([len(clips[place].marks) for place in places])
        thirds = (FOLDS * (np.cumsum(sizes) - sizes / 2) / sizes.sum()).astype(int).tolist()
        for turn, place in enumerate(places):
            groups[place] = turn % FOLDS if kind > 0 else thirds[turn]
    return groups


def _originals(clips: Sequence[Labelled]) -> list[int]:
    """Return the first clip that rises and falls just as each does, as a copy does at any gain."""
    firsts: dict[bytes, int] = {}
    steps = (np.sign(np.nan_to_num(np.diff(clip.values, axis=0))).astype(np.int8) for clip in clips)
    # Clips with no noise rise and fall alike by their nature, and only equal ones are copies.
    keys = [
        (each if np.diff(each, axis=0).astype(bool).sum() > 30 else clip.values).tobytes()
        for clip, each in zip(clips, steps, strict=True)
    ]
    return [firsts.setdefault(key, place) for place, key in enumerate(keys)]
