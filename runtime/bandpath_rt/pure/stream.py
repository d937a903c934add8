"""Solves an endless stream a block at a time. The decided past is one path, the trunk."""

from math import sqrt

from ..base import failure, reals
from .boxes import bound
from .kernel import NoSupport
from .nodes import computed_reader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .kernel import Workspace

_ENDLESS = 1 << 24  # an end too far off to matter
_HEADROOM = 4  # what is not yet seen is assumed to stay within this many times what is


class PythonStream:
    """Holds lag + 1 undecided samples. The sweep stays some way behind the newest."""

    def __init__(self, space: "Workspace", mu: float, lag: int) -> None:
        self._space, self._mu = space, mu
        # A quarter of the lag looks ahead, and a quarter is decided at once. What stays undecided
        # must be enough for z to end within the constraint.
        size = lag + 1
        ahead = max(space.model.k, size // 4)
        self._depth = size - ahead
        self._block = max(1, min(size // 4, size - max(ahead, space.model.min_lag)))
        self._y, self._rest, self._x = reals(lag + 1), reals(lag + 1), reals(lag + 1)
        self._z = bytearray(lag + 1)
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
        if self._emitted == self._block:
            return None
        self._emitted += 1
        return self._x[self._emitted - 1], self._z[self._emitted - 1]

    def flush(self) -> list[tuple[float, int]]:
        """End the stream, return the pairs that are left, and start afresh."""
        pairs = [(self._x[i], self._z[i]) for i in range(self._emitted, self._block)]
        if self._held:
            self._guarded(self._decide_rest)
            pairs += [(self._x[i], self._z[i]) for i in range(self._held)]
        self._restart()
        return pairs

    def _restart(self) -> None:
        space = self._space
        space.rows[0] = space.model.row(0, _ENDLESS)
        space.sweep.begin(space.fresh_node(0, 0), 0)
        self._trunk = space.sweep.paths[0]  # its nodes are computed, so no error piles up in x
        space.sweep.begin(space.fresh_node(0, _ENDLESS), 0)
        self._first = 0  # the place of the oldest undecided sample; all from k on are alike
        self._held = self._swept = 0
        self._emitted = self._block
        self._assumed = float("inf")

    def _guarded(self, step: "Callable[[], None]") -> None:
        try:
            step()
            total = sum(self._x)
            if total - total == 0:
                return
            error = failure(False)
        except (NoSupport, ArithmeticError, ValueError) as cause:
            error = failure(isinstance(cause, NoSupport))
        self._restart()
        raise error

    def _pose(self, end: int) -> None:
        """Set up the undecided samples as a window of their own, with the trunk folded in."""
        space, k = self._space, self._space.model.k
        space.model.fill_rows(space.rows, self._first, self._first + end)
        self._rest[:] = self._y
        node, at = self._trunk[2], 3 + k
        for i in range(min(k, self._held)):
            row = list(space.rows[i])
            for j in range(k - i):
                row[j] -= node[at]
                at += 1
            space.rows[i] = tuple(row)
            self._rest[i] -= self._trunk[5 + i]

    def _decide_block(self) -> None:
        space, y, z, held, depth = self._space, self._y, self._z, self._held, self._depth
        sweep, model, block = space.sweep, space.model, self._block
        self._assumed = _HEADROOM * max(max(y), -min(y), sqrt(self._mu))
        self._pose(_ENDLESS)
        bound(space, self._rest, self._mu, 0, held, model.boxes[4] * self._assumed)
        sweep.dropped = sweep.visited = 0
        sweep.advance(y, self._mu, None, self._swept, depth, _ENDLESS, _ENDLESS)
        if not sweep.paths:
            raise NoSupport

        bits, open_bits = min(sweep.paths)[4], depth - block
        disputed = sweep.disputed() >> open_bits
        self._unproven += block if sweep.dropped else bin(disputed).count("1")
        sweep.paths = [path for path in sweep.paths if not (path[4] ^ bits) >> open_bits]
        sweep.forget(open_bits)
        for i in range(held):
            z[i] = bits >> (depth - 1 - i) & 1 if i < depth else 1
        self._pose(held)
        space.solve(self._rest, z, self._x, 0, held)

        for i in range(block):
            self._grow_trunk(y[i], z[i])
        y[: held - block] = y[block:]
        self._held, self._swept, self._emitted = held - block, open_bits, 0

    def _grow_trunk(self, sample: float, z: int) -> None:
        space, trunk = self._space, self._trunk
        if self._first < space.model.k:
            self._first += 1
            self._follow = computed_reader(space.model.row(self._first, _ENDLESS))
        t = (sample - trunk[5]) * trunk[2][2] if z else 0
        state = space.rules.move(trunk[3], z, _ENDLESS) if space.rules else 0
        self._trunk = space.band.extend(trunk, t, 0.0, self._follow(trunk[2], z), state, 0, None)

    def _decide_rest(self) -> None:
        space, held = self._space, self._held
        self._pose(held)
        bound(space, self._rest, self._mu, 0, held)
        space.sweep.dropped = 0
        space.sweep.begin(space.fresh_node(0, 0), self._trunk[3])
        space.decide(self._rest, self._mu, None, self._z, 0, held, 0)
        space.solve(self._rest, self._z, self._x, 0, held)
        if space.sweep.dropped:
            self._unproven += held
