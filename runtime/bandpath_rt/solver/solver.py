"""The public Solver. The work is done by a kernel, in Python or in C."""

from ..base import MAX_SAMPLE, ON_BOARD, Loading
from .result import Result, decisions, shown

if not ON_BOARD:
    from ..checks import refuse_dropped

if False:
    from collections.abc import Iterable
    from typing import Any

    from ..artifact import Model
    from ..interface import Windows
    from ..signal.calibrate import Calibration
    from .sliding import Sliding
    from .stream import Stream


class Solver:
    """Solves windows and streams with one artifact. Made by `load`; use it from one thread."""

    def __init__(self, model: "Model", kernel: str, windows: "Windows") -> None:
        self.kernel = kernel
        self.window = windows.size
        self.mu = model.mu
        self._model = model
        self._kernel = windows
        self._level = model.signal.level
        self._x = shown(windows.x)
        self._z = shown(decisions(self.window))

    @property
    def level(self) -> float:
        """The resting level, for streams made from now on."""
        return self._level

    @level.setter
    def level(self, level: float) -> None:
        from ..checks import checked_level

        self._level = checked_level(level)

    def solve(self, y: "Any", mu: "Any" = None) -> Result:
        """Minimise |y - x|^2 + x'Rx + mu * sum(z). mu may also be a number for each sample."""
        if mu is None:
            mu = self.mu
        n = len(y)
        windows, x, z = self._kernel, self._x, self._z
        plain = isinstance(mu, (float, int)) and 0 <= mu <= MAX_SAMPLE and 0 < n <= self.window
        if plain and self._model.taps and (samples := windows.take(y)) is not None:
            objective, dropped = windows.solve(samples, n, mu, None, x, z)
            result = Result(x[:n], z[:n], objective, dropped)
        else:
            from .miqo import solve

            result = solve(self._model, windows, y, mu, x, z)
        if not ON_BOARD and result.dropped:
            refuse_dropped(self._model, result.dropped)
        return result

    def solve_miqo(self, c: "Any", d: "Any") -> Result:
        """Minimise d'x + c'z + x'Qx/2."""
        from .miqo import solve_miqo

        result = solve_miqo(self._model, self._kernel, c, d, self._x, self._z)
        if not ON_BOARD:
            refuse_dropped(self._model, result.dropped)
        return result

    if not ON_BOARD:

        def solve_many(self, y: "Any", mu: "Any" = None, threads: int | None = None) -> list[Result]:
            """Solve many windows of one length, or one window for many values of mu. CPython only."""
            from .batch import solve_many

            return solve_many(self._model, self._kernel, y, self.mu if mu is None else mu, threads)

    def sliding(self, mu: float | None = None, hop: int = 1) -> "Sliding":
        """Return a sliding window that takes raw samples, and is solved every `hop` samples."""
        with Loading():
            from .sliding import Sliding

            return Sliding(self._model, self._kernel, self.mu if mu is None else mu, self._level, hop)

    def stream(self, mu: float | None = None, lag: int | None = None) -> "Stream":
        """Return an endless stream that takes raw samples, and decides each `lag` samples later."""
        lag = self._model.lag if lag is None else lag
        with Loading():
            from .stream import Stream

            return Stream(self._model, self.kernel, self.mu if mu is None else mu, self._level, lag)

    def calibrate(self, samples: "Iterable[Any]", sigmas: float = 2) -> "Calibration":
        """Set `level` and `mu` from idle raw samples, for streams made from now on."""
        from ..signal.calibrate import calibrate

        rest = calibrate(self._model.signal, self.mu, samples, sigmas)[0]
        self._level, self.mu = rest.level, rest.mu
        return rest
