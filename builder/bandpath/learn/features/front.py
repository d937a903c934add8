"""The runtime's features in NumPy, for trying thousands of them. A test holds the two to the same values."""

import numpy as np

from ...artifact.spec.features import Feature
from ...artifact.spec.settings import Spec
from ...common.arrays import Floats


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
    homes, firsts, counts = np.unique(
        (np.arange(2, len(sums) + 1) * step - 1) // block, return_index=True, return_counts=True
    )
    sizes = np.zeros((len(homes) + 1, values.shape[1]))
    if len(homes):
        sizes[1:] = np.add.reduceat(np.abs(np.diff(sums, axis=0)), firsts) / counts[:, None] / step
    return sizes[np.searchsorted(homes, np.arange(count), "right")]


def measured(total: Floats, feature: Feature, floor: Floats | None = None) -> Floats:
    """Take a source's sum over its channels. With a column for each of several, `floor` has theirs."""
    if feature.measure in ("log", "change"):
        return np.asarray(np.log(total + ((feature.floor if floor is None else floor) + 1e-30)))
    return np.sqrt(total) if feature.measure == "rms" else total


def averaged(source: Floats, length: float) -> Floats:
    """Return each column's exponential average, which is a plain mean until it has seen that many."""
    from scipy.signal import lfilter

    early = min(int(length), len(source))
    if length == 1 or not early:
        return source
    means = (np.cumsum(source[:early], 0).T / np.arange(1, early + 1)).T
    if early == len(source):
        return np.asarray(means)
    kept = 1 - 1 / length
    return np.concatenate([means, lfilter([1 / length], [1, -kept], source[early:], 0, kept * means[-1:])[0]])


def ahead_of(values: Floats, places: np.ndarray, ahead: int) -> Floats:
    return np.asarray(values[np.clip(places + ahead, 0, len(values) - 1)])


def source_of(spec: Spec, source: Feature, values: Floats) -> Floats:
    """Return a source's number for each block of raw samples."""
    chosen = np.array(source.channels) - 1
    values = filled(values)[:, chosen] - np.take(spec.offset or [0] * spec.axes, chosen)
    values *= np.take(spec.gains or [1] * spec.axes, chosen)
    return measured(channel_blocks(values, source, spec.block, spec.rate).sum(1), source)


def term_of(feature: Feature, source: Floats, warm_up: int) -> Floats:
    """Return a feature before its weight, for each block after the warm-up."""
    average = averaged(source[warm_up:], feature.smooth)
    term = ahead_of(average, np.arange(len(average)), feature.ahead)
    return np.clip(term, feature.limits[0], feature.limits[1]) if feature.limits else term
