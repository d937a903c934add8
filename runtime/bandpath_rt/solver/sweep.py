"""The shortest path, layer by layer, through only those nodes that can still win.

Layers before `tabled` take their nodes from the artifact. The last k of a window compute theirs.
"""

from math import sqrt
from struct import unpack_from

from ..base import ON_BOARD, const, scratch
from .rows import rows_of

if False:
    from ..artifact import Model, Row
    from ..base import Reals
    from .rows import Beats, Box, Node, Path

# The places in the records of __init__.py.
_SCORE = const(0)
_COST = const(1)
_NODE = const(2)
_STATE = const(3)
_BITS = const(4)
_P = const(5)
_GAIN = const(2)
_L = const(3)

_LOUD = const(20)  # a box whose middle is past 10 sqrt(mu) makes rivals compute their nodes
_CROWD = const(3)


class Sweep:
    """The memory for n samples, and the surviving paths, so ordered that neighbours are alike."""

    def __init__(self, model: "Model", n: int, size: int) -> None:
        from .choice import band_for, coast_for

        k = model.k
        self.model = model
        self.band = band_for(k)
        self.low = scratch(n + k)
        self.high = scratch(n + k)
        self.work = [scratch(n) for _ in range(k)]
        self.mask = bytearray(b"\1" * n)
        self.rows = rows_of(model, 0, n)
        self.n = 0  # the window's length; 0 in a stream
        self.size = size  # the most paths that there is room for
        self.paths: list[Path] = []
        self.is_stuck = False  # whether the constraint has left no path
        self.dropped = 0  # paths that could have won, and had no room
        self.rules = None
        if model.rules:
            from .rules import Rules

            self.rules = Rules(model.rules, model.data, prune)
        # The latest nodes are kept decoded. A board fills each slot now, so that its heap does not grow.
        slots = 4 if ON_BOARD else min(model.nodes, 8192)
        self.keys = [-1] * slots
        self.nodes: list[Node] = [()] * slots
        for i in range(min(slots, model.nodes) if ON_BOARD else 0):
            self.follow((i,), 0, None)
        self.coast = coast_for(model)
        if not ON_BOARD:
            from .sweep2 import Sweep2

            self.visited = 0  # survivors, summed over the layers
            counts_ones = model.rules and model.rules.max_nonzeros >= 0
            self.written_out = Sweep2(self, model) if k == 2 and not counts_ones else None
        if not model.boxes.stieltjes:
            from .amplitude import by_amplitude

            self.by_amplitude = by_amplitude

    def prepare(self, n: int) -> None:
        """Be ready for a window of n samples."""
        if n != self.n:
            self.rows = rows_of(self.model, 0, n)
            self.n = n
        self.dropped = 0
        if not ON_BOARD:
            self.visited = 0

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
        """See `Stretches` in interface.py."""
        tabled = 0 if is_loud else self.n - self.model.k
        self.bound(y, mu, start, stop)
        self.begin(start, tabled, 0)
        self.decide(y, mu, mus, z, start, stop, tabled)
        self.band.solve(self.rows, y, z, x, self.work, start, stop)

    def bound(self, y: "Reals", mu: float, start: int, stop: int) -> None:
        """Set low and high on a stretch, given that x is zero off the mask. The closer, the fewer paths."""
        boxes = self.model.boxes
        low, high, solve = self.low, self.high, self.band.solve
        radius = boxes.tube * sqrt(mu) if boxes.tube else 1e37
        if not boxes.stieltjes:
            solve(self.rows, y, self.mask, low, self.work, start, stop)
            return self.by_amplitude(self, boxes, y, radius, start, stop)
        # The inverse of Q on any support lies between 0 and the whole inverse, entry by entry.
        # x also lies within the radius of Q^-1 y.
        trust = 1 - boxes.slack
        for i in range(start, stop):
            if y[i] < 0.0:
                break
        else:
            solve(self.rows, y, self.mask, high, self.work, start, stop)
            for i in range(start, stop):
                most = high[i]
                low[i] = most * trust - radius if most > radius else 0.0
            return
        for i in range(start, stop):
            value = y[i]
            if value < 0.0:
                low[i], high[i] = value, 0.0
            else:
                low[i], high[i] = 0.0, value
        solve(self.rows, high, self.mask, high, self.work, start, stop)
        solve(self.rows, low, self.mask, low, self.work, start, stop)
        for i in range(start, stop):
            least, most = low[i], high[i]
            if most > radius:
                low[i] = least + most * trust - radius
            if -least > radius:
                high[i] = most + least * trust + radius

    def follow(self, node: "Node", z: int, row: "Row | None") -> "Node":
        """Return the head of a node's arc. Given its layer's row, its numbers are computed, not read."""
        index: int = node[z]
        slot = index % len(self.keys)
        if self.keys[slot] != index:
            stored: Node = ()
            for format, start, stride in self.model.diagram:
                stored += unpack_from(format, self.model.data, start + index * stride)
            self.keys[slot], self.nodes[slot] = index, stored
        if not row:
            return self.nodes[slot]
        k = len(row) - 1
        V = []
        at = _L + 2 * k  # past the first row of the tail's V
        for i in range(k):
            for j in range(i, k):
                entry = node[_L + i] * node[_L + j] if z else 0.0
                if j < k - 1:
                    entry += node[at]
                    at += 1
                V.append(entry)
        gain = 1 / sqrt(row[0] - V[0])
        head = [gain]
        for j in range(1, k + 1):
            head.append((row[j] - V[j] if j < k else row[j]) * gain)
        return self.nodes[slot][:_GAIN] + tuple(head + V)

    def begin(self, i: int, tabled: int, state: int) -> None:
        """Start from one path in layer i that has only zeros behind it."""
        k = self.model.k
        self.is_stuck = False
        row = None if i < tabled else self.rows.get(i, self.rows[-1])
        node = self.follow((0,) * (_L + k + k * k), 0, row)  # the root, or V = 0
        for _ in range(0 if row else min(i, k)):
            node = self.follow(node, 0, None)
        self.paths = [(0.0, 0.0, node, state, 0) + (0.0,) * (2 * k)]

    def decide(
        self, y: "Reals", mu: float, mus: "Reals | None", z: bytearray, start: int, stop: int, tabled: int
    ) -> None:
        """Sweep a stretch that has only zeros after it, and write its best z."""
        for i in range(stop, stop + self.model.k):
            self.low[i] = self.high[i] = 0.0
        written = start
        block = 16 if ON_BOARD else 100
        # After each block, what all paths agree on moves to z, so that their bits stay small ints.
        for first in range(start, stop, block):
            reached = min(first + block, stop)
            self.advance(y, mu, mus, first, reached, stop, tabled)
            bits, disputed = self.best_bits()
            keep = 0
            while reached < stop and disputed >> keep:
                keep += 1
            bits >>= keep
            for i in range(reached - keep - 1, written - 1, -1):
                z[i] = bits & 1
                bits >>= 1
            written = reached - keep
            if reached < stop:
                self.forget(keep)
        self.paths = []

    def best_bits(self) -> tuple[int, int]:
        """Return the latest z of the best path, and the bits in which any other differs."""
        bits: int = min(self.paths)[_BITS]
        disputed = 0
        for path in self.paths:
            disputed |= path[_BITS] ^ bits
        return bits, disputed

    def forget(self, keep: int) -> None:
        """Keep only the latest `keep` bits of each path's z."""
        for j, path in enumerate(self.paths):
            self.paths[j] = path[:_BITS] + (path[_BITS] & (1 << keep) - 1,) + path[_P:]

    def advance(
        self, y: "Reals", mu: float, mus: "Reals | None", start: int, stop: int, end: int, tabled: int
    ) -> None:
        """Take the layers start..stop of a z that ends at `end`."""
        k, rules, band = self.model.k, self.rules, self.band
        low, high, mask = self.low, self.high, self.mask
        follow, pull, extend = self.follow, band.pull, band.extend
        coast = None if mus else self.coast
        easy = min(stop, tabled - 1)
        if not ON_BOARD:
            margin = 2 + (rules.most_owed if rules else 0)  # the last layers, which feel the end
        root = sqrt(mu)
        loud = _LOUD * root
        paths = self.paths
        base = min(paths)[_COST]
        i = start
        while i < stop:
            if coast and i < easy and len(paths) == 1:
                self.paths = paths
                i = coast(self, y, mu, root, loud, i, easy)
                if i == stop:
                    return
                paths = self.paths
                base = paths[0][_COST]
            if not ON_BOARD and self.written_out and self.n and i < (far := min(stop, end - margin)):
                self.paths = paths
                i = self.written_out.advance(y, mu, mus, i, far, tabled)
                paths = self._cheapest(self.paths)
                self._need(paths)
                base = paths[0][_COST]
                continue
            sample = y[i]
            if mus:
                mu = mus[i]
                root = sqrt(mu) if mu >= 0 else -1e37
                loud = _LOUD * root
            least, most = low[i], high[i]
            may = mask[i]
            must = least > 0.0 or most < 0.0
            # A lone path with no choice has no rival to be scored against.
            alone = (must or not may) and len(paths) == 1
            box = () if alone else band.box_at(low, high, i + 1, k)
            # Merging errs by eps * x^2, which must not choose between rivals beside a spike.
            exact = i + 1 >= tabled or (not alone and i >= k and not -loud <= least + most <= loud)
            row = self.rows.get(i + 1, self.rows[-1]) if exact else None
            offs: list[Path] = []
            ons: list[Path] = []
            while paths:
                path = paths.pop()
                node = path[_NODE]
                off = on = 0  # the state after each arc, or -1 where it is not taken
                if rules:
                    off = rules.move(path[_STATE], 0, end - i - 1)
                    on = rules.move(path[_STATE], 1, end - i - 1)
                if on >= 0:
                    t = (sample - path[_P]) * node[_GAIN]
                    if off < 0 or must:
                        off = -1
                    elif not may:
                        on = -1
                    else:
                        lean, spread = pull(path, t, box)
                        if lean + spread <= root and (not rules or rules.covers(off, on)):
                            on = -1
                        elif lean - spread >= root and (not rules or rules.covers(on, off)):
                            off = -1
                # Costs count from the last layer's best, or single precision would lose them.
                cost = 0.0 if alone else path[_COST] - base
                bits = path[_BITS] << 1
                if off >= 0:
                    offs.append(extend(path, 0, cost, follow(node, 0, row), off, bits, box))
                if on >= 0:
                    cost = 0.0 if alone else cost + (mu - t * t)
                    ons.append(extend(path, t, cost, follow(node, 1, row), on, bits | 1, box))
                # Most arcs 0 lose to one another, and a board's heap is fullest just before the pruning.
                if ON_BOARD and not rules and len(offs) > _CROWD:
                    offs = prune(offs, band.beats, box)
            ons += offs
            ons.reverse()
            paths = ons
            i += 1
            if len(paths) != 1:
                self._need(paths)
                paths = rules.prune(paths, band.beats, box) if rules else prune(paths, band.beats, box)
                paths = self._cheapest(paths)
                base = min(paths)[_COST]
            else:
                base = paths[0][_COST]
            if not ON_BOARD:
                self.visited += len(paths)
        self.paths = paths

    def _need(self, paths: "list[Path]") -> None:
        if not paths:
            self.is_stuck = True
            raise ValueError

    def _cheapest(self, paths: "list[Path]") -> "list[Path]":
        """Return those that there is room for, in their order."""
        if len(paths) <= self.size:
            return paths
        self.dropped += len(paths) - self.size
        worst = sorted(paths)[self.size - 1]
        return [path for path in paths if not path > worst][: self.size]


def prune(paths: "list[Path]", beats: "Beats", box: "Box") -> "list[Path]":
    """Drop what the best path or a neighbour beats. That does nearly all that every pair would."""
    best = min(paths)
    kept: list[Path] = []
    for path in paths:
        if path is not best and beats(best, path, box):
            continue
        while kept and path[_SCORE] < kept[-1][_SCORE] and beats(path, kept[-1], box):
            kept.pop()
        rival = kept[-1] if kept else best
        if path is best or rival is best or path[_SCORE] < rival[_SCORE] or not beats(rival, path, box):
            kept.append(path)
    return kept
