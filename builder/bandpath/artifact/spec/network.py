"""The network that tells classes apart: its settings, and the numbers that an artifact stores for it."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any

from pydantic import SkipValidation

from bandpath_rt.artifact import Classes, Features

from ...common.errors import integer, number
from .checking import checked, whole
from .features import Feature
from .limits import MAX_CLASS_AHEAD, MAX_CLASSES, MAX_SOURCES, MAX_TAP, MAX_UNITS

STEPS = 256  # between a feature's limits
Y_ONE = 128  # with parts, y is a whole number, and this is 1
ODDS_A_Y = 4  # the log-odds that add 1 to y
UNIT_SHIFT = 4
_LONGEST_NAME = 200
_PARTS_LAG = 48
# What the joined diagram has no place for.
_RULED_OUT = (
    *("weights", "max_run", "min_gap", "max_nonzeros", "automaton", "anchor_start"),
    *("slope", "baseline", "rectify"),
)


@dataclass(frozen=True)
class Unit:
    """docs/classes.md explains each field."""

    bias: Annotated[int, whole(-(10**8), 10**8, "a unit's bias")] = 0
    weights: tuple[Annotated[int, whole(-128, 127, "a unit's weight")], ...] = ()
    outputs: SkipValidation[tuple[float, ...]] = ()

    def settings(self) -> dict[str, Any]:
        return {"bias": self.bias, "weights": list(self.weights), "outputs": list(self.outputs)}


def complete_parts(given: dict[str, Any]) -> None:
    """A chain of parts takes the place of the smoothness and the minimum run."""
    for key in ("lam", "min_run"):
        if given.get(key):
            raise ValueError(f"{key} does not go with parts: raise entry, or set parts = 0")
    given["lam"] = 0.0
    if given.setdefault("lag", _PARTS_LAG) < given["parts"]:
        raise ValueError(f"a lag of {given['lag']} is too short for {given['parts']} parts")


def complete_classes(given: dict[str, Any]) -> None:
    """Check the settings of a spec with classes, whose features are checked."""
    parts = given.get("parts", 0)
    names = given["classes"]
    _check_names(names, 1 if parts else 2)
    for key in ("entry", "shift"):
        if given.get(key) and not parts:
            raise ValueError(f"{key} needs parts")
    most_ahead = MAX_TAP if parts else MAX_CLASS_AHEAD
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
        if not feature.limits or feature.weight != 1 or feature.ahead > most_ahead:
            raise ValueError(
                f"feature {place}: with classes it needs limits, has no weight, "
                f"and reads up to {most_ahead} blocks ahead"
            )
        if feature.limits[1] - feature.limits[0] < 1e-27:
            raise ValueError(f"feature {place}: its limits are too close together")
    if len({feature.source for feature in features}) > MAX_SOURCES:
        raise ValueError(f"the features may have up to {MAX_SOURCES} different sources")
    if parts and len({replace(feature, ahead=0) for feature in features}) > MAX_SOURCES:
        raise ValueError(f"the features may tap up to {MAX_SOURCES} different averages")
    count = len(names) * max(parts, 1)
    given["constants"] = _outputs(
        "constants", given.get("constants", [0] * count), count, 10**8 if parts else 0
    )
    units = given.get("units")
    if not isinstance(units, list | tuple) or not 1 <= len(units) <= MAX_UNITS:
        raise ValueError(f"units must be a list of 1 to {MAX_UNITS} tables, each under [[units]]")
    given["units"] = tuple(_checked_unit(unit, len(features), count, bool(parts)) for unit in units)


def _check_names(names: tuple[str, ...], fewest: int) -> None:
    if not fewest <= len(names) <= MAX_CLASSES:
        raise ValueError(f"classes must be a list of {fewest} to {MAX_CLASSES} names")
    for name in names:
        if (
            name != name.encode(errors="replace").decode()
            or not 0 < len(name) <= _LONGEST_NAME
            or "\0" in name
        ):
            raise ValueError(f"a class's name must be text of 1 to {_LONGEST_NAME} characters, not {name!r}")
        if names.count(name) > 1:
            raise ValueError(f"two classes are called {name!r}")


def _checked_unit(given: Any, features: int, outputs: int, has_parts: bool) -> Unit:
    unit = checked(Unit, given)
    _listed("a unit's weights", unit.weights, features, "feature")
    return replace(unit, outputs=_outputs("a unit's outputs", unit.outputs, outputs, 127 if has_parts else 0))


def _outputs(name: str, values: Any, count: int, largest_whole: int) -> tuple[float, ...]:
    """With parts they are whole numbers."""
    if largest_whole:
        listed = _listed(name, values, count, "part of each class")
        return tuple(integer(name, each, -largest_whole, largest_whole) for each in listed)
    return tuple(number(name, each, -1e6, 1e6) for each in _listed(name, values, count, "class"))


def _listed(name: str, values: Any, count: int, owner: str) -> Sequence[Any]:
    if not isinstance(values, list | tuple) or len(values) != count:
        raise ValueError(f"{name} must be a list of {count} numbers, one for each {owner}")
    return values


def stored_classes(
    names: tuple[str, ...],
    constants: Sequence[float],
    units: Sequence[Unit],
    features: Features,
    parts: int,
    entry: float,
    shift: int,
) -> Classes:
    """Return the runtime's record, which takes the terms over from the features."""
    terms = features.terms
    features.terms = []
    classes = Classes()
    classes.names = names
    classes.parts = parts
    classes.weights = array("b", [weight for unit in units for weight in unit.weights])
    classes.biases = array("i", [unit.bias for unit in units])
    averages = [(term.source, term.rate, term.low, term.high) for term in terms]
    if parts:
        places = {average: place for place, average in enumerate(dict.fromkeys(averages))}
        classes.lead = max(0, *(term.ahead for term in terms))
        classes.taps = array("B", [places[average] for average in averages])
        classes.delays = array("B", [classes.lead - term.ahead for term in terms])
        classes.scores = array(
            "b", [int(unit.outputs[part]) for part in range(len(constants)) for unit in units]
        )
        classes.constants = array("i", map(int, constants))
        classes.shift = shift
        classes.entry = round(entry * Y_ONE / ODDS_A_Y)
        averages = list(places)
    else:
        classes.aheads = array("H", [term.ahead for term in terms])
        classes.outputs = array("f", [*constants, *(output for unit in units for output in unit.outputs)])
    classes.sources = array("B", [source for source, _, _, _ in averages])
    classes.rates = array("f", [rate for _, rate, _, _ in averages])
    classes.lows = array("f", [low for _, _, low, _ in averages])
    classes.gains = array("f", [STEPS / max(high - low, 1e-27) for _, _, low, high in averages])
    return classes


def units_in(classes: Classes) -> list[Unit]:
    """With parts, an artifact holds the units exactly, so its record of the spec leaves them out."""
    count = len(classes.biases)
    inputs = len(classes.taps)
    return [
        Unit(bias, tuple(classes.weights[place * inputs :][:inputs]), tuple(classes.scores[place::count]))
        for place, bias in enumerate(classes.biases)
    ]
