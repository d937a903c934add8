"""Makes recordings of clips. In a clip alone the filters never settle, and nothing lies around the event."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.random import RandomState

from ..artifact.running.padding import faint_ramp, noise_of
from ..common.arrays import Floats
from ..common.units import is_sound
from .dataset import Dataset, Labelled, Marks
from .features import front
from .made_up import makers_for, stretched
from .metrics import UNKNOWN

_ENOUGH_CLIPS = 2400  # with their altered copies
_MOST_COPIES = 16
_MOST_VALUES = 10_000_000  # in the events of all copies
_REAL = 0.75  # of the background beside an event, where the user has given any
_ALONE = 0.15  # of the events come with a piece of made-up background between pauses
_TURN = 0.14  # radians, by which a sensor is held otherwise than in a clip
_ALIKE = 5  # three channels whose sizes differ by less than this factor are taken as the axes of one sensor
Piece = tuple[Floats, Marks]


def scenes(dataset: Dataset, are_states: bool) -> Dataset:
    """Return recordings to learn from: each clip as it is, and then many times altered, amid background.

    A clip and its copies keep to one group, and the first recording of each group has the clips as they are.
    """
    stage = _Stage(dataset)
    in_events = int(np.diff(dataset.truth.spans).sum()) * dataset.axes
    in_background = sum(item.values.size for item in dataset.items if not len(item.truth.spans))
    most = _MOST_COPIES // 2 if are_states else _MOST_COPIES
    copies = max(min(_ENOUGH_CLIPS // dataset.events, most, _MOST_VALUES // in_events), 2)
    parts = dataset.split(3)
    recordings = []
    for copy in range(copies):
        for group, part in enumerate(parts):
            pieces: list[Piece] = []
            for clip in stage.shuffled(part.items):
                if not len(clip.truth.spans) and in_background * copy > _MOST_VALUES / 2:
                    continue  # much background needs few copies
                piece = stage.altered(clip) if copy else (clip.values, clip.marks)
                pieces += [piece] if are_states else stage.amid_background(piece) if copy else [piece]
            recordings.append(stage.recording(pieces if are_states else stage.with_gaps(pieces), group))
    return replace(dataset, items=recordings, are_clips=False, is_made_up=True)


def as_used(dataset: Dataset) -> Dataset:
    """Return one unbroken recording to score on, with the background right before some of the events."""
    stage = _Stage(dataset)
    events = stage.shuffled([item for item in dataset.items if len(item.truth.spans)])
    background = stage.shuffled([item for item in dataset.items if not len(item.truth.spans)])
    pieces: list[Piece] = []
    while events or background:
        run = [each.pop() for each in (background, events) if each]
        pieces.append(stage.run_together([(clip.values, clip.marks) for clip in run], UNKNOWN))
    return replace(dataset, items=[stage.recording(stage.with_gaps(pieces, UNKNOWN), 0)])


def unheard_background(dataset: Dataset, events: Sequence[Floats], count: int) -> Labelled:
    """Return so many more pieces of made-up background, to try a detector that has learned from scenes."""
    random = RandomState(1)
    makers = makers_for(events, dataset.rate, random)
    length = 4 * round(dataset.event_length()) + 8
    values = np.concatenate([makers[turn % len(makers)](length) for turn in range(count)])
    return Labelled(replace(dataset.items[0].recording, values=values), np.zeros(len(values), np.int8), 0)


class _Stage:
    def __init__(self, dataset: Dataset) -> None:
        self._random = RandomState(0)
        self._first = dataset.items[0].recording
        self._is_sound = is_sound(dataset.rate)
        clips = [(front.filled(item.values), item.truth.spans) for item in dataset.items]
        events = [values[start:end] for values, spans in clips for start, end in spans]
        self._length = float(np.median([len(event) for event in events or [clips[0][0]]]))
        self._noise = np.median([noise_of(values) for values, _ in clips], 0)
        self._makers = makers_for(events, dataset.rate, self._random) if events else []
        self._sensors = _sensors([values for values, _ in clips])
        known = [item for item in dataset.items if not item.marks.any()]
        self._real = np.concatenate([front.filled(item.values) for item in known]) if known else None

    def shuffled(self, clips: Sequence[Labelled]) -> list[Labelled]:
        chosen = (clips[place] for place in self._random.permutation(len(clips)))
        return [
            replace(clip, recording=replace(clip.recording, values=front.filled(clip.values)))
            for clip in chosen
        ]

    def recording(self, pieces: Sequence[Piece], group: int) -> Labelled:
        values, marks = _joined(pieces)
        return Labelled(replace(self._first, values=values, lines=None, times=None, breaks=()), marks, group)

    def with_gaps(self, pieces: Sequence[Piece], mark: int = 0) -> list[Piece]:
        """Put faint noise before each piece, and after the last."""
        spaced: list[Piece] = []
        for piece in pieces:
            before = spaced[-1][0][-1] if spaced else piece[0][0]
            spaced += [self._gap(before, piece[0][0], self._random.uniform(0.5, 1.5), mark), piece]
        return [*spaced, self._gap(pieces[-1][0][-1], pieces[-1][0][-1], 1, mark)]

    def run_together(self, pieces: Sequence[Piece], mark: int = 0) -> Piece:
        """Join them with short pauses, or next to none."""
        run = [pieces[0]]
        for piece in pieces[1:]:
            run += [self._gap(run[-1][0][-1], piece[0][0], self._random.uniform(0.05, 0.6), mark), piece]
        return _joined(run)

    def amid_background(self, piece: Piece) -> list[Piece]:
        """Return an event with what may lie right beside it or under it, and a piece of background alone."""
        random = self._random
        inside = np.flatnonzero(piece[1] > 0)
        if not len(inside):
            return [piece]
        if random.rand() < 0.7:  # how long the signal rests around an event must not matter
            before, after = (round(self._length * random.rand() ** 2) for _ in range(2))
            kept = slice(max(inside[0] - before, 0), inside[-1] + 1 + after)
            piece = piece[0][kept], piece[1][kept]
        earlier = [self._background(_REAL)] if random.rand() < 0.35 else []
        later = [self._background(_REAL)] if random.rand() < 0.4 else []
        values, marks = self.run_together([*earlier, piece, *later])
        if self._is_sound and random.rand() < 0.6:
            values, marks = _joined(self.with_gaps([(values, marks)]))
            under = self._stretch(len(values), _REAL)
            size = values[marks > 0].std() * 10 ** (random.uniform(-30, -8) / 20)
            values = values + (under - under.mean(0)) * size / (under.std() + 1e-9)
        return [(values, marks), *([self._background(0)] if random.rand() < _ALONE else [])]

    def altered(self, clip: Labelled) -> Piece:
        """Change a clip's speed and gain. Turn a motion a little, and give a sound other colour and noise."""
        from scipy.signal import resample
        from scipy.spatial.transform import Rotation

        random, count = self._random, len(clip.marks)
        times = np.arange(0, count - 0.5, (1.08 if self._is_sound else 1.2) ** random.uniform(-1, 1))
        if self._is_sound:
            values = resample(clip.values, len(times))
            values[1:] += random.uniform(-0.95, 0.95) * values[:-1]
            values += values.std() * 10 ** random.uniform(-2, -0.4) * random.randn(*values.shape)
            gain = 4 ** random.uniform(-1, 1)
        else:
            values = np.column_stack([np.interp(times, np.arange(count), each) for each in clip.values.T])
            turn = Rotation.from_rotvec(_TURN * random.randn(3)).as_matrix()
            for axes in self._sensors:
                values[:, axes] = values[:, axes] @ turn
            gain = 1.3 ** random.uniform(-1, 1)
        return values.mean(0) + (values - values.mean(0)) * gain, clip.marks[np.round(times).astype(int)]

    def _gap(self, before: Floats, after: Floats, lengths: float, mark: int) -> Piece:
        count = max(round(self._length * lengths), 1)
        faint = self._noise * 2 ** self._random.uniform(-2, 1)
        return faint_ramp(before, after, count, faint, self._random), np.full(count, mark, np.int8)

    def _background(self, real: float) -> Piece:
        count = round(self._length * self._random.uniform(1, 3)) + 2
        return self._stretch(count, real), np.zeros(count, np.int8)

    def _stretch(self, count: int, real: float) -> Floats:
        """Return so many samples of background: with this chance the user's, and else made up."""
        random = self._random
        if self._real is None or random.rand() >= real:
            return self._makers[random.randint(len(self._makers))](count)
        factor = 1.25 ** random.uniform(-1, 1)
        rows = random.randint(len(self._real)) + np.arange(round(count / factor) + 3)
        values = stretched(self._real.take(rows, 0, mode="wrap"), factor)[:count]
        return values[::-1] if self._is_sound and random.rand() < 0.3 else values


def _sensors(clips: Sequence[Floats]) -> list[slice]:
    """Return each three channels that look like one sensor's axes, by their movement and their level."""
    movements = np.median([values.std(0) for values in clips], 0)
    levels = np.abs(np.median([values.mean(0) for values in clips], 0))
    triples = (
        [slice(first, first + 3) for first in range(0, len(movements), 3)] if len(movements) % 3 == 0 else []
    )
    return [
        axes
        for axes in triples
        if movements[axes].max() < _ALIKE * movements[axes].min()
        and _TURN * levels[axes].max() < _ALIKE * movements[axes].min()
    ]


def _joined(pieces: Sequence[Piece]) -> Piece:
    return np.concatenate([values for values, _ in pieces]), np.concatenate([marks for _, marks in pieces])
