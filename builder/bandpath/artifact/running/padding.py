"""A clip is too short for a detector to settle and decide in, so every command pads it in the same way."""

import numpy as np
from numpy.random import RandomState

from ...common.arrays import Floats
from ..stored import Artifact

_USUAL_CLIP = 50  # blocks, for a classifier that does not say


def margin_for(artifact: Artifact, count: int) -> int:
    """Return the samples for either side of a file of so many, in whole blocks. A recording gets none."""
    spec = artifact.spec
    is_older = spec.parts and spec.min_confidence is None
    longest = spec.longest_clip or (_USUAL_CLIP * spec.block if is_older else 0)
    if spec.states or count > 2 * longest:
        return 0
    return (max(count, 2 * artifact.warm_up) // spec.block + 2) * spec.block


def padded(values: Floats, margin: int) -> Floats:
    """Put so many samples of faint noise on either side."""
    good = values[np.isfinite(values).all(1)]
    if not (margin and len(good)):
        return np.pad(values, ((margin, margin), (0, 0)), "edge")
    random = RandomState(0)
    before, after = (faint_ramp(edge, edge, margin, noise_of(good), random) for edge in good[[0, -1]])
    return np.concatenate([before, values, after])


def faint_ramp(before: Floats, after: Floats, count: int, noise: Floats, random: RandomState) -> Floats:
    """Faint noise that leads from one level to the next."""
    return np.asarray(np.linspace(before, after, count) + noise * random.randn(count, len(before)))


def noise_of(values: Floats) -> Floats:
    """Return each channel's, in the quietest tenth of a clip."""
    changes = np.abs(np.diff(values, axis=0))
    tenths = [part.mean(0) for part in np.array_split(changes, 10) if len(part)]
    return np.asarray(np.min(tenths or [np.zeros(values.shape[1])], 0))
