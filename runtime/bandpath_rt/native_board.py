"""The C kernel on MicroPython. See interface.py.

Python owns the C side's memory, and keeps the artifact alive, since the C side points into it.
"""

from array import array

from .base import REAL, const, reals

if False:
    from collections.abc import Callable
    from types import ModuleType
    from typing import Any

    from .artifact import Model
    from .base import Event, Reals, Samples
    from .interface import Answer, Decision, Progress

_ABI = const(5)  # as in micropython/module.c
_NO_SUPPORT = const(-9)  # of bp_status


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
    def __init__(self, core: "ModuleType", model: "Model", size: int, paths: int) -> None:
        self.size = size
        self.paths = paths
        self.x = reals(size)
        self._core = core
        self._data = model.data
        self._y = reals(size)
        self._io = reals(core.IO)
        self._memory = _opened(core.solver, model.data, size, paths)

    def take(self, y: object) -> "Reals | None":
        return self._y if self._core.take(y, self._y) else None

    def solve(self, y: "Reals", n: int, mu: float, mus: "Reals | None", x: object, z: object) -> "Answer":
        return self._call(y, n, self._io, mu, (mus, x, z))

    def slider(self, y: "Reals", x: "Reals", z: bytearray, mu: float) -> "Callable[[], Answer]":
        io = reals(self._core.IO)
        return lambda: self._call(y, len(x), io, mu, (None, x, z, len(y) - len(x)))

    def _call(self, y: "Reals", n: int, io: "Reals", mu: float, rest: tuple[object, ...]) -> "Answer":
        io[0] = mu
        dropped = _checked(self._core.solve(self._memory, y, n, io, *rest))
        return io[1], dropped


class Stream:
    def __init__(self, core: "ModuleType", model: "Model", mu: float, lag: int, paths: int) -> None:
        self._core = core
        self._data = model.data
        self._lag = lag
        self._io = array(REAL, (mu,))
        self._memory = _opened(core.stream, model.data, lag, paths, self._io)

    def counts(self) -> tuple[int, int]:
        return self._core.counts(self._memory)  # type: ignore[no-any-return]

    def push(self, y: float) -> "Decision | None":
        self._io[0] = y
        status = _checked(self._core.push(self._memory, self._io))
        return (self._io[0], status - 1) if status else None

    def flush(self) -> "list[Decision]":
        x, z = reals(self._lag), bytearray(self._lag)
        return [(x[i], z[i]) for i in range(_checked(self._core.flush(self._memory, x, z)))]

    def restart(self) -> None:
        self.flush()  # C is never left half way, so this is safe


class Loop:
    def __init__(self, core: "ModuleType", model: "Model", events: "list[Event]") -> None:
        self._core = core
        self._data = model.data
        names = model.signal.classes.names if model.signal.classes else ()
        self._memory = _opened(core.detector, model.data, model.lag, model.paths, reals(1), events, names)
        self.delay: int = core.delay(self._memory)

    def start(self) -> int | None:
        return self._core.start(self._memory)  # type: ignore[no-any-return]

    def label(self) -> int:
        return self._core.label(self._memory)  # type: ignore[no-any-return]

    def unproven(self) -> int:
        return self._core.unproven(self._memory)  # type: ignore[no-any-return]

    def weigh(self, out: "Reals") -> int:
        return self._core.probabilities(self._memory, out)  # type: ignore[no-any-return]

    def quick(self) -> "tuple[Callable[[Any, Samples], int], Any]":
        return self._core.process, self._memory

    def process(self, samples: "Samples", mended: bool = False) -> int:
        status: int = self._core.process(self._memory, samples)
        if status != -1:
            return _checked(status)
        if type(samples) is not list:
            return -1
        try:
            return self.process(array(REAL, samples), mended)
        except TypeError:
            return -1

    def finish(self) -> None:
        _checked(self._core.finish(self._memory))

    def restart(self, place: int) -> None:
        self._core.restart(self._memory, place >> 24, place & 0xFFFFFF)

    def tune(self, mu: float, level: float, level_rest: float) -> None:
        _checked(self._core.tune(self._memory, array(REAL, (mu, level, level_rest))))


class BoardKernel:
    name = "native"

    def __init__(self, core: "ModuleType") -> None:
        # A module left from another release has other functions.
        if not hasattr(core, "ABI") or (_ABI if REAL == "f" else -_ABI) != core.ABI:
            raise ImportError("it is built for other floats, or for another release of the runtime")
        self._core = core
        self.has_classes = hasattr(core, "probabilities")

    def windows(self, model: "Model", size: int, paths: int, progress: "Progress | None") -> Windows:
        return Windows(self._core, model, size, paths)

    def stream(self, model: "Model", mu: float, lag: int, paths: int) -> Stream:
        return Stream(self._core, model, mu, lag, paths)

    def loop(self, model: "Model", events: "list[Event]") -> Loop:
        return Loop(self._core, model, events)
