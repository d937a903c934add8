"""The kernel in pure Python: screen, bound, sweep, then solve for x. See docs/method.md.

Symbols, here and in the C kernel:
  k       the bandwidth of Q = I + R
  row     Q[i, i..i+k]
  V, p    what the samples behind a path take from the next k rows of Q, and from the next k of y
  node    (head of arc 0, head of arc 1, gain, the k entries of l, the upper triangle of V)
  t       (y_i - p_0) * gain, the paper's y'u. Arc 1 costs mu - t^2, and adds t l to p and l l' to V
  box     the middles, then the half-widths, of intervals that hold the next k entries of x
  path    (score, cost, node, constraint state, bits of z, the k entries of p, the k entries of g)

Followed by x, a path is worth cost + 2 p.x - x'Vx. Its score is that worth at the middle of the
box, and g = p - V middle is half the gradient there.
"""

from array import array

from ..base import MAX_SAMPLE, ON_BOARD, REAL, reals
from .bounds import bound, screen
from .sweep import Sweep

if False:
    from collections.abc import Callable
    from typing import Any

    from ..base import Reals
    from ..model import Model


class Kernel(Sweep):
    """The scratch memory for a window, and the steps that solve it. native.py has the same interface."""

    name = "python"
    progress: "Callable[[int], object] | None" = None  # is told how far a long solve has got

    def __init__(self, model: "Model", window: int, paths: int) -> None:
        k = model.k
        self.band = __import__("band" + str(k) if k <= 3 else "band", globals(), None, ("solve",), 1)
        if not model.boxes[0]:
            from . import amplitude

            self.amplitude = amplitude.bound
        self.low, self.high = reals(window + k), reals(window + k)
        self.x = self.low  # room for a caller's x: a stretch is done with its bounds before it has one
        self.work = [reals(window) for _ in range(max(k, 2))]
        self.mask = bytearray(b"\1" * window)
        self.n, self.rows = window, model.rows(0, window)
        Sweep.__init__(self, model, paths)

    def take(self, y: "Any") -> "Any":
        """Return y in a form that `solve` takes, or None if it needs a closer look."""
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
    ) -> tuple[float, int]:
        """Write x and z, and return F and the number of dropped paths. With mus, mu is their largest.

        keep(start, stop) may say that x and z already hold the best for a stretch.
        """
        model = self.model
        if n != self.n:
            self.n, self.rows = n, model.rows(0, n)
        self.dropped = self.visited = done = 0
        total = 0.0
        try:
            for first, last in screen(self, y, y, y, mu, mus, 0, n) if model.spacing else ((0, n),):
                stretches: Any = ((first, last),)
                if not (keep and keep(first, last)):
                    bound(self, y, mu, first, last)
                    if model.spacing and model.boxes[0]:  # these bounds are tight enough to screen again
                        stretches = screen(self, y, self.low, self.high, mu, mus, first, last)
                for start, stop in stretches:
                    if not (keep and keep(start, stop)):
                        self.begin(start, n - model.k, 0)
                        self.decide(y, mu, mus, z, start, stop, n - model.k)
                        self.band.solve(self.rows, y, z, x, self.work, start, stop)
                    total += clear(y, x, z, done, start) + self.cost(y, mu, mus, x, z, start, stop)
                    done = stop
                if self.progress:
                    self.progress(last)
            total += clear(y, x, z, done, n)
            if total - total == 0:
                return total, self.dropped
            error: Any = None
        except (LookupError, ArithmeticError, ValueError, MemoryError) as cause:
            error = type(cause)
        self.paths = []
        from ..checks import failure

        raise failure(error)

    def cost(
        self, y: "Reals", mu: float, mus: "Reals | None", x: "Reals", z: bytearray, start: int, stop: int
    ) -> float:
        """Return a stretch's part of F, as a sum of squares: nothing cancels in single precision."""
        k, taps = self.model.k, self.model.taps
        recent = [0.0] * (k + 1)
        total = part = 0.0
        last_on = -k - 1
        for i in range(start, min(stop + k, self.n)):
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


def clear(y: "Reals", x: "Reals", z: bytearray, start: int, stop: int) -> float:
    """Switch a stretch off, and return its part of F."""
    total = 0.0
    for i in range(start, stop):
        x[i] = z[i] = 0
        value = y[i]
        total += value * value
    return total
