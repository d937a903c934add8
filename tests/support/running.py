"""Ways to run a detector."""

import numpy as np

from bandpath.artifact.spec.settings import make_spec
from bandpath.data.recording import Recording
from bandpath.learn.dataset import Dataset, Labelled
from bandpath.learn.decoder import Decoder


def as_tuning_has_it(settings, raw):
    """Return the y that tuning works out in NumPy, before it is rectified."""
    item = Labelled(Recording("", raw, []), np.zeros(len(raw), np.int8), 0)
    return Decoder(Dataset([item])).signals(make_spec(settings))[0]


def detected(detector, raw, cuts=()):
    return [
        event for part in np.split(np.asarray(raw), cuts) for event in detector.process(part)
    ] + detector.flush()


def spans(events):
    return [tuple(event[:2]) for event in events]


def fired(detector, raw):
    """Return each event, with the sample whose call returned it."""
    return [(i, *event[:2]) for i, sample in enumerate(raw.tolist()) for event in detector.process([sample])]
