"""The C kernel on CPython. pure/kernel.py documents the interface."""

from typing import Any

from . import _native  # type: ignore[attr-defined]
from .model import Model


class NativeKernel:
    name = "native"

    def __init__(self, model: Model, window: int, paths: int) -> None:
        self.paths = paths
        self._data = model.data
        self._handle = handle = _native.open(model.data, window, paths)
        self.take, self.solve, self.solve_many = _native.take, handle.solve, handle.solve_many
        self.visited = handle.visited

    def slider(self, y: Any, x: Any, z: Any, mu: float) -> Any:
        return self._handle.slider(y, x, z, mu).slide

    def stream(self, mu: float, lag: int) -> Any:
        return _native.open(self._data, lag, self.paths, mu)
