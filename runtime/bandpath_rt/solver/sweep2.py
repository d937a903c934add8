"""A window's layers for k = 2, written out for CPython, with an ellipse in place of the box.

The next two entries of x lie in an ellipse, which is a circle in the right coordinates. There a path's
gradient is one complex number G. Its V is a mean over all directions, and a complex D for how that differs by
direction. The last two places of a path hold G, times the radius, and that pair.
"""

from functools import cache
from math import hypot, sqrt
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..artifact import Model
    from ..base import Reals
    from .rows import Layers, Node, Path

_LOUD = 20  # as in sweep.py


class Axes(dict[int, tuple[Any, ...]]):
    """Coordinates in which an ellipse of this shape is a circle. It remembers the table's nodes in them."""

    def __init__(self, sweep: "Layers", s00: float, s01: float, s11: float) -> None:
        self._sweep = sweep
        self.first = complex(sqrt(s00))
        self.second = complex(s01 / sqrt(s00), sqrt(s11 - s01 * s01 / s00))

    def __missing__(self, index: int) -> tuple[Any, ...]:
        self[index] = entry = self.of(self._sweep.follow((index,), 0, None))
        return entry

    def of(self, node: "Node") -> tuple[Any, ...]:
        a, b = self.first, self.second
        v00, v01, v11 = node[5:]
        mean = (v00 * abs(a) ** 2 + v11 * abs(b) ** 2) / 2 + v01 * a.real * b.real
        return node, v00, v01, v11, (mean, (v00 * a * a + v11 * b * b) / 2 + v01 * a * b)


class Sweep2:
    def __init__(self, sweep: "Layers", model: "Model") -> None:
        self._sweep = sweep
        self._round = Axes(sweep, 1, 0, 1)
        shape = model.boxes.ellipse
        is_usable = (
            shape and not model.boxes.stieltjes and shape[0] > 0 and shape[0] * shape[2] > shape[1] ** 2
        )
        self._shape = shape if is_usable else ()
        self._thin = Axes(sweep, *shape[:3]) if is_usable else self._round
        self._covers = sweep.rules and cache(sweep.rules.covers)
        # For each state: where its arcs lead, and whether either of those allows all that the other does.
        self._arcs = [(0, 0, True, True)]
        if model.rules:
            heads = [
                [sweep.rules.move(state, z, 4096) for z in (0, 1)] for state in range(model.rules.states)
            ]
            self._arcs = [
                (off, on, self._covers(off, on), self._covers(on, off))
                if min(off, on) >= 0
                else (off, on, False, False)
                for off, on in heads
            ]

    def advance(self, y: "Reals", mu: float, mus: "Reals | None", start: int, stop: int, tabled: int) -> int:
        """Take layers that are too far from the end to feel it, and return the first that is left.

        It stops early where one path could coast, or where there are too many paths.
        """
        sweep, arcs, n = self._sweep, self._arcs, self._sweep.n
        low, high, mask, paths = sweep.low, sweep.high, sweep.mask, sweep.paths
        fewest = 2 if sweep.coast else 1
        root = sqrt(mu)
        for i in range(start, stop):
            if mus:
                mu = mus[i]
                root = sqrt(mu) if mu >= 0 else -1e37
            h0, h1 = (high[i + 1] - low[i + 1]) * 0.5, (high[i + 2] - low[i + 2]) * 0.5
            m0, m1 = low[i + 1] + h0, low[i + 2] + h1
            axes, radius, is_centred = self._round, hypot(h0, h1), False
            if self._shape:  # the bound by amplitude, around 0, unless the box is much smaller
                s00, _, _, edge, margin = self._shape
                energy = sweep.work[0][i + 1] * (1 if margin <= i + 1 < n - margin - 1 else edge)
                if 0 <= energy * s00 < 2 * radius * radius:
                    axes, radius, is_centred = self._thin, sqrt(energy), True
            first, second = 2 * radius * axes.first, 2 * radius * axes.second
            least, most = low[i], high[i]
            is_computed = i + 1 >= tabled or (i >= 2 and abs(least + most) > _LOUD * root)
            row = sweep.rows.get(i + 1, sweep.rows[-1]) if is_computed else None
            may, must = mask[i], least > 0.0 or most < 0.0
            sample, base = y[i], paths[0][1]
            offs, ons = [], []
            for _, cost, node, state, bits, p0, p1, _, _ in paths:
                off_head, on_head, gain, l0, l1, _, _, _ = node
                off, on, off_covers, on_covers = arcs[state]
                t = (sample - p0) * gain
                if on >= 0 and (must or off < 0):
                    off = -1
                elif not may:
                    on = -1
                elif off_covers or on_covers:
                    middle = abs(t - l0 * m0 - l1 * m1)
                    spread = abs(l0 * h0) + abs(l1 * h1)
                    if off_covers and middle + spread <= root:
                        on = -1
                    elif on_covers and middle - spread >= root:
                        off = -1
                cost -= base
                bits += bits
                if off >= 0:
                    head, v00, v01, v11, V = axes.of(sweep.follow(node, 0, row)) if row else axes[off_head]
                    if is_centred:
                        offs.append((cost, cost, head, off, bits, p1, 0.0, p1 * first, V))
                    else:
                        g0, g1 = p1 - v00 * m0 - v01 * m1, -v01 * m0 - v11 * m1
                        score = cost + m0 * (p1 + g0) + m1 * g1
                        offs.append((score, cost, head, off, bits, p1, 0.0, g0 * first + g1 * second, V))
                if on >= 0:
                    head, v00, v01, v11, V = axes.of(sweep.follow(node, 1, row)) if row else axes[on_head]
                    score = cost = cost + (mu - t * t)
                    g0 = p0 = p1 + t * l0
                    g1 = p1 = t * l1
                    if not is_centred:
                        g0, g1 = p0 - v00 * m0 - v01 * m1, p1 - v01 * m0 - v11 * m1
                        score += m0 * (p0 + g0) + m1 * (p1 + g1)
                    ons.append((score, cost, head, on, bits + 1, p0, p1, g0 * first + g1 * second, V))
            offs += ons
            paths = _pruned(offs, radius * radius, self._covers) if len(offs) > 1 else offs
            sweep.visited += len(paths)
            if not fewest <= len(paths) <= sweep.size:
                break
        sweep.paths = paths
        return i + 1


def _pruned(paths: "list[Path]", square: float, covers: Any) -> "list[Path]":
    """Drop what the best path or a neighbour beats anywhere in the circle, whose radius has this square."""
    best_score, _, _, best_state, _, _, _, best_G, (best_mean, best_D) = min(paths)
    kept: list[Path] = []
    for path in paths:
        score, _, _, state, _, _, _, G, (mean, D) = path
        lead = score - best_score - abs(G - best_G)
        is_beaten = lead > 0.0 and lead >= square * (mean - best_mean + abs(D - best_D))
        if is_beaten and (state == best_state or covers(best_state, state)):
            continue
        is_beaten = False
        while kept:
            other, _, _, other_state, _, _, _, other_G, (other_mean, other_D) = kept[-1]
            lead = abs(score - other) - abs(G - other_G)
            if lead < 0.0:
                break
            if score >= other:
                is_free = state == other_state or covers(other_state, state)
                is_beaten = is_free and lead >= square * (mean - other_mean + abs(D - other_D))
                break
            is_free = state == other_state or covers(state, other_state)
            if not (is_free and lead >= square * (other_mean - mean + abs(D - other_D))):
                break
            kept.pop()
        if not is_beaten:
            kept.append(path)
    return kept
