"""Solves a window: screen, bound, sweep, then solve for x."""

from array import array

from ..base import MAX_SAMPLE, ON_BOARD, REAL
from ..matrix import rows_of
from .bounds import bound
from .screen import screen
from .sweep import NoPath, Sweep

if False:
    from collections.abc import Callable
    from typing import Any

    from ..base import Reals
    from ..interface import Answer
    from ..model import Model


class Windows:
    """See interface.py."""

    def __init__(
        self, model: "Model", size: int, paths: int, progress: "Callable[[int], object] | None"
    ) -> None:
        self.size, self.paths, self.visited = size, paths, 0
        self._model, self._progress, self._n = model, progress, size
        self._sweep = Sweep(model, size, paths)
        self.x = self._sweep.low  # a stretch is done with its bounds before it has an x

    def slider(self, y: "Reals", x: "Reals", z: bytearray, mu: float) -> "Callable[[], Answer]":
        from .slide import slider

        return slider(self.solve, self._model.spacing, y, x, z, mu)

    def solve_many(
        self, y: "Any", n: int, mus: list[float], x: "Any", z: "Any", threads: int
    ) -> "list[Answer]":
        return [
            self.solve(y[j * n % len(y) :], n, mus[j], None, x[j * n :], z[j * n :]) for j in range(len(mus))
        ]

    def take(self, y: "Any") -> "Any":
        if not ON_BOARD and (
            hasattr(y, "mask") or hasattr(y, "keys") or getattr(y, "ndim", 1) != 1 or type(y) is set
        ):
            return None
        try:
            if not ON_BOARD or type(y) is memoryview:  # which may be a view of x
                y = array(REAL, iter(y))
            total = sum(y)
            if min(y) >= -MAX_SAMPLE and max(y) <= MAX_SAMPLE and total == total:
                return y
        except (TypeError, OverflowError):
            pass
        return None

    def solve(
        self,
        y: "Reals",
        n: int,
        mu: float,
        mus: "Reals | None",
        x: "Reals",
        z: bytearray,
        keep: "Callable[[int, int], bool] | None" = None,
    ) -> "Answer":
        """keep(start, stop) may say that x and z already hold the best for a stretch."""
        model, sweep = self._model, self._sweep
        if n != self._n:
            self._n, sweep.rows = n, rows_of(model, 0, n)
        sweep.dropped = sweep.visited = done = 0
        total = 0.0
        try:
            for first, last in screen(sweep, y, y, y, mu, mus, 0, n) if model.spacing else ((0, n),):
                stretches: Any = ((first, last),)
                if not (keep and keep(first, last)):
                    bound(sweep, y, mu, first, last)
                    if (
                        model.spacing and model.boxes.stieltjes
                    ):  # these bounds are tight enough to screen again
                        stretches = screen(sweep, y, sweep.low, sweep.high, mu, mus, first, last)
                for start, stop in stretches:
                    if not (keep and keep(start, stop)):
                        sweep.begin(start, n - model.k, 0)
                        sweep.decide(y, mu, mus, z, start, stop, n - model.k)
                        sweep.band.solve(sweep.rows, y, z, x, sweep.work, start, stop)
                    total += _clear(y, x, z, done, start) + self._cost(y, mu, mus, x, z, start, stop)
                    done = stop
                if self._progress:
                    self._progress(last)
            total += _clear(y, x, z, done, n)
            if total - total == 0:
                self.visited = sweep.visited
                return total, sweep.dropped
            error = None
        except (NoPath, ArithmeticError, ValueError, MemoryError) as cause:
            error = type(cause)
        sweep.paths = []
        from ..checks import failure

        raise failure(error, error is NoPath)

    def _cost(
        self, y: "Reals", mu: float, mus: "Reals | None", x: "Reals", z: bytearray, start: int, stop: int
    ) -> float:
        """Return a stretch's part of F, as a sum of squares: nothing cancels in single precision."""
        k, taps = self._model.k, self._model.taps
        recent = [0.0] * (k + 1)
        total = part = 0.0
        last_on = -k - 1
        for i in range(start, min(stop + k, self._n)):
            if not i & 15:  # short sums round less
                total, part = total + part, 0.0
            value = 0.0
            if i < stop:
                miss = y[i]
                if z[i]:
                    value, last_on = x[i], i
                    miss -= value
                    part += mus[i] if mus else mu
                part += miss * miss
            if taps and i - last_on <= k:
                recent.pop(0)
                recent.append(value)
                rough, j = 0.0, 0
                for tap in taps[i if i < k else k]:
                    rough += tap * recent[j]
                    j += 1
                part += rough * rough
        return total + part


def _clear(y: "Reals", x: "Reals", z: bytearray, start: int, stop: int) -> float:
    """Switch a stretch off, and return its part of F."""
    total = 0.0
    for i in range(start, stop):
        x[i] = z[i] = 0
        value = y[i]
        total += value * value
    return total
