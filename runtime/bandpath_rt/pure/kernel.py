"""Solves a window: screens it into stretches, and finds the best z and x of each."""

from ..base import failure, reals
from .boxes import bound
from .nodes import computed, table_reader
from .screen import screen
from .sweep import Sweep

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from ..base import Reals
    from ..model import Model
    from .band import Node
    from .nodes import Follow
    from .rules import Rules
    from .stream import PythonStream

_STRIDE = 16  # layers between two writes of z, so that a path's bits stay a small int


class Workspace:
    """The scratch memory for `size` samples, and the arithmetic that suits the model."""

    def __init__(self, model: "Model", size: int, capacity: int, follow: "Follow") -> None:
        k = model.k
        self.model, self.capacity, self.follow = model, capacity, follow
        self.band: Any = __import__("band" + (str(k) if k <= 3 else ""), globals(), None, ("solve",), 1)
        self.rules: Rules | None = None
        if model.states:
            from . import rules

            self.rules = rules.Rules(model)
        self.low, self.high = reals(size + k), reals(size + k)
        self.work = [reals(size) for _ in range(max(k, 2))]
        self.mask = bytearray(b"\1" * size)
        self.rows = [model.row(0, 0)] * (size + 1)
        self.sweep = Sweep(self)

    def solve(self, y: "Reals", z: bytearray, x: "Reals", start: int, stop: int) -> None:
        """Set x to the best on a stretch for this z."""
        self.band.solve(self.rows, y, z, x, self.work, start, stop)

    def fresh_node(self, i: int, tabled: int) -> "Node":
        """Return the node of layer i that has only zeros behind it."""
        k = self.model.k
        if i >= tabled:
            return computed((0.0,) * (k * (k + 1) // 2), self.rows[i])
        node = self.follow((0,), 0)
        for _ in range(min(i, k)):
            node = self.follow(node, 0)
        return node

    def decide(
        self, y: "Reals", mu: float, mus: "Reals | None", z: bytearray, start: int, stop: int, tabled: int
    ) -> None:
        """Sweep a stretch that has only zeros after it, and write its best z."""
        for i in range(stop, stop + self.model.k):
            self.low[i] = self.high[i] = 0.0
        sweep, written = self.sweep, start
        for first in range(start, stop, _STRIDE):
            reached = min(first + _STRIDE, stop)
            sweep.advance(y, mu, mus, first, reached, stop, tabled)
            if not sweep.paths:
                raise NoSupport
            bits, disputed = min(sweep.paths)[4], sweep.disputed() if reached < stop else 0
            while written < reached and not disputed >> (reached - 1 - written):
                z[written] = bits >> (reached - 1 - written) & 1
                written += 1
            sweep.forget(reached - written)
        sweep.paths = []


class NoSupport(Exception):
    """No path reached the end."""


class PythonKernel:
    """The kernel's interface, which native.py also offers."""

    name = "python"

    def __init__(self, model: "Model", window: int, paths: int) -> None:
        self.paths = paths
        self.progress: Callable[[int], object] | None = None  # told how far a long solve is
        self._space = Workspace(model, window, paths, table_reader(model))
        self._n = window
        model.fill_rows(self._space.rows, 0, window)

    def take(self, source: object, target: "Reals") -> bool:
        """Copy samples if there is a fast way to, and say whether it was done."""
        return False

    def visited(self) -> int:
        """Return the survivors of the last solve, summed over its layers."""
        return self._space.sweep.visited

    def stream(self, mu: float, lag: int) -> "PythonStream":
        """Return the solver of a stream, with memory of its own."""
        from .stream import PythonStream

        space = Workspace(self._space.model, lag + 1, self.paths, self._space.follow)
        return PythonStream(space, mu, lag)

    def slider(
        self, y: "Reals", x: "Reals", z: bytearray, mu: float
    ) -> "Callable[[bool], tuple[float, int]]":
        """Return slide(reuse), which moves the last len(x) entries of y to its front and solves them."""
        n, hop = len(x), len(y) - len(x)

        def slide(reuse: bool) -> tuple[float, int]:
            y[:n] = y[hop:]
            known = max(n - hop, 0) if reuse else 0
            x[:known], z[:known] = x[n - known :], z[n - known :]
            return self.solve(y, n, mu, None, x, z, known)

        return slide

    def solve(
        self, y: "Reals", n: int, mu: float, mus: "Reals | None", x: "Reals", z: bytearray, known: int = 0
    ) -> tuple[float, int]:
        """Write x and z, and return F and the number of dropped paths. With mus, mu is their largest.

        With `known`, the window has slid: x and z hold the last optimum, moved along with y,
        and that window ended `known` samples into this one.
        """
        space = self._space
        if n != self._n:
            self._n = n
            space.model.fill_rows(space.rows, 0, n)
        space.sweep.dropped = space.sweep.visited = 0
        objective, done = 0.0, 0
        try:
            for start, stop, settled in self._stretches(y, n, mu, mus, z, known):
                objective += _clear(y, x, z, done, start)
                if not settled:
                    tabled = n - space.model.k
                    space.sweep.begin(space.fresh_node(start, tabled), 0)
                    space.decide(y, mu, mus, z, start, stop, tabled)
                    space.solve(y, z, x, start, stop)
                objective += self._worth(y, n, mu, mus, x, z, start, stop)
                done = stop
                if self.progress:
                    self.progress(done)
            objective += _clear(y, x, z, done, n)
            if objective - objective == 0:
                return objective, space.sweep.dropped
            error = failure(False)
        except (NoSupport, ArithmeticError, ValueError) as cause:
            error = failure(isinstance(cause, NoSupport))
        raise error

    def _stretches(
        self, y: "Reals", n: int, mu: float, mus: "Reals | None", z: bytearray, known: int
    ) -> "Iterator[tuple[int, int, bool]]":
        """Yield each stretch that can hold ones, bounded, and whether its last answer still holds."""
        space = self._space
        spacing = space.model.spacing

        def settled(start: int, stop: int) -> bool:
            # An optimum is optimal on any stretch that it surrounds with zeros.
            inside = spacing <= start and stop + spacing <= known
            return inside and not any(z[start - spacing : start]) and not any(z[stop : stop + spacing])

        for start, stop in screen(space, y, y, y, mu, mus, 0, n) if spacing else [[0, n]]:
            if spacing and settled(start, stop):
                yield start, stop, True
                continue
            bound(space, y, mu, start, stop)
            if spacing and space.model.stieltjes:
                for first, last in screen(space, y, space.low, space.high, mu, mus, start, stop):
                    yield first, last, settled(first, last)
            else:
                yield start, stop, False

    def _worth(
        self, y: "Reals", n: int, mu: float, mus: "Reals | None", x: "Reals", z: bytearray, start: int, stop: int
    ) -> float:
        """Return a stretch's part of F, as a sum of squares: nothing cancels in single precision."""
        k, taps = self._space.model.k, self._space.model.taps
        recent = [0.0] * (k + 1)
        total, last_on = 0.0, -k - 1
        for i in range(start, min(stop + k, n)):
            value = 0.0
            if i < stop:
                miss = y[i]
                if z[i]:
                    value, last_on = x[i], i
                    miss -= value
                    total += mus[i] if mus else mu
                total += miss * miss
            if taps and i - last_on <= k:
                recent.pop(0)
                recent.append(value)
                rough, j = 0.0, 0
                for tap in taps[i if i < k else k]:
                    rough += tap * recent[j]
                    j += 1
                total += rough * rough
        return total


def _clear(y: "Reals", x: "Reals", z: bytearray, start: int, stop: int) -> float:
    """Switch a stretch off, and return its part of F."""
    total = 0.0
    for i in range(start, stop):
        x[i] = z[i] = 0
        value = y[i]
        total += value * value
    return total
