"""A stretch of a recording as an outline, a spectrogram or sound. Each takes about as long at any zoom."""

import io

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Floats

BANDS = 128
_FAN = 16  # samples of one level of an outline, in one of the next
_DECIBELS = 70  # that a spectrogram shows
_LONGEST_SOUND = 120  # seconds


class Outline:
    """The least and the greatest value of ever longer stretches."""

    def __init__(self, values: Floats) -> None:
        finite = np.where(np.isinf(values), np.nan, values) if np.isinf(values).any() else values
        self._levels = [(finite, finite)]
        while len(self._levels[-1][0]) > _FAN:
            self._levels.append(_reduced(*self._levels[-1], np.arange(0, len(self._levels[-1][0]), _FAN)))

    def of(self, start: int, end: int, columns: int) -> Floats:
        """Return the lows and the highs, by column and channel. There are no more columns than samples."""
        columns = min(columns, end - start)
        level = 0
        while _FAN ** (level + 1) * 4 <= (end - start) / columns:
            level += 1
        size = _FAN**level
        lows, highs = (each[start // size : -(-end // size)] for each in self._levels[level])
        return np.stack(_reduced(lows, highs, np.arange(columns) * len(lows) // columns))


def _reduced(lows: Floats, highs: Floats, firsts: NDArray[np.int64]) -> tuple[Floats, Floats]:
    return np.fmin.reduceat(lows, firsts), np.fmax.reduceat(highs, firsts)


def spectrogram(sound: Floats, rate: float, start: int, end: int, columns: int) -> NDArray[np.uint8]:
    """Return the loudness by band and column, from the highest band down to 0 Hz, over all channels."""
    size = 2 * BANDS * max(round(rate / 12_000), 1)
    middles = start + (np.arange(columns) + 0.5) * (end - start) / columns
    frames = np.nan_to_num(
        sound[np.clip(middles.astype(int)[:, None] + np.arange(size) - size // 2, 0, len(sound) - 1)]
    )
    spectra = np.fft.rfft((frames - frames.mean(1, keepdims=True)) * np.hanning(size)[:, None], axis=1)[:, 1:]
    decibels = 10 * np.log10((abs(spectra) ** 2).reshape(columns, BANDS, -1).mean(2) + 1e-30)
    return np.asarray(np.clip(1 + (decibels - decibels.max()) / _DECIBELS, 0, 1).T[::-1] * 255, np.uint8)


def wav(sound: Floats, rate: float, start: int, end: int) -> bytes:
    from scipy.io import wavfile

    part = np.nan_to_num(sound[start : min(end, start + round(_LONGEST_SOUND * rate))], posinf=0, neginf=0)
    part = part - part.mean(0)
    part = part if part.shape[1] <= 2 else part.mean(1)
    file = io.BytesIO()
    wavfile.write(file, round(rate), (part * 26_000 / (abs(part).max() or 1)).astype(np.int16))
    return file.getvalue()
