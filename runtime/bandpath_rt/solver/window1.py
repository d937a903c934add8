"""A window's stretches where k = 1 and the only constraint is a minimum run: bound, sweep, and solve."""

from ..base import const, scratch
from .runs import Runs

if False:
    from collections.abc import Iterator

    from ..artifact import Model
    from ..base import Reals
    from .runs import Step

_START = const(3)  # in a path


class ByRuns(Runs):
    """See `Stretches` in interface.py."""

    dropped = visited = 0  # there is room for every path, and none is counted
    is_stuck = False  # z = 0 is always allowed

    def __init__(self, model: "Model", size: int) -> None:
        super().__init__(model)
        self.boxes = model.boxes
        self.low = scratch(size + 1)
        self.high = scratch(size + 1)
        self.factors = scratch(size)
        self.mask = bytearray(size)
        self.ended = [0] * size  # it keeps this room, for which a board's heap may later have no gap
        self.n = 0

    def prepare(self, n: int) -> None:
        self.n = n

    def stretch(
        self,
        y: "Reals",
        mu: float,
        mus: "Reals | None",
        x: "Reals",
        z: bytearray,
        start: int,
        stop: int,
        is_loud: bool,
    ) -> None:
        low, high = self.low, self.high
        self._by_sign(y, start, stop)
        # Past a window's end, x goes on as it is.
        low[stop], high[stop] = (low[stop - 1], high[stop - 1]) if stop == self.n else (0.0, 0.0)
        self.begin(mu, not start)
        self.advance(self._steps(y, mu, mus, start, stop, not is_loud))
        if stop == self.n:
            self.end()
        first = start + self.best()[_START]
        while True:  # back through the runs
            if first < stop:
                self._by_sign(y, first, stop)
                for i in range(first, stop):
                    x[i] = low[i] + high[i]
                    z[i] = 1
            if first == start:
                break
            stop = first - 1
            x[stop] = z[stop] = 0
            first = stop - self.ended[stop - start]

    def _by_sign(self, y: "Reals", start: int, stop: int) -> None:
        """Solve Qx = y on these samples: into `low` for y's negative part, and `high` for its positive."""
        low, high, factors = self.low, self.high, self.factors
        first, diagonal, link, tie = self.rows
        pivot = diagonal if start else first
        last = self.n - 1
        is_steady = False  # in a long run the pivot stops changing
        least = most = 0.0
        for i in range(start, stop):
            if not is_steady or i == last:
                inverse = 1 / (pivot - tie if i == last else pivot)
                factor = -link * inverse
                is_steady = pivot == diagonal + link * factor
                pivot = diagonal + link * factor
            factors[i] = factor
            value = y[i]
            if value > 0.0:
                high[i] = most = most * factor + value * inverse
                low[i] = least = least and least * factor
            else:
                low[i] = least = least * factor + value * inverse
                high[i] = most = most and most * factor
        for i in range(stop - 2, start - 1, -1):
            factor = factors[i]
            low[i] = least = low[i] + factor * least if least else low[i]
            high[i] = most = high[i] + factor * most

    def _steps(
        self, y: "Reals", mu: float, mus: "Reals | None", start: int, stop: int, is_tabled: bool
    ) -> "Iterator[Step]":
        """x lies between those two solutions, and within the tube's radius of their sum."""
        low, high, price = self.low, self.high, mu * self.unit
        radius = self.boxes.tube * mu**0.5
        floor, trust = -radius, 1 - self.boxes.slack
        for i in range(start, stop):
            least, most = low[i + 1], high[i + 1]
            if most > radius:
                least += most * trust - radius
            if low[i + 1] < floor:
                most += low[i + 1] * trust + radius
            half = (most - least) * 0.5
            yield y[i], mus[i] * self.unit if mus else price, least + half, half, is_tabled
