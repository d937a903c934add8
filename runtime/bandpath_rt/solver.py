"""The public Solver and its Result. The work is done by a kernel, in Python or in C."""

from .base import MAX_SAMPLE

if False:
    from typing import Any

    from .live.calibrate import Calibration
    from .live.sliding import Sliding
    from .live.stream import Stream
    from .model import Model


class Result:
    """x, z and their objective. x and z are views of buffers that the next solve overwrites.

    `dropped` counts paths that could still have won and were dropped for lack of room.
    """

    def __init__(self, x: "Any", z: "Any", objective: float, dropped: int) -> None:
        self.x = x
        self.z = z
        self.objective = objective
        self.dropped = dropped


class Solver:
    """Solves windows and streams with one artifact. Made by `load`; use it from one thread."""

    def __init__(self, model: "Model", kernel: "Any", window: int) -> None:
        self.kernel: str = kernel.name
        self.window = window
        self.mu = model.mu
        self.level: float = model.signal[6]
        self._model, self._kernel = model, kernel
        self._x, self._z = memoryview(kernel.x), memoryview(bytearray(window))

    def solve(self, y: "Any", mu: "Any" = None) -> Result:
        """Minimise |y - x|^2 + x'Rx + mu * sum(z). mu may also be a number for each sample."""
        if mu is None:
            mu = self.mu
        n, kernel = len(y), self._kernel
        plain = isinstance(mu, (float, int)) and 0 <= mu <= MAX_SAMPLE and 0 < n <= self.window
        if plain and self._model.taps and (samples := kernel.take(y)) is not None:
            x, z = self._x, self._z
            objective, dropped = kernel.solve(samples, n, mu, None, x, z)
            return Result(x[:n], z[:n], objective, dropped)
        from .miqo import solve

        return solve(self, y, mu)

    def solve_miqo(self, c: "Any", d: "Any") -> Result:
        """Minimise d'x + c'z + x'Qx/2."""
        from .miqo import solve_miqo

        return solve_miqo(self, c, d)

    def solve_many(self, y: "Any", mu: "Any" = None, threads: int | None = None) -> list[Result]:
        """Solve many windows of one length, or one window for many values of mu. CPython only."""
        from .batch import solve_many

        return solve_many(self, y, mu, threads)

    def sliding(self, mu: float | None = None, hop: int = 1) -> "Sliding":
        """Return a sliding window that takes raw samples, and is solved every `hop` samples."""
        from .live.sliding import Sliding

        return Sliding(self, mu, hop)

    def stream(self, mu: float | None = None, lag: int = 32) -> "Stream":
        """Return an endless stream that takes raw samples, and decides each `lag` samples later."""
        from .live.stream import Stream

        return Stream(self, mu, lag)

    def calibrate(self, samples: "Any", sigmas: float = 2) -> "Calibration":
        """Set `level` and `mu` from raw samples taken at rest, for streams made from now on."""
        from .live.calibrate import calibrate

        return calibrate(self, samples, sigmas)
