"""Makes recordings of clips. In a clip alone the filters never settle, and nothing lies around the event."""

from dataclasses import replace

import numpy as np
from numpy.random import RandomState

from ..common.arrays import Floats
from ..common.units import is_sound
from .dataset import Dataset, Labelled
from .features import front

_ENOUGH_CLIPS = 2400  # with their altered copies
_MOST_COPIES = 8
_MOST_VALUES = 10_000_000  # in all copies, without their gaps


def as_recordings(dataset: Dataset, has_gaps: bool) -> Dataset:
    """Return recordings that each have every clip, in a random order. All but the first alter them."""
    random = RandomState(0)
    clips = [
        replace(item, recording=replace(item.recording, values=front.filled(item.values)))
        for item in dataset.items
    ]
    length = round(np.median([len(item.marks) for item in clips if len(item.truth.spans)]))
    noise = np.median([_noise_of(item.values) for item in clips], 0)
    copies = min(_ENOUGH_CLIPS // len(clips), _MOST_COPIES, _MOST_VALUES // (dataset.samples * dataset.axes))
    recordings = []
    for copy in range(max(copies, 2)):
        values: list[Floats] = []
        marks = []
        for place in random.permutation(len(clips)):
            clip = _altered(clips[place], random) if copy else clips[place]
            if has_gaps:
                count = round(length * random.uniform(0.5, 1.5))
                before = values[-1][-1] if values else clip.values[0]
                faint = noise * 2 ** random.uniform(-2, 1)
                values.append(_gap(before, clip.values[0], count, faint, random))
                marks.append(np.zeros(count, np.int8))
            values.append(clip.values)
            marks.append(clip.marks)
        recording = replace(clips[0].recording, values=np.concatenate(values), lines=None, times=None)
        recordings.append(Labelled(recording, np.concatenate(marks), copy))
    return replace(dataset, items=recordings, are_clips=False, is_made_up=True)


def padded(clip: Labelled, count: int) -> Floats:
    """Return a clip's samples with so many of faint noise on either side, in which the filters can settle."""
    random = RandomState(0)
    values = front.filled(clip.values)
    before, after = (_gap(edge, edge, count, _noise_of(values), random) for edge in values[[0, -1]])
    return np.concatenate([before, values, after])


def _gap(before: Floats, after: Floats, count: int, noise: Floats, random: RandomState) -> Floats:
    """Faint noise that leads from one level to the next."""
    levels = np.linspace(before, after, count)
    return np.asarray(levels + noise * random.randn(count, len(before)))


def _noise_of(values: Floats) -> Floats:
    """Return each channel's, in the quietest tenth of a clip."""
    changes = np.abs(np.diff(values, axis=0))
    tenths = [part.mean(0) for part in np.array_split(changes, 10) if len(part)]
    return np.asarray(np.min(tenths or [np.zeros(values.shape[1])], 0))


def _altered(clip: Labelled, random: RandomState) -> Labelled:
    """Change a clip's speed and its gain; of sound also the tilt of its spectrum, and its noise."""
    from scipy.signal import resample

    count = len(clip.marks)
    if is_sound(clip.recording.rate):
        times = np.arange(0, count - 0.5, 1.08 ** random.uniform(-1, 1))
        values = resample(clip.values, len(times))
        values[1:] += random.uniform(-0.95, 0.95) * values[:-1]
        values += values.std() * 10 ** random.uniform(-2, -0.5) * random.randn(*values.shape)
        gain = 4 ** random.uniform(-1, 1)
    else:
        times = np.arange(0, count - 0.5, 1.2 ** random.uniform(-1, 1))
        values = np.column_stack([np.interp(times, np.arange(count), channel) for channel in clip.values.T])
        gain = 1.3 ** random.uniform(-1, 1)
    values = values.mean(0) + (values - values.mean(0)) * gain
    return Labelled(
        replace(clip.recording, values=values), clip.marks[np.round(times).astype(int)], clip.group
    )
