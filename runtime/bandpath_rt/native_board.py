"""The C kernel on MicroPython. pure/__init__.py documents the interface."""

from . import _native  # type: ignore[attr-defined]
from .base import REAL, reals

if False:
    from typing import Any

    from .base import Reals
    from .model import Model

_NO_SUPPORT = -9
_IO = 8  # room for mu and a bp_result

if REAL != "f":
    raise ImportError("it is built for single precision")


def _checked(status: int) -> int:
    if status < 0:
        from .checks import failure

        raise failure(LookupError if status == _NO_SUPPORT else None)
    return status


def _opened(data: bytes, size: int, paths: int, io: "Reals | None") -> bytearray:
    memory = bytearray(_checked(_native.open(data, size, paths, io)))
    _checked(_native.open(data, size, paths, io, memory))
    return memory


class Kernel:
    name = "native"

    def __init__(self, model: "Model", window: int, paths: int) -> None:
        self.size, self.x, self._y = paths, reals(window), reals(window)
        self._data, self._io = model.data, reals(_IO)
        self._memory = _opened(model.data, window, paths, None)

    def take(self, y: "Any") -> "Reals | None":
        return self._y if _native.take(y, self._y) else None

    def solve(self, y: "Reals", n: int, mu: float, *rest: "Any") -> tuple[float, int]:
        return self._call(y, n, self._io, mu, rest)

    def slider(self, y: "Reals", x: "Reals", z: bytearray, mu: float) -> "Any":
        io = reals(_IO)
        return lambda: self._call(y, len(x), io, mu, (None, x, z, len(y) - len(x)))

    def _call(self, y: "Reals", n: int, io: "Reals", mu: float, rest: "Any") -> tuple[float, int]:
        io[0] = mu
        dropped = _checked(_native.solve(self._memory, y, n, io, *rest))
        return io[1], dropped

    def stream(self, mu: float, lag: int, paths: int) -> "Stream":
        return Stream(self._data, mu, lag, paths)


class Stream:
    def __init__(self, data: bytes, mu: float, lag: int, paths: int) -> None:
        self._data, self._lag, self._io = data, lag, reals(1)  # the C side points into the data
        self._io[0] = mu
        self._memory = _opened(data, lag, paths, self._io)

    def counts(self) -> "Any":
        return _native.counts(self._memory)

    def push(self, sample: float) -> tuple[float, int] | None:
        self._io[0] = sample
        status = _checked(_native.push(self._memory, self._io))
        return (self._io[0], status - 1) if status else None

    def flush(self) -> list[tuple[float, int]]:
        x, z = reals(self._lag), bytearray(self._lag)
        return [(x[i], z[i]) for i in range(_checked(_native.flush(self._memory, x, z)))]
