"""Solves an endless stream a block at a time. The decided past is one path, the trunk."""

from math import sqrt

from ..base import reals
from ..checks import failure
from . import Kernel
from .bounds import bound

if False:
    from collections.abc import Callable

    from ..model import Model, Rows

_ENDLESS = 1 << 24  # an end too far off to matter
_HEADROOM = 4  # what is not yet seen is assumed to stay within this many times what is


class Stream:
    """Holds lag + 1 undecided samples. The sweep stays some way behind the newest."""

    def __init__(self, model: "Model", mu: float, lag: int, paths: int) -> None:
        size = lag + 1
        self._kernel, self._mu = Kernel(model, size, paths), mu
        # A quarter of the lag looks ahead, and a quarter is decided at once. What stays undecided
        # must be enough for z to end within the constraint.
        ahead = max(model.k, size // 4)
        self._depth = size - ahead
        self._block = max(1, min(size // 4, size - max(ahead, model.lag)))
        self._y, self._rest, self._x, self._z = reals(size), reals(size), reals(size), bytearray(size)
        self._unproven = self._surprises = 0
        self._restart()

    def counts(self) -> tuple[int, int]:
        """Return the decisions not proved final, and the samples that broke the assumed bound."""
        return self._unproven, self._surprises

    def push(self, sample: float) -> tuple[float, int] | None:
        """Take a sample, and return (x, z) of the one `lag` before it."""
        if abs(sample) > self._assumed:
            self._surprises += 1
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
            self._guarded(lambda: self._decide_rest(self._kernel.model.rows(self._first, self._held)))
            self._unproven += self._held if self._kernel.dropped else 0
            pairs += [(self._x[i], self._z[i]) for i in range(self._held)]
        self._restart()
        return pairs

    def _restart(self) -> None:
        kernel = self._kernel
        kernel.rows = kernel.model.rows(0, _ENDLESS)
        kernel.begin(0, 0, 0)
        self._trunk = kernel.paths[0]  # its nodes are computed, so no error piles up in x
        self._first = -1  # the place of the oldest undecided sample; all from k on are alike
        self._move_on(1)
        self._held = self._swept = self._emitted = self._decided = 0
        self._assumed = 1e37

    def _move_on(self, count: int) -> None:
        """Keep the rows for a signal that goes on, and for one that ends with the buffer."""
        model = self._kernel.model
        if self._first < model.k:
            self._first = min(self._first + count, model.k)
            self._open, self._closed = (model.rows(self._first, n) for n in (_ENDLESS, len(self._y)))

    def _guarded(self, step: "Callable[[], None]") -> None:
        try:
            step()
            total = sum(self._x)
            if total - total == 0:
                return
            error = None
        except (LookupError, ArithmeticError, ValueError, MemoryError) as cause:
            error = type(cause)
        self._restart()
        raise failure(error)

    def _pose(self, rows: "Rows") -> None:
        """Set up the undecided samples as a window of their own, with the trunk folded in."""
        k = self._kernel.model.k
        self._kernel.rows = rows = rows.copy()
        self._rest[:] = self._y
        node, at = self._trunk[2], 3 + k
        for i in range(min(k, self._held)):
            row = list(rows[i])
            for j in range(k - i):
                row[j] -= node[at]
                at += 1
            rows[i] = tuple(row)
            self._rest[i] -= self._trunk[5 + i]

    def _decide_block(self) -> None:
        kernel, y, z = self._kernel, self._y, self._z
        held, depth, block = self._held, self._depth, self._block
        self._assumed = _HEADROOM * max(max(y), -min(y), sqrt(self._mu))
        self._pose(self._open)
        bound(kernel, self._rest, self._mu, 0, held)
        leak, decay = kernel.model.boxes[5:]
        leak *= self._assumed
        for i in range(held - 1, self._swept - 1, -1):
            kernel.low[i] -= leak
            kernel.high[i] += leak
            leak *= decay
        kernel.dropped = kernel.visited = 0
        kernel.advance(y, self._mu, None, self._swept, depth, _ENDLESS, _ENDLESS)

        bits, still_open, disputed = min(kernel.paths)[4], depth - block, 0
        for path in kernel.paths:
            disputed |= (path[4] ^ bits) >> still_open
        if disputed or kernel.dropped:
            # Take the oldest sample from the optimum of a signal that ends now, and sweep anew after it.
            self._unproven += bool(disputed >> (block - 1) or kernel.dropped)
            self._decide_rest(self._closed)
            block, still_open = 1, 0
        else:
            kernel.forget(still_open)
            for i in range(held):
                z[i] = bits >> (depth - 1 - i) & 1 if i < depth else 1
            self._pose(self._closed)
            kernel.band.solve(kernel.rows, self._rest, z, self._x, kernel.work, 0, held)

        trunk = self._trunk
        for i in range(block):
            t = (y[i] - trunk[5]) * trunk[2][2] if z[i] else 0
            state = kernel.rules.move(trunk[3], z[i], _ENDLESS) if kernel.rules else 0
            node = kernel.follow(trunk[2], z[i], self._open.get(i + 1, self._open[-1]))
            trunk = kernel.band.extend(trunk, t, 0.0, node, state, 0, None)
        self._trunk = trunk
        if not still_open:
            kernel.paths = [trunk]
        self._move_on(block)
        y[: held - block] = y[block:]
        self._held, self._swept, self._emitted, self._decided = held - block, still_open, 0, block

    def _decide_rest(self, rows: "Rows") -> None:
        kernel, held = self._kernel, self._held
        self._pose(rows)
        bound(kernel, self._rest, self._mu, 0, held)
        kernel.dropped = 0
        kernel.begin(0, 0, self._trunk[3])
        kernel.decide(self._rest, self._mu, None, self._z, 0, held, 0)
        kernel.band.solve(kernel.rows, self._rest, self._z, self._x, kernel.work, 0, held)
