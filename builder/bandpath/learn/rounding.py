"""Rounds measurements, so that a spec is readable and the same on every machine."""

import math
from typing import TypeVar, cast

T = TypeVar("T")


def short(value: T, digits: int = 3) -> T:
    return cast("T", float(f"{value:.{digits}g}")) if isinstance(value, float) else value


def resolved(value: float, size: float) -> float:
    """Round a level to a hundredth of the size that matters beside it."""
    return short(float(value), 3 + int(math.log10(max(abs(value) / size, 1)))) + 0.0
