"""The C kernel on CPython. See interface.py."""

from array import array
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from . import _native
from .base import reals

if TYPE_CHECKING:
    from .base import Event, Reals, Samples
    from .interface import Answer, Loop, Stream
    from .model import Model

NAME = "native"


class Windows:
    def __init__(
        self, model: "Model", size: int, paths: int, progress: Callable[[int], object] | None
    ) -> None:
        self.size, self.paths, self.x = size, paths, reals(size)
        self._data = model.data
        self._handle = _native.solver(model.data, size, paths, progress)
        self.take, self.solve = partial(_native.take, reals(size)), self._handle.solve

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


def new_loop(model: "Model", events: "list[Event]") -> "Loop":
    handle = _native.detector(model.data, model.lag, model.paths, model.mu or 0, model.signal.level, events)

    def process(samples: "Samples", mended: bool) -> bool:
        try:
            if type(samples) is list:
                samples = array("d", samples)
        except (TypeError, OverflowError):
            return False
        # A masked array's buffer would show the values that it hides.
        return not hasattr(samples, "mask") and bool(handle.process(samples))

    return process, handle.skip, handle.status


def new_stream(model: "Model", mu: float, lag: int, paths: int) -> "Stream":
    return _native.stream(model.data, lag, paths, mu)  # type: ignore[no-any-return]


new_windows = Windows
