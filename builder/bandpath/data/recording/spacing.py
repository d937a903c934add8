"""Finds the sample period from time stamps that are rounded, jittered or have gaps."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Floats

_LONG = 1.75  # usual steps
_LARGEST_BURST = 64  # samples
_MILLISECOND = 1e-3


@dataclass(frozen=True)
class Spacing:
    step: float  # 0 where the stamps show none
    doubt: float  # the share of it by which it may be off
    gaps: NDArray[np.intp]  # the rows before them
    is_uneven: bool = False


def spacing_of(seconds: Floats) -> Spacing:
    """The step is a mean, since rounding moves a median: at 104 Hz, most steps read 10 ms."""
    steps = np.diff(seconds)
    ticks = np.flatnonzero(steps > 0)
    if len(steps) < 2 or not len(ticks):
        return Spacing(0, 0, ticks[:0])
    is_coarse = (steps == 0).mean() > 0.1  # the clock repeats itself
    edges = ticks if is_coarse else ticks[:0]
    moves = steps[ticks]
    is_gap = moves > _LONG * np.median(moves)
    if _are_bursts(np.flatnonzero(is_gap), moves):
        edges = ticks[is_gap]
        is_gap = moves > _LONG * np.median(moves[is_gap])
    elif is_gap.any():
        is_gap &= _are_lasting(moves, moves[~is_gap].mean())

    mended = steps.copy()
    mended[ticks[is_gap]] = mended[steps < 0] = moves[~is_gap].mean()
    if len(edges) > 1:  # the first burst and the last are not whole
        mended = mended[edges[0] + 1 : edges[-1] + 1]
    step, spread = float(mended.mean()), float(np.ptp(mended))
    doubt = min(spread, step) * (1 + np.sqrt(is_gap.sum())) / mended.sum()
    is_rounded = 0.99 < spread / _MILLISECOND < 1.01 and step > 0.9 * _MILLISECOND
    is_uneven = not (is_coarse or is_rounded) and (np.abs(steps - step) > 0.25 * step).mean() > 0.05
    return Spacing(step, float(doubt), ticks[is_gap], bool(is_uneven))


def _are_lasting(moves: Floats, usual: float) -> NDArray[np.bool_]:
    """After a stamp that is merely late, the next ones catch up. After a gap, all stay behind."""
    from scipy.ndimage import minimum_filter1d

    lateness = np.cumsum(np.insert(moves - usual, 0, 0))
    before, after = (minimum_filter1d(lateness, 7, origin=shift, mode="nearest") for shift in (3, -3))
    return np.asarray(after[1:] - before[:-1] > 0.6 * usual)


def _are_bursts(pauses: NDArray[np.intp], moves: Floats) -> bool:
    """Short pauses at even distances are no gaps. Packets give them, and so does rounding near 1 kHz."""
    if len(pauses) < 5 or np.median(moves[pauses]) >= 1:
        return False
    distances = np.diff(pauses)
    usual = np.median(distances)
    is_even = np.abs(distances - usual) <= max(1, 0.2 * usual)
    return bool(usual <= _LARGEST_BURST and is_even.mean() > 0.9)
