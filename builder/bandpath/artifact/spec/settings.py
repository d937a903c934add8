"""Every setting of an artifact, checked in one place for Python, the command line and TOML."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Annotated, Any, Literal, get_args

from pydantic import PlainValidator, SkipValidation

from bandpath_rt.artifact import Signal
from bandpath_rt.base import MAX_MU, MAX_SAMPLE

from ...common.errors import integer, number, refuse_unknown
from ...common.units import blocks_of
from ...miqp import filters
from ...miqp.constraints import Automaton, Constraint, constraint
from .checking import DURATION, ONE_OR_MORE, SIZE, between, checked, whole
from .features import Feature, checked_features, stored
from .limits import (
    MAX_AXES,
    MAX_BANDWIDTH,
    MAX_CLASS_FEATURES,
    MAX_FEATURES,
    MAX_LAG,
    MAX_LOOK,
    MAX_OUTLINE,
    MAX_PARTS,
    MAX_PATHS,
    MAX_STORED_WINDOW,
)
from .look import complete_look, store_look
from .network import Unit, complete_classes, complete_parts, stored_classes

Filter = Literal["difference", "moving-average"]
Target = Literal["micropython", "c"]
# In the order of the schema's enums.
Missing = Literal["error", "zero", "hold"]
Envelope = Literal["none", "rms", "change", "mean"]
SIGNS = {"both": 0, "positive": 1, "negative": -1}

# Where a user pins one of these, tuning leaves the front end alone.
FRONT_KEYS = ("features", "envelope", "slope", "baseline", "offset", "scale", "level", "gains", "rectify")
_FILTER_KEYS = ("filter", "k", "lam", "weights", "anchor_start")
SIGNAL_KEYS = (
    *("missing", "axes", "offset", "scale", "envelope", "block", "slope", "level"),
    *("baseline", "recover", "clip", "sign", "join", "min_above", "hold_off", "trigger"),
)
LOOK_KEYS = ("min_confidence", "outline", "centring", "longest", "templates")
NETWORK_KEYS = ("classes", "states", "parts", "entry", "shift", "constants", "units", *LOOK_KEYS)
_FEATURE_KEYS = ("rate", "gains", "rectify", "features", *NETWORK_KEYS)

Sample = Annotated[float, between(-MAX_SAMPLE, MAX_SAMPLE)]
Samples = Annotated[tuple[Sample, ...], ONE_OR_MORE]
Length = Annotated[int, whole(0, 10**6), DURATION]
LongLength = Annotated[int, whole(0, 10**9), DURATION]
Share = Annotated[float, between(0, 1)]
End = Annotated[float, between(-1e300, 1e300)]


def _automaton(value: Any) -> Any:
    if not isinstance(value, Mapping):
        return value
    refuse_unknown(value, ("transitions", "accepting"))
    return Automaton(value.get("transitions", ()), value.get("accepting"))


@dataclass(frozen=True)
class Spec:
    """docs/parameters.md explains each field. Make one with `make_spec`."""

    filter: Filter | None = None  # None with a matrix
    k: Annotated[int, whole(0, MAX_BANDWIDTH)] | None = None
    lam: Annotated[float, between(0, 1e6)] | None = None
    weights: Samples | None = None
    anchor_start: bool = False

    min_run: Length = 0
    max_run: Length | None = None
    min_gap: Length = 0
    max_nonzeros: Annotated[int, whole(0, 10**6)] | None = None
    automaton: Annotated[Automaton | None, PlainValidator(_automaton)] = None

    eps: Annotated[float, between(1e-12, 1)] | None = None
    window: Annotated[int, whole(1, MAX_STORED_WINDOW), DURATION] | None = None
    mu: Annotated[float, between(0, MAX_MU)] | None = None
    paths: Annotated[int, whole(1, MAX_PATHS)] | None = None
    target: Target | None = None
    max_ram: Annotated[int, SIZE] | None = None
    lag: Annotated[int, whole(1, MAX_LAG), DURATION] | None = None
    detector_only: bool = False

    missing: Missing = "error"
    axes: Annotated[int, whole(1, MAX_AXES)] = 1
    offset: Samples | None = None
    scale: Sample = 1.0
    envelope: Envelope = "none"
    block: Annotated[int, whole(1, 10**6)] = 1
    slope: bool = False
    level: Sample = 0.0
    baseline: Length = 0
    recover: LongLength = 0
    clip: Annotated[float, between(0, MAX_SAMPLE)] = 0.0
    sign: Literal["both", "positive", "negative"] = "both"
    join: LongLength = 0
    min_above: LongLength = 0
    hold_off: LongLength = 0
    trigger: Annotated[int, whole(0, 10**9)] = 0  # the raw samples from an onset within which it should fire

    # What the host's commands expect of a recording.
    rate: float | None = None
    columns: tuple[str, ...] = ()
    ranges: tuple[tuple[End, End], ...] = ()
    longest_clip: Annotated[int, whole(0, 10**9)] = 0  # raw samples, where it was tuned from clips

    gains: Samples | None = None
    rectify: bool = False
    classes: tuple[str, ...] = ()
    states: bool = False  # whether they are lasting states, which are scored live
    parts: Annotated[int, whole(0, MAX_PARTS)] = 0
    entry: Annotated[float, between(0, 2000)] = 0.0
    shift: Annotated[int, whole(0, 24)] = 0
    min_confidence: Share | None = None
    outline: Annotated[int, whole(0, MAX_OUTLINE)] = 0
    centring: tuple[Share, ...] = ()
    longest: tuple[Annotated[int, whole(1, MAX_LOOK)], ...] = ()
    templates: tuple[tuple[Annotated[int, whole(-128, 127)], ...], ...] = ()
    # What these may hold depends on the other settings.
    constants: SkipValidation[tuple[float, ...]] = ()
    features: SkipValidation[tuple[Feature, ...]] = ()
    units: SkipValidation[tuple[Unit, ...]] = ()

    @property
    def format_version(self) -> int:
        """The lowest that serves."""
        if self.parts:
            return 4 if self.min_confidence is None else 5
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
        signal.missing = get_args(Missing).index(self.missing)
        signal.offset = self.offset or (0.0,) * self.axes
        signal.envelope = get_args(Envelope).index(self.envelope)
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
                store_look(signal.classes, *(getattr(self, key) for key in LOOK_KEYS))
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
            elif field.name in ("ranges", "templates") and value:
                plain[field.name] = [list(pair) for pair in value]
            elif value != field.default or (field.name == "block" and self.envelope != "none"):
                plain[field.name] = list(value) if isinstance(value, tuple) else value
        return plain


KEYS = tuple(field.name for field in fields(Spec))


def make_spec(settings: Mapping[str, Any], matrix: bool = False) -> Spec:
    """Check settings, and fill in the defaults that depend on one another. None means not given."""
    refuse_unknown(settings, KEYS)
    given = {key: value for key, value in settings.items() if value is not None}
    if "rate" in given:
        given["rate"] = number("rate", given["rate"], 1e-9, 1e12)
    if given.get("envelope", "none") != "none":
        given.setdefault("block", 10)
    for key in given.keys() & {"trigger", "block"}:  # these count raw samples, and other lengths count blocks
        given[key] = blocks_of(key, given[key], given.get("rate"))
    block = integer("block", given.get("block", 1), 1, 10**6)
    typed = checked(Spec, given, given.get("rate"), block)
    given = {key: getattr(typed, key) for key in given}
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
            complete_look(given)
        elif named := [
            key for key in NETWORK_KEYS if given.get(key, getattr(Spec, key)) != getattr(Spec, key)
        ]:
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
