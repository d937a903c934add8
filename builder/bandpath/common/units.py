"""Sizes and durations, as people write them."""

import re
from typing import Any

from .errors import integer

SECONDS = {
    "ms": 1e-3,
    "s": 1,
    "sec": 1,
    "second": 1,
    "min": 60,
    "minute": 60,
    "h": 3600,
    "hour": 3600,
    "d": 86400,
    "day": 86400,
}
_SOUND = 7900  # samples a second, from which a signal is taken for sound


def is_sound(rate: float | None) -> bool:
    return rate is not None and rate >= _SOUND


def byte_count(name: str, value: Any) -> int:
    """Read a size such as 24000, "24k" or "1.5MB". k is 1,024."""
    if isinstance(value, str):
        match = re.fullmatch(r"(\d+\.?\d*) *(k|m|)i?b?", value.strip().lower())
        if not match:
            raise ValueError(f"{name} must be a size such as 24k, not {value!r}")
        value = round(float(match[1]) * {"": 1, "k": 2**10, "m": 2**20}[match[2]])
    return integer(name, value, 1, 2**40)


def blocks_of(name: str, value: Any, rate: float | None, block: int = 1) -> Any:
    """Turn a duration such as "50ms" into a number of blocks. Anything but text is left as it is."""
    if not isinstance(value, str):
        return value
    match = re.fullmatch(r"(\d{1,12}\.?\d*|\.\d+) *([a-z]*)", value.strip().lower())
    unit = match and SECONDS.get(match[2], SECONDS.get(match[2].removesuffix("s")))
    if match and not match[2]:
        return float(match[1])
    if not match or not unit:
        raise ValueError(f"{name} must be a number, or a duration such as 50ms or 2s, not {value!r}")
    if not rate:
        raise ValueError(f"{name} = {value!r} needs the rate, in samples a second")
    return max(round(float(match[1]) * unit * rate / block), int(float(match[1]) > 0))


def events_a_second(budget: str) -> float:
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+) *(?:(?:/|per|an?) *([a-z]+))?", budget.strip().lower())
    if not match or (match[2] or "hour") not in SECONDS or not float(match[1]):
        raise ValueError(f"a false-alarm budget is a positive rate such as 1/hour or 3/day, not {budget!r}")
    return float(match[1]) / SECONDS[match[2] or "hour"]


def longest_bridge(rate: float) -> int:
    """Return the most lost samples that are filled in. After more, a detector is told to skip."""
    return max(round(0.25 * rate), 2)
