"""The C kernel on CPython. See interface.py."""

from array import array
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import bandpath_rt._native as _native

from .base import reals

if TYPE_CHECKING:
    from .artifact import Model
    from .base import Event, Reals, Samples
    from .interface import Answer, Progress, Stream


class Windows:
    def __init__(self, model: "Model", size: int, paths: int, progress: "Progress | None") -> None:
        self.size = size
        self.paths = paths
        self.x = reals(size)
        self._data = model.data
        self._handle = _native.solver(model.data, size, paths, progress)
        self.take = partial(_native.take, reals(size))
        self.solve = self._handle.solve

    @property
    def visited(self) -> int:
        return int(self._handle.visited())

    def solve_many(self, y: Any, n: int, mus: list[float], x: Any, z: Any, threads: int) -> "list[Answer]":
        from concurrent.futures import ThreadPoolExecutor

        def solve_part(handle: Any, first: int, last: int) -> Any:
            part = slice(first * n, last * n)
            return handle.solve_many(
                y[part] if len(y) > n else y, n, array("d", mus[first:last]), x[part], z[part]
            )

        def watch(reached: int) -> None:
            if abandoned:
                raise InterruptedError

        abandoned = False
        handles = [_native.solver(self._data, n, self.paths, watch) for _ in range(threads)]
        cuts = [len(mus) * part // threads for part in range(threads + 1)]
        with ThreadPoolExecutor(threads) as pool:
            try:
                return [answer for part in pool.map(solve_part, handles, cuts, cuts[1:]) for answer in part]
            finally:  # Ctrl-C reaches only this thread
                abandoned = True

    def slider(self, y: "Reals", x: "Reals", z: bytearray, mu: float) -> "Callable[[], Answer]":
        return self._handle.slider(y, x, z, mu).slide  # type: ignore[no-any-return]


class Loop:
    def __init__(self, model: "Model", events: "list[Event]") -> None:
        names = model.signal.classes.names if model.signal.classes else ()
        self._handle = handle = _native.detector(model.data, model.lag, model.paths, events, names)
        self.delay: int = handle.delay()
        self.start = handle.start
        self.label = handle.label
        self.unproven = handle.unproven
        self.weigh = handle.probabilities
        self.finish = handle.finish
        self.restart = handle.restart
        self.tune = handle.tune

    def quick(self) -> "tuple[Callable[[Any, Samples], int], Any]":
        return Loop.process, self

    def process(self, samples: "Samples", mended: bool = False) -> int:
        if type(samples) is list:
            try:
                samples = array("d", samples)
            except (TypeError, OverflowError):
                return -1
        elif hasattr(samples, "mask"):  # a masked array's buffer would show the values that it hides
            return -1
        return self._handle.process(samples)  # type: ignore[no-any-return]


class HostKernel:
    name = "native"
    has_classes = True

    def windows(self, model: "Model", size: int, paths: int, progress: "Progress | None") -> Windows:
        return Windows(model, size, paths, progress)

    def stream(self, model: "Model", mu: float, lag: int, paths: int) -> "Stream":
        return _native.stream(model.data, lag, paths, mu)  # type: ignore[no-any-return]

    def loop(self, model: "Model", events: "list[Event]") -> Loop:
        return Loop(model, events)
