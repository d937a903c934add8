"""A classifier's confidence, and second look at each event: their settings, and what is stored."""

from array import array
from collections.abc import Sequence
from typing import Any

from bandpath_rt.artifact import Classes

from .limits import MAX_LOOK

STRETCHES = 8  # of an event
TEMPLATES = 4  # of each class
MARGIN_WEIGHT = 0.4  # in a confidence, where the cosine has 1


def complete_look(given: dict[str, Any]) -> None:
    """Check these settings of a spec whose classes are checked."""
    needing = [key for key in ("outline", "centring", "longest", "templates") if given.get(key)]
    if "min_confidence" not in given:
        if needing:
            raise ValueError(f"{needing[0]} needs min_confidence")
        return
    if not given.get("parts") or given.get("trigger"):
        raise ValueError("min_confidence needs parts, and does not go with a trigger")
    if not needing:
        if given["min_confidence"]:
            raise ValueError("a min_confidence above 0 needs templates, which `tune` learns from clips")
        return
    outline, classes = given.get("outline", 0), len(given["classes"])
    if not 1 <= outline <= len(given["features"]):
        raise ValueError("outline must count the first one or more of the features")
    for key, count in (("centring", 2), ("longest", classes), ("templates", TEMPLATES * classes)):
        if len(given.get(key, ())) != count:
            raise ValueError(f"{key} must have {count} entries")
    if any(len(template) != STRETCHES * outline for template in given["templates"]):
        raise ValueError(f"each of the templates must have {STRETCHES * outline} numbers")
    if given.get("join", 0) > MAX_LOOK:
        raise ValueError(f"with templates, join may be up to {MAX_LOOK}")


def store_look(
    classes: Classes,
    min_confidence: float | None,
    outline: int,
    centring: Sequence[float],
    longest: Sequence[int],
    templates: Sequence[Sequence[int]],
) -> None:
    classes.min_confidence = -1.0 if min_confidence is None else min_confidence
    classes.outline = outline
    classes.centring = array("f", centring)
    classes.longest = array("B", longest)
    classes.templates = array("b", [cell for template in templates for cell in template])


def templates_in(classes: Classes) -> list[list[int]]:
    """An artifact holds them exactly, so its record of the spec leaves them out."""
    size = STRETCHES * classes.outline
    return [list(classes.templates[at : at + size]) for at in range(0, len(classes.templates), size)]
