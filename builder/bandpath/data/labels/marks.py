"""What a label says of each sample: nothing, or a class's name."""

import math
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...common.errors import TooLarge
from ..recording import cells
from ..recording.names import words_of

UNNAMED = "event"
UNSEEN = "?"  # the label of what nobody has looked at
NOT_AVAILABLE = "NA"  # R writes it for a blank, but it may be a class too
MAX_LABELS = 5000
_NOTHING = {
    *(
        "background",
        "bckg",
        "bg",
        "no",
        "no activity",
        "no call",
        "no event",
        "nocall",
        "noevent",
        "non event",
    ),
    *("none", "nothing", "null", "other", "unlabeled", "unlabelled"),
}
_CALM = {"baseline", "idle", "inactive", "neutral", "relax", "rest", "resting", "sil", "silence"}
_OF_CLIPS = {"background noise", "negative", "negatives", "noise", "unknown"}
_OPPOSITES = {"off": "on", "f": "t", "n": "y", "absent": "present"}  # background, beside that one


@dataclass(frozen=True)
class Marks:
    codes: NDArray[np.int32]  # for each sample, a place in the names
    names: list[str]  # "" is background
    is_own: bool = False  # from `bandpath label`, where all that has not been reviewed is UNSEEN
    has_gaps: bool = False  # spans with room between them, so that none need mark the background


def name_of(label: Any) -> str:
    """Return a label as text. Zero, a blank and False give "".

    3, 3.0 and "3.0" are one class, but 1.1 and 1.10 are two, as they are in a numbered list.
    """
    text = label.decode(errors="replace") if isinstance(label, bytes) else str(label)
    text = unicodedata.normalize("NFC", text.strip())  # an accent has two spellings that look the same
    # In a column of numbers these are missing values, as Arduino's "ovf" is. As labels they say something.
    if text == UNSEEN or text.lower() in (NOT_AVAILABLE.lower(), "ovf"):
        return text
    number = _number(text)
    if number is None:
        return "" if text.lower() in ("false", "<na>") else text
    if math.isnan(number) or not number:
        return ""
    if number % 1 and not isinstance(label, float):  # it was typed, so its last zeros count
        return cells.tidy(text).replace(",", ".")
    return f"{number:.15g}"


def _number(text: str) -> float | None:
    number = cells.number(cells.tidy(text), ".")
    return cells.number(cells.tidy(text), ",") if number is None else number


def spelling_of(name: str) -> str:
    """Return what Stir and stir. have in common, and 1.5 and 1.50. A single letter keeps its case."""
    number = _number(name)
    if number is not None and not math.isnan(number):
        return f"{number:.15g}"
    return name if len(name) == 1 else " ".join(name.casefold().replace("_", " ").split()).rstrip(".,;:!")


def background_among(
    names: Collection[str], of_clips: bool = False, of_states: bool = False, has_gaps: bool = False
) -> set[str]:
    """Return the names that are a usual word for background, or deny another, as "no cough" does.

    Clips have more such words. But "no" and "off" are among those that people teach a detector to hear.
    Among states, rest is one. Where gaps show the background, "no" beside "yes" is a class.
    """
    words = {name: words_of(name) for name in names}
    present = set(words.values()) - {""}

    def is_background(text: str) -> bool:
        denial, _, denied = text.partition(" ")
        is_denial = denial in ("no", "non", "not") and denied in present
        if text in _CALM:
            return not of_states
        if of_clips:
            return is_denial or text in _NOTHING - {"no"} | _OF_CLIPS
        if has_gaps and text == "no":
            return "yes" not in present
        return is_denial or present == {text, _OPPOSITES.get(text)} or text in _NOTHING

    return {name for name, text in words.items() if is_background(text)}


def without_r_blanks(names: list[str], wanted: Collection[str], notes: list[str]) -> list[str]:
    """Where every sample or stretch has a label, NA is R's blank, unless that class is wanted by name."""
    if NOT_AVAILABLE not in names or NOT_AVAILABLE in wanted:
        return names
    if any(_number(name) is None for name in names):
        notes.append(
            f"the label {NOT_AVAILABLE} was taken for a blank: if it is a class, name it in --classes"
        )
    return ["" if name == NOT_AVAILABLE else name for name in names]


def marks_of(labels: Sequence[Any] | NDArray[Any]) -> Marks:
    """Take a label for each sample."""
    values = np.asarray(labels)
    distinct, codes = np.unique(
        values if values.dtype.kind in "biufSU" else values.astype(str), return_inverse=True
    )
    if len(distinct) > MAX_LABELS:
        raise TooLarge(
            f"the labels have {len(distinct):,} different values, and the limit is {MAX_LABELS:,}: "
            "is that a column of measurements?"
        )
    return Marks(
        codes.astype(np.int32).reshape(values.shape), [name_of(label) for label in distinct.tolist()]
    )
