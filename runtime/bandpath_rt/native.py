"""The C kernel on CPython. pure/__init__.py documents the interface."""

from functools import partial
from typing import Any

from . import _native  # type: ignore[attr-defined]
from .base import reals
from .model import Model


class Kernel:
    name = "native"

    def __init__(self, model: Model, window: int, paths: int) -> None:
        self.size, self.x = paths, reals(window)
        self._data = model.data
        self._handle = handle = _native.open(model.data, window, paths)
        self.take = partial(_native.take, reals(window))
        self.solve, self.solve_many = handle.solve, handle.solve_many

    @property
    def visited(self) -> Any:
        return self._handle.visited()

    def slider(self, y: Any, x: Any, z: Any, mu: float) -> Any:
        return self._handle.slider(y, x, z, mu).slide

    def stream(self, mu: float, lag: int, paths: int) -> Any:
        return _native.open(self._data, lag, paths, mu)
