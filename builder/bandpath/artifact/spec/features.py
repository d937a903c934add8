"""A front end made of features: their settings, and the numbers that an artifact stores for them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Annotated, Any, Literal

import numpy as np

from bandpath_rt.artifact import Features, Source, Term

from ...common.arrays import Floats
from ...common.errors import integer
from .checking import DURATION, ONE_OR_MORE, between, checked, whole
from .limits import MAX_AXES, MAX_LAG, MAX_OCTAVE, MAX_TAP

_CODES = {"mean": 0, "energy": 1, "rms": 2, "log": 3, "change": 8}  # of the schema's Measure
_DIFFERENCE = 4
_NO_LIMIT = 1e29
_NOTCH_Q = 10
_ROUNDING = 4e-6  # some ten last bits of a section's numbers
_SETTLED = 0.01  # what is left of a filter's transient when the warm-up ends; of a notch's, the square


Frequency = Annotated[float, between(0, math.inf)]
Limit = Annotated[float, between(-_NO_LIMIT, _NO_LIMIT)]


@dataclass(frozen=True)
class Feature:
    """docs/features.md explains each field. Frequencies are in Hz, or with no rate in cycles a sample."""

    channels: Annotated[tuple[Annotated[int, whole(1, MAX_AXES, "a channel")], ...], ONE_OR_MORE] = (1,)
    difference: bool = False
    highpass: Frequency | None = None
    lowpass: Frequency | None = None
    bandpass: Annotated[tuple[Frequency, ...], ONE_OR_MORE] | None = None
    order: Annotated[int, whole(1, 4)] = 1
    notch: Annotated[tuple[Frequency, ...], ONE_OR_MORE] = ()
    measure: Literal["mean", "energy", "rms", "log", "change"] = "log"
    octave: Annotated[int, whole(0, MAX_OCTAVE)] = 0
    floor: Annotated[float, between(0, _NO_LIMIT)] = 0.0
    smooth: Annotated[float, between(1, 1e6), DURATION] = 1.0
    limits: Annotated[tuple[Limit, ...], ONE_OR_MORE] | None = None
    ahead: Annotated[int, whole(-MAX_TAP, MAX_LAG), DURATION] = 0
    weight: Limit = 1.0

    @property
    def source(self) -> "Feature":
        """The part that features can share."""
        return replace(self, smooth=1.0, limits=None, ahead=0, weight=1.0)

    def settings(self) -> dict[str, Any]:
        """Return what differs from the defaults, as plain data."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        changed = {key: value for key, value in values.items() if value != getattr(Feature, key)}
        return {key: list(value) if isinstance(value, tuple) else value for key, value in changed.items()}

    def sections(self, rate: float | None) -> Floats:
        """Return its filters as SciPy's second-order sections."""
        passes = [(kind, getattr(self, kind)) for kind in ("highpass", "lowpass", "bandpass")]
        wanted = [(kind, edges) for kind, edges in passes if edges] + [("notch", hum) for hum in self.notch]
        return np.concatenate([np.zeros((0, 6)), *(_designed(*each, self.order, rate) for each in wanted)])


@lru_cache(maxsize=1024)
def _settling(feature: Feature, rate: float | None) -> float:
    """Return the samples that its filters take to forget how they started."""
    if feature.measure == "change":
        return 2.0 ** (feature.octave + 1) - 1
    radius = max((np.abs(np.roots(section[3:])).max() for section in feature.sections(rate)), default=0)
    fading = math.log(_SETTLED) * (1 + bool(feature.notch)) / math.log(radius) if radius else 0
    return feature.difference + fading


@lru_cache(maxsize=256)
def _designed(kind: str, edges: float | tuple[float, ...], order: int, rate: float | None) -> Floats:
    from scipy import signal

    if kind == "notch":
        return np.concatenate(signal.iirnotch(edges, _NOTCH_Q, rate or 1))[None]
    return np.asarray(signal.butter(order, edges, kind, fs=rate or 1, output="sos"))


def checked_features(
    given: Any, axes: int, block: int, rate: float | None, most: int, may_read_back: bool
) -> tuple[Feature, ...]:
    if not isinstance(given, Sequence) or isinstance(given, str) or not 1 <= len(given) <= most:
        raise ValueError(f"features must be a list of 1 to {most} tables, each under [[features]]")
    features = []
    for place, each in enumerate(given, 1):
        try:
            features.append(_fitting(checked(Feature, each, rate, block), axes, rate))
        except ValueError as error:
            raise ValueError(f"feature {place}: {error}") from None
        if features[-1].ahead < 0 and not may_read_back:
            raise ValueError(f"feature {place}: only with parts may ahead be negative")
    return tuple(features)


def _fitting(feature: Feature, axes: int, rate: float | None) -> Feature:
    """Check what depends on other settings."""
    nyquist = (rate or 1) / 2
    for key in ("highpass", "lowpass", "bandpass", "notch"):
        edges = getattr(feature, key)
        for edge in [edges] if isinstance(edges, float) else edges or ():
            if not nyquist * 1e-5 <= edge < nyquist:
                unit = "Hz, half the rate" if rate else "cycles a sample, since no rate is given"
                raise ValueError(
                    f"{key} must be from {nyquist * 1e-5:g} to under {nyquist:g} {unit}, not {edge:g}"
                )
    for key, pair in (("bandpass", feature.bandpass), ("limits", feature.limits)):
        if pair is not None and (len(pair) != 2 or pair[0] >= pair[1]):
            raise ValueError(f"{key} must be [low, high], not {list(pair)}")
    integer("a channel", max(feature.channels, default=0), 1, axes)
    if feature.measure == "change" and (feature.difference or len(feature.sections(rate))):
        raise ValueError("a change has no filter and no difference: choose its band with octave")
    if feature.octave and feature.measure != "change":
        raise ValueError('octave needs measure = "change"')
    if len(feature.notch) > 8:
        raise ValueError("it can have up to 8 notches")
    return replace(feature, channels=tuple(sorted(set(feature.channels))))


def warm_up_of(features: Sequence[Feature], block: int, rate: float | None) -> int:
    """Return the blocks that count as background after a start, while the filters settle."""
    return min(int(max(_settling(feature, rate) for feature in features) / block + 0.5), 10**6)


def stored(
    features: Sequence[Feature], gains: Sequence[float], block: int, rate: float | None, rectify: bool
) -> Features:
    """Return the runtime's record, in single precision. Features that can share a source do."""
    record = Features()
    record.gains = _single(*gains)
    record.rectify = rectify
    record.warm_up = warm_up_of(features, block, rate)
    record.sources = []
    record.terms = []
    known: list[dict[str, Any]] = []
    for feature in features:
        source = _stored_source(feature, rate)
        term = Term()
        term.source = known.index(vars(source)) if vars(source) in known else len(known)
        term.rate, term.weight = _single(1 / feature.smooth, feature.weight)
        term.low, term.high = _single(*feature.limits or (-_NO_LIMIT, _NO_LIMIT))
        term.span = 1 if term.rate == 1 else int(1 / term.rate) + 1
        term.ahead = feature.ahead
        record.terms.append(term)
        if term.source == len(known):
            record.sources.append(source)
            known.append(vars(source))
    return record


def _stored_source(feature: Feature, rate: float | None) -> Source:
    source = Source()
    source.channels = sum(1 << channel - 1 for channel in feature.channels)
    source.measure = _CODES[feature.measure] + (_DIFFERENCE if feature.difference else 0)
    source.octave = feature.octave
    (source.floor,) = _single(feature.floor)
    source.sections = [_delta_form(section) for section in feature.sections(rate)]
    return source


def _delta_form(section: Floats) -> tuple[float, ...]:
    """Return a biquad in the form whose small coefficients keep their precision at low frequencies."""
    b0, b1, b2, _, a1, a2 = section
    at_rest = b0 + b1 + b2
    if abs(at_rest) <= 1e-14 * abs(b0):
        at_rest = 0
    return _single(b0, 2 * b0 + b1, at_rest, 2 + a1, 1 + a1 + a2)


def _single(*values: float) -> tuple[float, ...]:
    return tuple(np.array(values, "f4").tolist())


def check_stable(features: Sequence[Feature], rate: float | None) -> None:
    """Refuse a filter whose poles, as they are stored, are so near half the rate that rounding can
    move them out.
    """
    for place, feature in enumerate(features, 1):
        for _, _, _, a1, a2 in _stored_source(feature, rate).sections:
            # The three conditions for z^2 + (a1 - 2) z + (1 - a1 + a2) to have both roots inside the circle.
            if not (a2 > 0 and a1 > a2 and 4 - 2 * a1 + a2 > _ROUNDING):
                raise ValueError(
                    f"feature {place}: its filter is not stable in single precision, since an edge is too "
                    "near half the rate or 0: move it away, or leave it out"
                )
