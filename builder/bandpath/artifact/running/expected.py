"""What an artifact remembers of the recordings that it was tuned on, and warnings when another differs."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...common.arrays import Floats
from ...common.errors import warn
from ...common.files import PathLike
from ...common.units import is_sound
from ...data.recording import Recording, load_recording
from ...data.recording.feeding import as_fed
from ...data.recording.names import words_of
from ..spec.settings import Spec

_OTHER_UNIT = 30  # times the usual spread, or its inverse
_GRAVITY = (
    1 / 5,
    3,
)  # the least and the most that a steady magnitude may be, over the largest that was usual
_FAR = 10  # usual spreads from the usual middle


def remembered(recordings: list[Recording]) -> dict[str, Any]:
    """Return the settings `columns`, `ranges` and `rate`, as far as they are known."""
    first = recordings[0]
    ranges = _ranges(np.concatenate([each.values for each in recordings]))
    digits = [4 + int(np.log10(max(abs(low) / (high - low), 1))) if high > low else 6 for low, high in ranges]
    settings: dict[str, Any] = {
        "ranges": [
            [float(f"{end:.{count}g}") for end in pair] for pair, count in zip(ranges, digits, strict=True)
        ]
    }
    if first.columns and all(isinstance(name, str) for name in first.columns):
        settings["columns"] = list(first.columns)
    if first.rate:
        settings["rate"] = float(f"{first.rate:.6g}")
    return settings


def _ranges(values: Floats) -> Floats:
    """Return, for each channel, where four fifths of its samples lie."""
    channels = (channel[np.isfinite(channel)] for channel in values[:: len(values) // 200_000 + 1].T)
    return np.array([np.quantile(channel, [0.1, 0.9]) if len(channel) else (0, 0) for channel in channels])


def reading_for(spec: Spec) -> dict[str, Any]:
    return {"axes": spec.axes, "usual": spec.columns}


def load_for(spec: Spec, path: PathLike, **reading: Any) -> Recording:
    """Read a recording for an artifact. With no column given, the artifact's names choose."""
    recording = load_recording(path, **reading_for(spec), **reading)
    warn_of_mismatch(spec, recording)
    return as_fed(replace(recording, rate=recording.rate or spec.rate), spec.rate)[0]


def warn_of_mismatch(spec: Spec, recording: Recording) -> None:
    if recording.values.shape[1] != spec.axes:
        return  # that is an error
    names = [name for name in recording.columns if isinstance(name, str)]
    if spec.columns and names and list(map(words_of, names)) != list(map(words_of, spec.columns)):
        warn(f"{recording.name}: its columns are {names}, and the artifact was tuned on {list(spec.columns)}")
    pairs = zip(_ranges(recording.values), spec.ranges, strict=False) if len(recording.values) >= 50 else ()
    for place, ((low, high), (usual_low, usual_high)) in enumerate(pairs):
        spread = usual_high - usual_low
        is_quiet = is_sound(spec.rate) and (spread < 2 or high - low >= 1)  # unless it has floats for counts
        is_scaled = (
            high > low and not spread / _OTHER_UNIT * (not is_quiet) < high - low < spread * _OTHER_UNIT
        )
        is_scaled = is_scaled or _has_other_gravity(spec, recording.values)
        if spread and (is_scaled or abs(low + high - usual_low - usual_high) / 2 > _FAR * spread):
            warn(
                f"{recording.name}: channel {place + 1} lies mostly from {low:.4g} to "
                f"{high:.4g}, and the artifact "
                f"was tuned on {usual_low:.4g} to {usual_high:.4g}: is it in another unit, or another column?"
            )
            break


def _has_other_gravity(spec: Spec, values: Floats) -> bool:
    """An accelerometer's magnitude is mostly 1 g, however it moves. So g and m/s^2 can be told apart."""
    if spec.axes % 3 or not (usual := np.linalg.norm(np.abs(spec.ranges[:3]).max(1))):
        return False
    low, middle = np.nanquantile(np.linalg.norm(values[:200_000, :3], axis=1), [0.1, 0.5])
    return bool(low > 0.65 * middle and not _GRAVITY[0] < middle / usual < _GRAVITY[1])
