"""The shortest path, layer by layer, through only those nodes that can still win."""

from math import sqrt

from .nodes import computed_reader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..base import Reals
    from .band import Box, Node, Path
    from .kernel import Workspace


class Sweep:
    """The surviving paths, ordered by their latest decisions, so that neighbours are alike."""

    def __init__(self, space: "Workspace") -> None:
        self.space = space
        self.paths: list[Path] = []
        self.dropped = 0  # paths that could have won, and had no room
        self.visited = 0  # survivors, summed over the layers
        self.widest = 1  # the most survivors that a layer has ever had

    def begin(self, node: "Node", state: int) -> None:
        """Start from one path that has only zeros behind it."""
        self.paths = [(0.0, 0.0, node, state, 0) + (0.0,) * (2 * self.space.model.k)]

    def advance(
        self, y: "Reals", mu: float, mus: "Reals | None", start: int, stop: int, end: int, tabled: int
    ) -> None:
        """Take the layers start..stop of a z that ends at `end`. The table has those before `tabled`."""
        space, paths = self.space, self.paths
        self.paths = []  # let a board free them
        band, rules, low, high, mask = space.band, space.rules, space.low, space.high, space.mask
        pull, extend = band.pull, band.extend
        root = sqrt(mu)
        base = min(paths)[1] if paths else 0.0
        for i in range(start, stop):
            follow = space.follow if i + 1 < tabled else computed_reader(space.rows[i + 1])
            sample = y[i]
            if mus:
                mu = mus[i]
                root = sqrt(mu) if mu >= 0 else -float("inf")
            may, must = mask[i], low[i] > 0 or high[i] < 0
            # A lone path with no choice has no rival to be scored against.
            alone = (must or not may) and len(paths) == 1
            box = None if alone else band.box_at(low, high, i + 1, space.model.k)
            offs: list[Path] = []
            ons: list[Path] = []
            while paths:
                path = paths.pop()
                node, off, on = path[2], 0, 0
                if rules:
                    off, on = rules.move(path[3], 0, end - i - 1), rules.move(path[3], 1, end - i - 1)
                if on >= 0:
                    t = (sample - path[5]) * node[2]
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
                cost, bits = 0.0 if alone else path[1] - base, path[4] << 1
                if off >= 0:
                    offs.append(extend(path, 0, cost, follow(node, 0), off, bits, box))
                if on >= 0:
                    cost = 0.0 if alone else cost + (mu - t * t)
                    ons.append(extend(path, t, cost, follow(node, 1), on, bits | 1, box))
            paths = ons + offs
            paths.reverse()
            if len(paths) > 1:
                paths = (rules.prune if rules else prune)(paths, band.beats, box)  # type: ignore[arg-type]
                self.widest = max(self.widest, len(paths))
                if len(paths) > space.capacity:
                    self.dropped += len(paths) - space.capacity
                    paths = _best(paths, space.capacity)
                base = min(paths)[1]
            elif paths:
                base = paths[0][1]
            self.visited += len(paths)
        self.paths = paths

    def forget(self, keep: int) -> None:
        """Keep only the latest `keep` bits of each path's z."""
        paths, mask = self.paths, (1 << keep) - 1
        for j, path in enumerate(paths):
            paths[j] = path[:4] + (path[4] & mask,) + path[5:]

    def disputed(self) -> int:
        """Return the bits of z on which the survivors differ."""
        bits = 0
        for path in self.paths:
            bits |= path[4] ^ self.paths[0][4]
        return bits


def prune(paths: "list[Path]", beats: "Callable[[Path, Path, Box], bool]", box: "Box") -> "list[Path]":
    """Drop what the best path or a neighbour beats. That does nearly all that every pair would."""
    best = min(paths)
    kept: list[Path] = []
    for path in paths:
        if path is not best and beats(best, path, box):
            continue
        while kept and path[0] < kept[-1][0] and beats(path, kept[-1], box):
            kept.pop()
        rival = kept[-1] if kept else best
        if path is best or rival is best or path[0] < rival[0] or not beats(rival, path, box):
            kept.append(path)
    return kept


def _best(paths: "list[Path]", count: int) -> "list[Path]":
    """Return those with the lowest scores, still in order."""
    ranked = sorted(range(len(paths)), key=lambda j: paths[j][0])
    return [paths[j] for j in sorted(ranked[:count])]
