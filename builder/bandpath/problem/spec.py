"""Every setting of an artifact, checked in one place for Python, the command line and TOML."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from bandpath_rt.artifact import Signal
from bandpath_rt.base import MAX_MU, MAX_SAMPLE

from ..errors import integer, number, refuse_unknown
from . import filters
from .classes import Unit, complete_classes, complete_parts, stored_classes
from .constraints import Automaton, Constraint, constraint
from .features import Feature, checked_features, stored
from .limits import (
    MAX_AXES,
    MAX_BANDWIDTH,
    MAX_CLASS_FEATURES,
    MAX_FEATURES,
    MAX_LAG,
    MAX_PARTS,
    MAX_PATHS,
    MAX_STORED_WINDOW,
)
from .units import blocks_of, byte_count

FILTERS = ("difference", "moving-average")
# In the order of the schema's enums.
MISSING = ("error", "zero", "hold")
ENVELOPES = ("none", "rms", "change", "mean")
SIGNS = {"both": 0, "positive": 1, "negative": -1}

# Where a user pins one of these, tuning leaves the front end alone.
FRONT_KEYS = ("features", "envelope", "slope", "baseline", "offset", "scale", "level", "gains", "rectify")
_FILTER_KEYS = ("filter", "k", "lam", "weights", "anchor_start")
SIGNAL_KEYS = (
    *("missing", "axes", "offset", "scale", "envelope", "block", "slope", "level"),
    *("baseline", "recover", "clip", "sign", "join", "min_above", "hold_off", "trigger"),
)
NETWORK_KEYS = ("classes", "states", "parts", "entry", "shift", "constants", "units")
_FEATURE_KEYS = ("rate", "gains", "rectify", "features", *NETWORK_KEYS)
_DURATIONS = (
    "min_run",
    "max_run",
    "min_gap",
    "window",
    "lag",
    "baseline",
    "recover",
    "join",
    "min_above",
    "hold_off",
)


@dataclass(frozen=True)
class Spec:
    """docs/parameters.md explains each field. Make one with `make_spec`."""

    filter: str | None = None  # None with a matrix
    k: int | None = None
    lam: float | None = None
    weights: tuple[float, ...] | None = None
    anchor_start: bool = False

    min_run: int = 0
    max_run: int | None = None
    min_gap: int = 0
    max_nonzeros: int | None = None
    automaton: Automaton | None = None

    eps: float | None = None
    window: int | None = None
    mu: float | None = None
    paths: int | None = None
    max_ram: int | None = None
    lag: int | None = None
    detector_only: bool = False

    missing: str = "error"
    axes: int = 1
    offset: tuple[float, ...] | None = None
    scale: float = 1.0
    envelope: str = "none"
    block: int = 1
    slope: bool = False
    level: float = 0.0
    baseline: int = 0
    recover: int = 0
    clip: float = 0.0
    sign: str = "both"
    join: int = 0
    min_above: int = 0
    hold_off: int = 0
    trigger: int = 0  # the raw samples from an onset within which it should fire

    # What the host's commands expect of a recording.
    rate: float | None = None
    columns: tuple[str, ...] = ()
    ranges: tuple[tuple[float, float], ...] = ()

    gains: tuple[float, ...] | None = None
    rectify: bool = False
    classes: tuple[str, ...] = ()
    states: bool = False  # whether they are lasting states, which are scored live
    parts: int = 0
    entry: float = 0.0
    shift: int = 0
    constants: tuple[float, ...] = ()
    features: tuple[Feature, ...] = ()
    units: tuple[Unit, ...] = ()

    @property
    def format_version(self) -> int:
        """The lowest that serves."""
        if self.parts:
            return 4
        has_changes = any(feature.measure == "change" for feature in self.features)
        if self.classes or self.hold_off or self.trigger or has_changes or len(self.features) > 32:
            return 3
        return 2 if self.features else 1

    def make_filter(self) -> filters.Filter:
        assert self.k is not None and self.lam is not None
        if self.filter == "difference":
            return filters.difference(self.k, self.lam, self.anchor_start)
        return filters.moving_average(self.weights or (1.0,) * self.k, self.lam, self.anchor_start)

    def make_constraint(self) -> Constraint:
        return constraint(self.min_run, self.max_run, self.min_gap, self.max_nonzeros, self.automaton)

    def signal(self) -> Signal:
        """Return the runtime's record of the schema's Signal table."""
        signal = Signal()
        vars(signal).update({key: getattr(self, key) for key in SIGNAL_KEYS})
        signal.missing = MISSING.index(self.missing)
        signal.offset = self.offset or (0.0,) * self.axes
        signal.envelope = ENVELOPES.index(self.envelope)
        signal.sign = SIGNS[self.sign]
        signal.trigger = bool(self.trigger)
        signal.offset_rest = ()
        signal.level_rest = 0
        signal.features = signal.classes = None
        if self.features:
            gains = self.gains or (1.0,) * self.axes
            signal.features = stored(self.features, gains, self.block, self.rate, self.rectify)
            if self.classes:
                signal.classes = stored_classes(
                    self.classes,
                    self.constants,
                    self.units,
                    signal.features,
                    self.parts,
                    self.entry,
                    self.shift,
                )
        return signal

    def settings(self) -> dict[str, Any]:
        """Return what differs from the defaults, as plain data that `make_spec` takes back."""
        plain: dict[str, Any] = {}
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, Automaton):
                pairs = [list(pair) for pair in value.transitions]
                plain[field.name] = {"transitions": pairs, "accepting": sorted(value.accepting)}
            elif field.name in ("features", "units") and value:
                plain[field.name] = [each.settings() for each in value]
            elif field.name == "ranges" and value:
                plain[field.name] = [list(pair) for pair in value]
            elif value != field.default or (field.name == "block" and self.envelope != "none"):
                plain[field.name] = list(value) if isinstance(value, tuple) else value
        return plain


KEYS = tuple(field.name for field in fields(Spec))
_NUMBERS = {
    "lam": (0, 1e6),
    "eps": (1e-12, 1),
    "rate": (1e-9, 1e12),
    "mu": (0, MAX_MU),
    "scale": (-MAX_SAMPLE, MAX_SAMPLE),
    "level": (-MAX_SAMPLE, MAX_SAMPLE),
    "clip": (0, MAX_SAMPLE),
    "entry": (0, 2000),
}
_INTEGERS = {
    "k": (0, MAX_BANDWIDTH),
    "window": (1, MAX_STORED_WINDOW),
    "paths": (1, MAX_PATHS),
    "lag": (1, MAX_LAG),
    "axes": (1, MAX_AXES),
    "parts": (0, MAX_PARTS),
    "shift": (0, 24),
    "block": (1, 10**6),
    "baseline": (0, 10**6),
    **dict.fromkeys(("min_run", "max_run", "min_gap", "max_nonzeros"), (0, 10**6)),
    **dict.fromkeys(("recover", "join", "min_above", "hold_off", "trigger"), (0, 10**9)),
}
_CHOICES: dict[str, Collection[str]] = {
    "filter": FILTERS,
    "missing": MISSING,
    "envelope": ENVELOPES,
    "sign": SIGNS,
}


def make_spec(settings: Mapping[str, Any], matrix: bool = False) -> Spec:
    """Check settings, and fill in the defaults that depend on one another. None means not given."""
    refuse_unknown(settings, KEYS)
    given = {key: value for key, value in settings.items() if value is not None}
    rate = _checked("rate", given["rate"]) if "rate" in given else None
    if given.get("envelope", "none") != "none":
        given.setdefault("block", 10)
    if "trigger" in given:
        given["trigger"] = blocks_of("trigger", given["trigger"], rate)
    if "block" in given:
        given["block"] = _checked("block", blocks_of("block", given["block"], rate))
    for key, value in given.items():
        given[key] = _checked(
            key, blocks_of(key, value, rate, given.get("block", 1)) if key in _DURATIONS else value
        )
    if matrix:
        for key in (*_FILTER_KEYS, "window", "lag", "detector_only", *SIGNAL_KEYS, *_FEATURE_KEYS):
            if given.get(key, getattr(Spec, key)) != getattr(Spec, key):
                raise ValueError(f"{key} does not apply to a matrix")
    else:
        if given.get("trigger"):
            _complete_trigger(given)
        if given.get("parts"):
            complete_parts(given)
        _complete_filter(given)
        _complete_signal(given)
        if "classes" in given:
            complete_classes(given)
        elif named := [key for key in NETWORK_KEYS if given.get(key)]:
            raise ValueError(f"{' and '.join(named)} need classes")
    spec = Spec(**given)
    for key in ("columns", "ranges"):
        if len(getattr(spec, key)) not in (0, spec.axes):
            raise ValueError(f"{key} must have one entry for each of the {spec.axes} axes")
    _check_stream(spec)
    return spec


def _check_stream(spec: Spec) -> None:
    min_lag = spec.make_constraint().min_lag
    if min_lag is None and (spec.lag or spec.detector_only):
        raise ValueError("max_nonzeros or an automaton that may not end rules out a detector, and so a lag")
    if spec.lag and spec.lag < (least := max(spec.k or 1, min_lag or 0)):
        raise ValueError(f"a lag of {spec.lag} is too short for this filter and constraint: use {least}")


def _checked(key: str, value: Any) -> Any:
    if key in _NUMBERS:
        return number(key, value, *_NUMBERS[key])
    if key in _INTEGERS:
        return integer(key, value, *_INTEGERS[key])
    if key in _CHOICES:
        if not isinstance(value, str) or value not in _CHOICES[key]:
            raise ValueError(f"{key} must be one of {', '.join(_CHOICES[key])}, not {value!r}")
        return value
    if key in ("weights", "offset", "gains"):
        values = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        return tuple(number(key, entry, -MAX_SAMPLE, MAX_SAMPLE) for entry in values)
    if key in ("features", "classes", "constants", "units"):  # they depend on the other settings
        return value
    if key == "columns":
        if not isinstance(value, list | tuple) or not all(isinstance(name, str) for name in value):
            raise ValueError(f"columns must be a list of names, not {value!r}")
        return tuple(value)
    if key == "ranges":
        if not isinstance(value, list | tuple) or not all(
            isinstance(pair, list | tuple) and len(pair) == 2 for pair in value
        ):
            raise ValueError(f"ranges must be a list of [low, high], not {value!r}")
        return tuple(tuple(number(key, end, -1e300, 1e300) for end in pair) for pair in value)
    if key == "max_ram":
        return byte_count(key, value)
    if key == "automaton":
        if not isinstance(value, Mapping):
            return value
        refuse_unknown(value, ("transitions", "accepting"))
        return Automaton(value.get("transitions", ()), value.get("accepting"))
    if value not in (True, False):
        raise ValueError(f"{key} must be true or false, not {value!r}")
    return bool(value)


def _complete_trigger(given: dict[str, Any]) -> None:
    """A trigger decides each block at once, so nothing may tie a block to later ones."""
    waiting = [key for key in ("lam", "max_run", "min_gap", "max_nonzeros", "automaton") if given.get(key)]
    if given.get("min_run", 0) > 1:
        waiting.append("min_run")
    if given.get("k", 1) != 1 or given.get("filter", "difference") != "difference":
        waiting.append("another filter")
    if waiting:
        raise ValueError(
            f"a trigger cannot wait for {waiting[0]}: use min_above, hold_off or a feature's smooth"
        )
    if not 0 < given.setdefault("clip", 2.0) <= 8:
        raise ValueError("a trigger's clip must be above 1 and up to 8")
    given["lam"] = 0.0
    given.setdefault("lag", 1)


def _complete_filter(given: dict[str, Any]) -> None:
    weights = given.get("weights")
    given.setdefault("lam", 2.0)
    given.setdefault("window", 200)
    if given.setdefault("filter", "difference") == "difference":
        given.setdefault("k", 1)
        if weights is not None:
            raise ValueError("weights belong to the moving-average filter, not to differences")
        return
    k = integer("k of a moving average", given.setdefault("k", len(weights or (1, 1))), 1, MAX_BANDWIDTH)
    if weights is not None and len(weights) != k:
        raise ValueError(f"k = {k} needs {k} weights, not {len(weights)}")
    if weights is not None and min(weights) <= 0:
        raise ValueError(f"weights must be positive, and one is {min(weights):g}")


def _complete_signal(given: dict[str, Any]) -> None:
    if "offset" in given:
        offset = given["offset"]
        axes = integer("the number of axes", given.setdefault("axes", len(offset)), 1, MAX_AXES)
        if len(offset) not in (1, axes):
            raise ValueError(f"{axes} axes need 1 or {axes} offsets, not {len(offset)}")
        given["offset"] = offset * (axes // len(offset))
    if given.get("scale") == 0:
        raise ValueError("scale must not be 0")
    if "features" in given:
        _complete_features(given)
    elif "gains" in given or given.get("rectify"):
        raise ValueError("gains and rectify need features")
    elif given.get("envelope", "none") == "none" and given.get("block", 1) > 1:
        raise ValueError("block needs an envelope: rms, change or mean")
    if given.get("baseline"):
        given.setdefault("recover", max(4000, 20 * given["baseline"]))
    elif given.get("recover"):
        raise ValueError("recover needs a baseline")
    if 0 < given.get("clip", 0) <= 1:
        raise ValueError("clip is in units of sqrt(mu), and at 1 or less nothing could be an event")


def _complete_features(given: dict[str, Any]) -> None:
    if given.get("envelope", "none") != "none":
        raise ValueError("features take the place of an envelope: give each a measure")
    axes = integer("the number of axes", given.get("axes", len(given.get("gains", [1]))), 1, MAX_AXES)
    if len(given.get("gains", [1] * axes)) != axes:
        raise ValueError(f"{axes} axes need {axes} gains, not {len(given['gains'])}")
    given["axes"] = axes
    most = MAX_CLASS_FEATURES if "classes" in given else MAX_FEATURES
    given["features"] = checked_features(
        given["features"], axes, given.get("block", 1), given.get("rate"), most, bool(given.get("parts"))
    )
    if given.get("trigger") and any(feature.ahead for feature in given["features"]):
        raise ValueError("a trigger's features cannot read ahead")
