"""What a column's name says: its words, its unit of time, and whether it is a clock."""

import re

_SPELLINGS = {
    1e-9: "ns nsec nsecs nano nanos nanosecond nanoseconds",
    1e-6: "us μs usec usecs μsec micro micros microsec microsecond microseconds",
    1e-3: "ms msec msecs milli millis millisec millisecs millisecond milliseconds",
    1.0: "s sec secs second seconds",
    60.0: "min mins minute minutes",
    3600.0: "h hr hrs hours",
}
UNITS = {word: seconds for seconds, words in _SPELLINGS.items() for word in words.split()}
_CLOCKS = {
    *("t", "ts", "time", "times", "timestamp", "timestamps", "date", "datetime", "epoch", "unixtime"),
    *("elapsed", "uptime", "zeit", "tijd", "temps", "tiempo"),
    *("sec", "secs", "seconds", "ms", "msec", "millis", "milliseconds", "micros", "microseconds", "nanos"),
}
# Alone, these may be signals: an encoder has ticks too.
_CLOCKS_WITH_A_UNIT = {"tick", "ticks", "clock", "timer", "counter", "monotonic", "runtime", "epoc", "unix"}
_FILLERS = {
    *("stamp", "stamps", "utc", "local", "in", "since", "from", "start", "boot", "sample", "device"),
    *("sensor", "system", "host", "rel", "relative", "abs", "absolute"),
}


def words_of(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name.casefold()))


def parts_of(name: str) -> list[str]:
    """Return the words, with those of camelCase apart."""
    return words_of(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name)).split()


def unit_of(name: str) -> float | None:
    """Return the seconds in the unit that a name gives."""
    parts = parts_of(name)
    if "ss" in parts:  # a pattern, such as ss.msec
        return 1.0
    return next((UNITS[word] for word in parts if word in UNITS), None)


def is_clock(name: str) -> bool:
    parts = set(parts_of(name))
    if parts - _CLOCKS - _CLOCKS_WITH_A_UNIT - _FILLERS - UNITS.keys():
        return False
    return bool(parts & _CLOCKS or (parts & _CLOCKS_WITH_A_UNIT and unit_of(name)))


def may_be_clock(name: str) -> bool:
    """Say whether a name has a clock's word and a unit among others, as imu_time_us and rr_ms have."""
    return bool(set(parts_of(name)) & (_CLOCKS | _CLOCKS_WITH_A_UNIT) and unit_of(name))
