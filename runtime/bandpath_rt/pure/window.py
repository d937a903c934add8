"""Solves a window: screen, bound, sweep, then solve for x."""

from array import array

from ..base import MAX_SAMPLE, ON_BOARD, REAL, borrow, const, reals
from .bounds import bound
from .sweep import NoPath, Sweep

if False:
    from collections.abc import Callable, Iterable
    from typing import Any

    from ..base import Reals
    from ..interface import Answer
    from ..model import Model

_LOUD = const(30)  # times sqrt(mu)


class Windows:
    """See interface.py."""

    def __init__(
        self, model: "Model", size: int, paths: int, progress: "Callable[[int], object] | None"
    ) -> None:
        self.size, self.paths, self.visited = size, paths, 0
        self._model, self._progress, self._n = model, progress, size
        self._sweep = Sweep(model, size, paths)
        # A stretch is done with its bounds before it has an x, so a board keeps them in one place.
        self.x = self._sweep.low if ON_BOARD else reals(size)

    def slider(self, y: "Reals", x: "Reals", z: bytearray, mu: float) -> "Callable[[], Answer]":
        from .slide import slider

        return slider(self.solve, self._model.spacing, y, x, z, mu)

    if not ON_BOARD:

        def solve_many(
            self, y: "Any", n: int, mus: list[float], x: "Any", z: "Any", threads: int
        ) -> "list[Answer]":
            return [
                self.solve(y[j * n % len(y) :], n, mus[j], None, x[j * n :], z[j * n :])
                for j in range(len(mus))
            ]

    def take(self, y: "Any") -> "Any":
        """`solve` finds the samples that are out of range, since they all seem to pay."""
        if ON_BOARD:
            return array(REAL, iter(y)) if type(y) is memoryview else y  # which may be a view of x
        else:
            if hasattr(y, "mask") or hasattr(y, "keys") or getattr(y, "ndim", 1) != 1 or type(y) is set:
                return None
            try:
                return array(REAL, y if type(y) in (array, list) else iter(y))
            except (TypeError, OverflowError):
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
            from ..matrix import rows_of

            self._n, sweep.rows = n, rows_of(model, 0, n)
        if not ON_BOARD and model.boxes.ellipse and not model.boxes.stieltjes:
            from .ellipse import with_ellipse

            sweep.beats_at = with_ellipse(model.boxes.ellipse, sweep.work[0], n, sweep.band.beats)
        sweep.dropped = sweep.visited = done = 0
        total, loud = 0.0, _LOUD * mu**0.5
        if not ON_BOARD and n < 50_000:
            y = memoryview(y)[:n].tolist()  # type: ignore[assignment]  # whose entries are quicker to get
        paying, spiky = _paying(y, n, mu, loud)
        spans = _screen(sweep, y, mu, mus, range(n) if mus else paying, n) if model.spacing else [[0, n]]
        del paying
        try:
            for start, stop in spans:
                if not (keep and keep(start, stop)):
                    bound(sweep, y, mu, start, stop)
                    # Merging errs by eps * y^2, which beside a spike would outweigh mu.
                    tabled = n - model.k
                    for i in range(start, stop) if spiky else ():
                        tabled *= abs(y[i]) <= loud
                    sweep.begin(start, tabled, 0)
                    sweep.decide(y, mu, mus, z, start, stop, tabled)
                    sweep.band.solve(sweep.rows, y, z, x, sweep.work, start, stop)
                total += _clear(y, x, z, done, start) + self._cost(y, mu, mus, x, z, start, stop)
                done = stop
                if self._progress:
                    self._progress(stop)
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
        k, taps, total = self._model.k, self._model.taps, 0.0
        if not ON_BOARD:  # at an optimum x'Qx = y'x, which is quicker unless too much cancels
            energy = 0.0
            for i in range(start, stop):
                value = y[i]
                energy += value * value
                total += value * (value - x[i]) + (mus[i] if mus else mu) if z[i] else value * value
            if energy * self._model.boxes.slack < 0.01 * total:
                return total
        total, part, last_on = 0.0, 0.0, -k - 1
        for i in range(start, min(stop + k, self._n)):
            if not i & 15:  # short sums round less
                total, part = total + part, 0.0
            if i < stop:
                miss = y[i]
                if z[i]:
                    miss, last_on = miss - x[i], i
                    part += mus[i] if mus else mu
                part += miss * miss
            if taps and i - last_on <= k:
                rough, j = 0.0, i - k
                for tap in taps[i if i < k else k]:
                    if start <= j <= last_on:
                        rough += tap * x[j]
                    j += 1
                part += rough * rough
        return total + part


def _paying(y: "Reals", n: int, mu: float, loud: float) -> tuple[list[int], bool]:
    """Return the first of each row of samples that pay, and whether any is loud. Refuse a bad one."""
    root = mu**0.5
    floor, loud = -root, min(loud, MAX_SAMPLE)
    quiet, firsts, spiky, following = -loud, [], False, -1
    try:
        for i in range(n):
            value = y[i]
            if not floor <= value <= root:
                if not quiet <= value <= loud:
                    spiky = True
                    if not abs(value) <= MAX_SAMPLE:
                        break
                if i == following:
                    following += 1
                elif value * value > mu:  # just as the screen will round it
                    firsts.append(i)
                    following = i + 1
        else:
            return firsts, spiky
    except TypeError:
        pass
    return borrow("checks", "copy_checked", "y", y, reals(n), -MAX_SAMPLE, MAX_SAMPLE)  # type: ignore[no-any-return]


def _screen(
    sweep: Sweep, y: "Reals", mu: float, mus: "Reals | None", paying: "Iterable[int]", n: int
) -> list[list[int]]:
    """Mark in the mask what can be on, and return the [start, stop] of each separate stretch.

    Samples that are on and at most k apart form a cluster, and clusters do not interact. A cluster
    gains at most y'y and pays mu a sample, so a sample is off unless some cluster through it could pay.
    Only the surroundings of `paying` are looked at: it must hold the first of each row of samples that pay.
    """
    k, spacing, mask = sweep.model.k, sweep.model.spacing, sweep.mask
    reached, seen = 0, []
    for first in paying:
        if first >= reached and y[first] * y[first] > (mus[first] if mus else mu):
            reached, _, peak = _walk(y, mu, mus, k, first, n, 1, 0.0)
            seen.append((first, reached, peak))

    # What each of those can earn also pays for samples before it.
    spans: list[list[int]] = []
    credit, mask[:n] = 0.0, bytes(n)
    while seen:
        first, reached, peak = seen.pop()
        i, credit, _ = _walk(y, mu, mus, k, first - 1, seen[-1][1] - 1 if seen else -1, -1, credit + peak)
        i += 1
        mask[i:reached] = b"\1" * (reached - i)
        if spans and spans[-1][0] - reached < spacing:
            spans[-1][0] = i
        else:
            spans.append([i, reached])
    spans.reverse()
    return spans


def _walk(
    y: "Reals", mu: float, mus: "Reals | None", k: int, start: int, end: int, step: int, credit: float
) -> tuple[int, float, float]:
    """Walk for as long as a cluster with this credit could pay. Return the stop, the credit and its peak.

    A cluster earns at most all that pays, less the cheapest of each k samples in a row that do not.
    """
    peak, left, cheapest = credit, k, -1e37
    for i in range(start, end, step):
        value = y[i]
        profit = value * value - (mus[i] if mus else mu)
        if profit > 0.0:
            credit, left, cheapest = credit + profit, k, -1e37
            if credit > peak:
                peak = credit
            continue
        if profit > cheapest:
            cheapest = profit
        left -= 1
        if not left:
            credit, left, cheapest = credit + cheapest, k, -1e37
            if credit <= 0.0:
                return i - step * (k - 1), 0.0, peak
    return end, credit, peak


def _clear(y: "Reals", x: "Any", z: "Any", start: int, stop: int) -> float:
    """Switch a stretch off, and return its part of F."""
    total = 0.0
    if ON_BOARD:
        for i in range(start, stop):
            x[i] = z[i] = 0
            value = y[i]
            total += value * value
    else:
        memoryview(x)[start:stop], z[start:stop] = memoryview(reals(stop - start)), bytes(stop - start)
        for value in y[start:stop]:
            total += value * value
    return total
