"""Ways to run a detector."""

import numpy as np


def detected(detector, raw, cuts=()):
    return [
        event for part in np.split(np.asarray(raw), cuts) for event in detector.process(part)
    ] + detector.flush()


def spans(events):
    return [tuple(event[:2]) for event in events]


def fired(detector, raw):
    """Return each event, with the sample whose call returned it."""
    return [(i, *event[:2]) for i, sample in enumerate(raw.tolist()) for event in detector.process([sample])]
