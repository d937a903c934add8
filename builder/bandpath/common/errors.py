"""Bad input raises ValueError. These are the cases that callers tell apart."""

import difflib
import importlib
import numbers
import re
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Any


class TooLarge(ValueError):
    """The work asked for is past a stated limit."""


class Inexact(ValueError):
    """A diagram cannot hold this problem as accurately as it promises."""


class BandpathWarning(UserWarning):
    """The work was done, and its result may not be what was wanted."""


def warn(message: str) -> None:
    warnings.warn(message, BandpathWarning, stacklevel=3)


@contextmanager
def one_warning_of_each_kind() -> Iterator[None]:
    """Many files have much the same to say. A kind is a message less its file, numbers and quotes."""
    kinds: dict[str, list[str]] = {}
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", BandpathWarning)
            yield
    finally:
        for warning in caught:
            text = str(warning.message)
            if issubclass(warning.category, BandpathWarning):
                kinds.setdefault(re.sub(r"^.*?: |\S*[\d/]\S*|'.*'|\(.*\)", "", text), []).append(text)
            else:
                warnings.warn(warning.message, stacklevel=3)
        for texts in kinds.values():
            for text in texts if len(texts) < 4 else [f"{texts[0]}; and {len(texts) - 1:,} more like that"]:
                warn(text)


def library(name: str, extra: str) -> Any:
    """Import an optional one."""
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ImportError(
            f"this needs {name.split('.')[0]}: install bandpath with its [{extra}] extra"
        ) from None


def listing(names: list[str]) -> str:
    return ", ".join(map(repr, names[:20])) + (", ..." if len(names) > 20 else "")


def _is_real(value: Any) -> bool:
    """The usual types come first, since asking an abstract class is slow."""
    return type(value) in (float, int) or (isinstance(value, numbers.Real) and not isinstance(value, bool))


def number(name: str, value: Any, low: float, high: float) -> float:
    """Return value as a float, or raise an error that names it."""
    if not _is_real(value) or value != value:
        raise ValueError(f"{name} must be a number, not {value!r}")
    if value < 0 <= low:
        raise ValueError(f"{name} must not be negative, and is {value}")
    if not low <= float(value) <= high:
        raise ValueError(f"{name} must be from {low:g} to {high:g}, not {value}")
    return float(value) + 0.0


def integer(name: str, value: Any, low: int, high: int) -> int:
    """Return value as an int, or raise an error that names it."""
    if not _is_real(value) or not low <= float(value) <= high:
        raise ValueError(f"{name} must be a whole number from {low} to {high:,}, not {value!r}")
    if float(value) % 1:
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    return int(float(value))


def refuse_unknown(keys: Iterable[str], known: Collection[str]) -> None:
    for key in keys:
        if key not in known:
            close = difflib.get_close_matches(key.lower().replace("lambda", "lam"), known, 1, 0.5)
            hint = f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(known)}"
            raise ValueError(f"unknown setting {key!r}: {hint}")
