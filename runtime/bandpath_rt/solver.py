"""The public Solver and its Result. The work is done by a kernel, in Python or in C."""

from .base import MAX_MU, MAX_SAMPLE, copy_checked, reals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .base import Reals
    from .live.calibrate import Calibration
    from .live.sliding import Sliding
    from .live.stream import Stream
    from .model import Model
    from .pure.kernel import PythonKernel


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

    def __init__(self, model: "Model", kernel: "PythonKernel", window: int) -> None:
        self.kernel = kernel.name
        self.window = window
        self.mu = model.mu
        self.level: float = model.signal[6]
        self._model = model
        self._kernel = kernel
        self._y, self._x, self._z = reals(window), reals(window), bytearray(window)
        self._x_view, self._z_view = memoryview(self._x), memoryview(self._z)
        self._mus: Reals | None = None

    def solve(self, y: "Any", mu: "Any" = None) -> Result:
        """Minimise |y - x|^2 + x'Rx + mu * sum(z). mu may also be a number for each sample."""
        n = self._length("y", y)
        if not self._kernel.take(y, self._y):
            copy_checked("y", y, self._y, -MAX_SAMPLE, MAX_SAMPLE)
        if self._model.taps and (type(mu) is float or not _is_sequence(mu)):
            return self._run(n, self._checked_mu(mu), None)
        from .miqo import solve_weighted

        return solve_weighted(self, n, mu if _is_sequence(mu) else [self._checked_mu(mu)] * n)

    def solve_miqo(self, c: "Any", d: "Any") -> Result:
        """Minimise d'x + c'z + x'Qx/2."""
        from .miqo import solve_miqo

        return solve_miqo(self, c, d)

    def solve_many(self, windows: "Any", mu: "Any" = None, threads: int | None = None) -> list[Result]:
        """Solve many windows of one length, or one window for many values of mu. CPython only."""
        from .batch import solve_many

        return solve_many(self, windows, mu, threads)

    def sliding(self, mu: float | None = None, hop: int = 1) -> "Sliding":
        """Return a sliding window that takes raw samples, and is solved every `hop` samples."""
        from .live.sliding import Sliding

        return Sliding(self, self._checked_mu(mu), hop)

    def stream(self, mu: float | None = None, lag: int = 32) -> "Stream":
        """Return an endless stream that takes raw samples, and decides each `lag` samples later."""
        from .live.stream import Stream

        return Stream(self, self._checked_mu(mu), lag)

    def calibrate(self, samples: "Any", sigmas: float = 2) -> "Calibration":
        """Set `level` and `mu` from raw samples taken at rest, for streams made from now on."""
        from .live.calibrate import calibrate

        return calibrate(self, samples, sigmas)

    def _run(self, n: int, mu: float, mus: "Reals | None") -> Result:
        objective, dropped = self._kernel.solve(self._y, n, mu, mus, self._x, self._z)
        return Result(self._x_view[:n], self._z_view[:n], objective, dropped)

    def _length(self, name: str, values: "Any") -> int:
        n = len(values)
        if n == self.window or (0 < n < self.window and self._model.taps):
            return n
        if not n:
            raise ValueError(f"{name} is empty")
        if self._model.taps:
            raise ValueError(f"{name} has {n} samples and {self.window} are reserved: load(window={n})")
        raise ValueError(f"{name} has {n} entries and the artifact's matrix has {self.window}")

    def _checked_mu(self, mu: "Any") -> float:
        if mu is None:
            mu = self.mu
            if mu is None:
                raise ValueError("no mu was given, and the artifact stores none")
        try:
            if not isinstance(mu, str) and 0 <= float(mu) <= MAX_MU:
                return float(mu)
        except TypeError:
            pass
        raise ValueError(f"mu must be a non-negative number up to 1e30, not {mu}")


def _is_sequence(value: "Any") -> bool:
    try:
        return len(value) >= 0 and not isinstance(value, str)
    except TypeError:
        return False
