"""The network that tells classes apart: its settings, and the numbers that an artifact stores for it."""

from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from bandpath_rt.artifact import Classes, Features

from ..errors import integer, number, refuse_unknown
from .features import Feature
from .limits import MAX_CLASS_AHEAD, MAX_CLASSES, MAX_SOURCES, MAX_UNITS

STEPS = 256  # between a feature's limits
_LONGEST_NAME = 200
# What the joined diagram has no place for.
_RULED_OUT = (
    *("weights", "max_run", "min_gap", "max_nonzeros", "automaton", "anchor_start"),
    *("slope", "baseline", "rectify"),
)


@dataclass(frozen=True)
class Unit:
    """docs/classes.md explains each field."""

    bias: int
    weights: tuple[int, ...]
    outputs: tuple[float, ...]

    def settings(self) -> dict[str, Any]:
        return {"bias": self.bias, "weights": list(self.weights), "outputs": list(self.outputs)}


def complete_classes(given: dict[str, Any]) -> None:
    """Check the settings of a spec with classes, whose features are checked."""
    given["classes"] = names = _checked_names(given["classes"])
    for key in _RULED_OUT:
        if given.get(key):
            raise ValueError(f"{key} does not go with classes")
    for key, only in (("filter", "difference"), ("k", 1), ("sign", "both"), ("scale", 1)):
        if given.get(key, only) != only:
            raise ValueError(f"with classes, {key} must be {only}")
    if not 1 < given.setdefault("clip", 2.0) <= 8:
        raise ValueError("with classes, clip must be above 1 and up to 8")
    given.setdefault("mu", 1.0)
    features: tuple[Feature, ...] = given.get("features", ())
    if not features:
        raise ValueError("classes need features and units, which `bandpath tune --classes` learns")
    for place, feature in enumerate(features, 1):
        if not feature.limits or feature.weight != 1 or feature.ahead > MAX_CLASS_AHEAD:
            raise ValueError(
                f"feature {place}: with classes it needs limits, has no weight, "
                f"and reads up to {MAX_CLASS_AHEAD} blocks ahead"
            )
        if feature.limits[1] - feature.limits[0] < 1e-27:
            raise ValueError(f"feature {place}: its limits are too close together")
    if len({feature.source for feature in features}) > MAX_SOURCES:
        raise ValueError(f"the features may have up to {MAX_SOURCES} different sources")
    constants = _listed("constants", given.get("constants", [0] * len(names)), len(names), "class")
    given["constants"] = tuple(number("constants", each, -1e6, 1e6) for each in constants)
    units = given.get("units")
    if not isinstance(units, list | tuple) or not 1 <= len(units) <= MAX_UNITS:
        raise ValueError(f"units must be a list of 1 to {MAX_UNITS} tables, each under [[units]]")
    given["units"] = tuple(_checked_unit(unit, len(features), len(names)) for unit in units)


def _checked_names(names: Any) -> tuple[str, ...]:
    if not isinstance(names, list | tuple) or not 2 <= len(names) <= MAX_CLASSES:
        raise ValueError(f"classes must be a list of 2 to {MAX_CLASSES} names")
    for name in names:
        is_text = isinstance(name, str) and name == name.encode(errors="replace").decode()
        if not is_text or not 0 < len(name) <= _LONGEST_NAME or "\0" in name:
            raise ValueError(f"a class's name must be text of 1 to {_LONGEST_NAME} characters, not {name!r}")
        if names.count(name) > 1:
            raise ValueError(f"two classes are called {name!r}")
    return tuple(names)


def _checked_unit(unit: Any, features: int, classes: int) -> Unit:
    if isinstance(unit, Unit):
        unit = unit.settings()
    if not isinstance(unit, Mapping):
        raise ValueError(f"a unit must be a table of settings, not {unit!r}")
    refuse_unknown(unit, ("bias", "weights", "outputs"))
    weights = _listed("a unit's weights", unit.get("weights"), features, "feature")
    outputs = _listed("a unit's outputs", unit.get("outputs"), classes, "class")
    return Unit(
        integer("a unit's bias", unit.get("bias", 0), -(10**8), 10**8),
        tuple(integer("a unit's weight", each, -128, 127) for each in weights),
        tuple(number("a unit's output", each, -1e6, 1e6) for each in outputs),
    )


def _listed(name: str, values: Any, count: int, owner: str) -> Sequence[Any]:
    if not isinstance(values, list | tuple) or len(values) != count:
        raise ValueError(f"{name} must be a list of {count} numbers, one for each {owner}")
    return values


def stored_classes(
    names: tuple[str, ...], constants: Sequence[float], units: Sequence[Unit], features: Features
) -> Classes:
    """Return the runtime's record, which takes the terms over from the features."""
    terms = features.terms
    features.terms = []
    classes = Classes()
    classes.names = names
    classes.sources = array("B", [term.source for term in terms])
    classes.rates = array("f", [term.rate for term in terms])
    classes.aheads = array("H", [term.ahead for term in terms])
    classes.lows = array("f", [term.low for term in terms])
    classes.gains = array("f", [STEPS / max(term.high - term.low, 1e-27) for term in terms])
    classes.weights = array("b", [weight for unit in units for weight in unit.weights])
    classes.biases = array("i", [unit.bias for unit in units])
    classes.outputs = array("f", [*constants, *(output for unit in units for output in unit.outputs)])
    return classes
