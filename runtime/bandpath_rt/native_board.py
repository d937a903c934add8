"""The C kernel on MicroPython. See interface.py.

Python owns the C side's memory, and keeps the artifact alive, since the C side points into it.
"""

import sys
from array import array

from .base import REAL, const, reals

if False:
    from collections.abc import Callable
    from typing import Any

    from .base import Event, Reals, Samples
    from .interface import Answer, Decision, Loop
    from .model import Model

NAME = "native"
# It is inside the package; or else it is built into the firmware, or lies beside a frozen runtime.
_native = sys.modules.get("bandpath_rt._native") or __import__("bandpath_native")
_NO_SUPPORT = const(-9)  # of bp_status

# A module left from another release has other functions.
if REAL != "f" or getattr(_native, "ABI", 1) != 2:
    raise ImportError("it is built for single precision, and for this release of the runtime")


def _checked(status: int) -> int:
    if status < 0:
        from .checks import failure

        raise failure(None, status == _NO_SUPPORT)
    return status


def _opened(open: "Callable[..., int]", *arguments: object) -> bytearray:
    memory = bytearray(_checked(open(None, *arguments)))
    _checked(open(memory, *arguments))
    return memory


class Windows:
    visited = 0  # not counted

    def __init__(self, model: "Model", size: int, paths: int, progress: object) -> None:
        self.size, self.paths, self.x, self._y = size, paths, reals(size), reals(size)
        self._data, self._io = model.data, reals(_native.IO)
        self._memory = _opened(_native.solver, model.data, size, paths)

    def take(self, y: "Any") -> "Reals | None":
        return self._y if _native.take(y, self._y) else None

    def solve(self, y: "Reals", n: int, mu: float, *rest: object) -> "Answer":
        return self._call(y, n, self._io, mu, rest)

    def slider(self, y: "Reals", x: "Reals", z: bytearray, mu: float) -> "Callable[[], Answer]":
        io = reals(_native.IO)
        return lambda: self._call(y, len(x), io, mu, (None, x, z, len(y) - len(x)))

    def _call(self, y: "Reals", n: int, io: "Reals", mu: float, rest: tuple[object, ...]) -> "Answer":
        io[0] = mu
        dropped = _checked(_native.solve(self._memory, y, n, io, *rest))
        return io[1], dropped


class Stream:
    def __init__(self, model: "Model", mu: float, lag: int, paths: int) -> None:
        self._data, self._lag, self._io = model.data, lag, array("f", (mu,))
        self._memory = _opened(_native.stream, model.data, lag, paths, self._io)

    def counts(self) -> tuple[int, int]:
        return _native.counts(self._memory)  # type: ignore[no-any-return]

    def push(self, y: float) -> "Decision | None":
        self._io[0] = y
        status = _checked(_native.push(self._memory, self._io))
        return (self._io[0], status - 1) if status else None

    def flush(self) -> "list[Decision]":
        x, z = reals(self._lag), bytearray(self._lag)
        return [(x[i], z[i]) for i in range(_checked(_native.flush(self._memory, x, z)))]


def new_loop(model: "Model", events: "list[Event]") -> "Loop":
    settings = array("f", (model.mu or 0, model.signal.level, model.signal.level_rest))
    memory = _opened(_native.detector, model.data, model.lag, model.paths, settings, events)

    def process(samples: "Samples", mended: bool) -> bool:
        if type(samples) is list:
            try:
                samples = array("f", samples)
            except TypeError:
                return False
        elif type(samples) is not array and type(samples) is not memoryview:
            return False
        status: int = _native.process(memory, samples)
        return status > 0 or _checked(status) > 0

    def skip(count: int) -> None:
        _checked(_native.skip(memory, count >> 24, count & 0xFFFFFF))

    return process, skip, lambda: _native.status(memory)


new_windows, new_stream = Windows, Stream
