"""Solves an endless stream a block at a time.

The sweep keeps the paths that can still be the whole history's optimum, and a decision that they all share is
proved. What has been emitted is one more path, the trunk, which keeps to the constraint whatever they do.
"""

from math import sqrt

from ..base import const, reals
from .rows import rows_of
from .sweep import Sweep

if False:
    from collections.abc import Callable

    from ..artifact import Model
    from .rows import Rows

_ENDLESS = 1 << 24  # an end too far off to matter
_NEGLIGIBLE = 1e-3  # a change of x, over sqrt(mu)

# The places in the records of __init__.py.
_NODE = const(2)
_STATE = const(3)
_P = const(5)
_GAIN = const(2)
_L = const(3)


class Stream:
    """Holds lag + 1 undecided samples. The sweep stays some way behind the newest."""

    def __init__(self, model: "Model", mu: float, lag: int, paths: int) -> None:
        size = lag + 1
        self._sweep = Sweep(model, size, paths)
        # A quarter of the lag looks ahead, and a quarter is decided at once. What stays undecided
        # must be enough for z to end within the constraint.
        ahead = max(model.k, size // 4)
        self._depth = size - ahead
        self._block = max(1, min(size // 4, size - max(ahead, model.min_lag)))
        self._y = reals(size)
        self._rest = reals(size)  # y, less what the trunk takes from it
        self._x = reals(size)
        self._z = bytearray(size)
        self._unproven = self._surprises = 0
        self.tune(mu, 4, 1e37)

    def tune(self, mu: float, floor: float, limit: float) -> None:
        """Start afresh with this mu.

        What is not yet seen is assumed to stay within four times what is, or within `floor` times
        sqrt(mu) if that is more; and within the limit.
        """
        self._mu = mu
        self._floor = floor * sqrt(mu)
        self.limit = limit
        self.restart()

    def counts(self) -> tuple[int, int]:
        """Return the decisions not proved final, and the samples that broke the assumed bound."""
        return self._unproven, self._surprises

    def push(self, sample: float) -> tuple[float, int] | None:
        """Take a sample, and return (x, z) of the one `lag` before it."""
        if abs(sample) > self._assumed:
            self._take_surprise(abs(sample))
        self._y[self._held] = sample
        self._held += 1
        if self._held == len(self._y):
            self._guarded(self._decide_block)
        if self._emitted == self._decided:
            return None
        self._emitted += 1
        return self._x[self._emitted - 1], self._z[self._emitted - 1]

    def flush(self) -> list[tuple[float, int]]:
        """End the stream, return the pairs that are left, and start afresh."""
        pairs = [(self._x[i], self._z[i]) for i in range(self._emitted, self._decided)]
        if self._held:
            self._guarded(lambda: self._decide_rest(rows_of(self._sweep.model, self._first, self._held)))
            if self._sweep.dropped or self._astray or self._unsure:
                self._unproven += self._held
            pairs += [(self._x[i], self._z[i]) for i in range(self._held)]
        self.restart()
        return pairs

    def restart(self) -> None:
        sweep = self._sweep
        sweep.rows = rows_of(sweep.model, 0, _ENDLESS)
        sweep.begin(0, 0, 0)
        self._trunk = sweep.paths[0]  # its nodes are computed, so no error piles up in x
        self._first = -1  # the place of the oldest undecided sample; all from k on are alike
        self._move_on(1)
        self._held = self._swept = self._emitted = self._decided = 0
        self._assumed = 1e37
        self._unsure = 0  # how many of the coming decisions count as unproven, since a path was lost
        self._astray = 0  # for how many the trunk may still differ from the optimum's path

    def _take_surprise(self, size: float) -> None:
        """The boxes were too small, so sweep again from the trunk. What it moves of that may be wrong."""
        boxes = self._sweep.model.boxes
        self._surprises += 1
        pull = size * boxes.leak * boxes.decay**self._held
        for _ in range(4096):
            if not pull > _NEGLIGIBLE * sqrt(self._mu):
                break
            self._unproven += 1
            pull *= boxes.decay
        if self._astray:
            self._unsure = len(self._y)
        self._assumed = size
        self._sweep.paths = [self._trunk]
        self._swept = 0

    def _move_on(self, count: int) -> None:
        """Keep the rows for a signal that goes on, and for one that ends with the buffer."""
        model = self._sweep.model
        if self._first < model.k:
            self._first = min(self._first + count, model.k)
            self._open = rows_of(model, self._first, _ENDLESS)
            self._closed = rows_of(model, self._first, len(self._y))

    def _guarded(self, step: "Callable[[], None]") -> None:
        try:
            step()
            total = sum(self._x)
            if total - total == 0:
                return
            error = None
        except (ArithmeticError, ValueError, MemoryError) as cause:
            error = type(cause)
        except BaseException:  # an interrupt, which leaves the paths half moved
            self.restart()
            raise
        is_stuck = self._sweep.is_stuck
        self.restart()
        from ..checks import failure

        raise failure(error, is_stuck)

    def _pose(self, rows: "Rows") -> None:
        """Set up the undecided samples as a window of their own, with the trunk folded in."""
        k = self._sweep.model.k
        self._sweep.rows = rows = rows.copy()
        self._rest[:] = self._y
        node = self._trunk[_NODE]
        at = _L + k
        for i in range(min(k, self._held)):
            row = list(rows[i])
            for j in range(k - i):
                row[j] -= node[at]
                at += 1
            rows[i] = tuple(row)
            self._rest[i] -= self._trunk[_P + i]

    def _decide_block(self) -> None:
        sweep, y, z = self._sweep, self._y, self._z
        held, depth = self._held, self._depth
        self._assumed = min(max(4 * max(y), -4 * min(y), self._floor), self.limit)
        self._pose(self._open)
        sweep.bound(self._rest, self._mu, 0, held)
        leak = sweep.model.boxes.leak * self._assumed
        decay = sweep.model.boxes.decay
        for i in range(held - 1, self._swept - 1, -1):
            sweep.low[i] -= leak
            sweep.high[i] += leak
            leak *= decay
        sweep.dropped = 0
        sweep.advance(y, self._mu, None, self._swept, depth, _ENDLESS, _ENDLESS)

        if sweep.dropped:
            self._unsure = held
        bits, disputed = sweep.best_bits()
        for i in range(held):
            z[i] = bits >> (depth - 1 - i) & 1 if i < depth else 1
        block = self._followed(disputed)
        if block:
            self._unproven += min(self._unsure, block)
            self._astray = max(self._astray - block, 0)
            self._pose(self._closed)
            sweep.band.solve(sweep.rows, self._rest, z, self._x, sweep.work, 0, held)
        else:  # the oldest sample is taken from the optimum of a signal that ends now
            block = 1
            self._unproven += 1
            self._astray = held
            paths = sweep.paths
            self._decide_rest(self._closed)
            sweep.paths = paths
        self._unsure = max(self._unsure - block, 0)
        sweep.forget(depth - block)

        trunk = self._trunk
        for i in range(block):
            t = (y[i] - trunk[_P]) * trunk[_NODE][_GAIN] if z[i] else 0
            state = sweep.rules.move(trunk[_STATE], z[i], _ENDLESS) if sweep.rules else 0
            node = sweep.follow(trunk[_NODE], z[i], self._open.get(i + 1, self._open[-1]))
            trunk = sweep.band.extend(trunk, t, 0.0, node, state, 0, None)
        self._trunk = trunk
        self._move_on(block)
        y[: held - block] = y[block:]
        self._held = held - block
        self._swept = depth - block
        self._emitted = 0
        self._decided = block

    def _followed(self, disputed: int) -> int:
        """Return how many of the oldest z all paths share, and the trunk may take: a block at most."""
        rules, state = self._sweep.rules, self._trunk[_STATE]
        for i in range(self._block):
            if rules:
                state = rules.move(state, self._z[i], _ENDLESS)
            if state < 0 or disputed >> (self._depth - 1 - i):
                return i
        return self._block

    def _decide_rest(self, rows: "Rows") -> None:
        sweep, held = self._sweep, self._held
        self._pose(rows)
        sweep.bound(self._rest, self._mu, 0, held)
        sweep.dropped = 0
        sweep.begin(0, 0, self._trunk[_STATE])
        sweep.decide(self._rest, self._mu, None, self._z, 0, held, 0)
        sweep.band.solve(sweep.rows, self._rest, self._z, self._x, sweep.work, 0, held)
