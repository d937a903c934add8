"""The runtime's features in NumPy, for trying thousands of them. A test holds the two to the same values."""

import numpy as np

from ..problem.banded import Floats
from ..problem.features import Feature
from ..problem.spec import Spec


def filled(values: Floats) -> Floats:
    """Return samples in which a missing one repeats the last good one, or at the start the first."""
    good = np.isfinite(values).all(1)
    if good.all() or not good.any():
        return np.nan_to_num(values, posinf=0, neginf=0)
    return values[np.maximum.accumulate(np.where(good, np.arange(len(values)), good.argmax()))]


def channel_blocks(values: Floats, feature: Feature, block: int, rate: float | None) -> Floats:
    """Return each channel's mean, or mean square, in each block. The values have their offsets and gains."""
    from scipy.signal import sosfilt

    sections = feature.sections(rate)
    values = values[: len(values) // block * block]
    if feature.measure == "change":
        return _changes(values, 2**feature.octave, block)
    if feature.difference:
        values = np.diff(values, axis=0, prepend=values[:1])
    if len(sections) and len(values):
        steady = np.prod(sections[:, :3].sum(1) / sections[:, 3:].sum(1))
        values = sosfilt(sections, values - values[0], axis=0) + steady * values[0]
    return np.asarray(
        (values if feature.measure == "mean" else values**2).reshape(-1, block, values.shape[1]).mean(1)
    )


def _changes(values: Floats, step: int, block: int) -> Floats:
    """A change counts in the block where its second sum ends. A block with none keeps the size before."""
    count = len(values) // block
    sums = values[: len(values) // step * step].reshape(-1, step, values.shape[1]).sum(1)
    homes = (np.arange(2, len(sums) + 1) * step - 1) // block
    counts = np.bincount(homes, minlength=count)
    totals = [np.bincount(homes, np.abs(np.diff(channel)), count) for channel in sums.T]
    sizes = np.column_stack(totals) / np.maximum(counts, 1)[:, None] / step
    return np.asarray(sizes[np.maximum.accumulate(np.where(counts > 0, np.arange(count), 0))])


def summed(blocks: Floats, feature: Feature) -> Floats:
    return np.asarray(blocks[:, np.array(feature.channels) - 1].sum(1))


def measured(total: Floats, feature: Feature) -> Floats:
    if feature.measure in ("log", "change"):
        return np.asarray(np.log(total + feature.floor + 1e-30))
    return np.sqrt(total) if feature.measure == "rms" else total


def averaged(source: Floats, length: float) -> Floats:
    """Return the exponential average, which is a plain mean until it has seen that many."""
    from scipy.signal import lfilter

    early = min(int(length), len(source))
    if length == 1 or not early:
        return source
    means = np.cumsum(source[:early]) / np.arange(1, early + 1)
    kept = 1 - 1 / length
    later = (
        lfilter([1 / length], [1, -kept], source[early:], zi=[kept * means[-1]])[0]
        if early < len(source)
        else []
    )
    return np.concatenate([means, later])


def ahead_of(values: Floats, places: np.ndarray, ahead: int) -> Floats:
    return np.asarray(values[np.minimum(places + ahead, len(values) - 1)])


def weighted_sum(spec: Spec, values: Floats) -> Floats:
    """Return the sum of a spec's features for each block, and -inf during the warm-up."""
    features = spec.signal().features
    assert features
    warm_up = features.warm_up
    values = (filled(values) - (spec.offset or 0)) * (spec.gains or 1)
    total = np.zeros(max(len(values) // spec.block - warm_up, 0))
    for feature in spec.features if len(total) else ():
        chosen = values[:, np.array(feature.channels) - 1]
        source = measured(channel_blocks(chosen, feature, spec.block, spec.rate).sum(1), feature)[warm_up:]
        term = ahead_of(averaged(source, feature.smooth), np.arange(len(total)), feature.ahead)
        total += feature.weight * (
            np.clip(term, feature.limits[0], feature.limits[1]) if feature.limits else term
        )
    return np.concatenate([np.full(len(values) // spec.block - len(total), -np.inf), total])
