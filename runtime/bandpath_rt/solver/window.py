"""Solves a window: screen, bound, sweep, then solve for x."""

from array import array

from ..base import MAX_SAMPLE, ON_BOARD, REAL, const, reals

if False:
    from collections.abc import Callable
    from typing import Any

    from ..artifact import Model
    from ..base import Reals
    from ..interface import Answer, Progress, Stretches

_LOUD = const(30)  # times sqrt(mu)


class Windows:
    """See interface.py."""

    def __init__(self, model: "Model", size: int, paths: int, progress: "Progress | None") -> None:
        self.size = self._n = size
        self.paths = paths
        self._model = model
        if not ON_BOARD:
            self._progress = progress
            self.visited = 0
        self.stretches: Stretches
        if model.decider == "runs":
            from .window1 import ByRuns

            self.stretches = ByRuns(model, size)
        else:
            from .sweep import Sweep

            self.stretches = Sweep(model, size, paths)
        self.stretches.prepare(size)  # now, while the heap is being packed
        # A stretch is done with its bounds before it has an x, so a board keeps them in one place.
        self.x = self.stretches.low if ON_BOARD else reals(size)

    def slider(self, y: "Reals", x: "Reals", z: bytearray, mu: float) -> "Callable[[], Answer]":
        from .reuse import slider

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
            has_rows = hasattr(y, "ndim") and y.ndim != 1
            if has_rows or hasattr(y, "mask") or hasattr(y, "keys") or type(y) is set:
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
        sweep = self.stretches
        sweep.prepare(n)
        self._n = n
        done = 0
        total = 0.0
        loud = _LOUD * mu**0.5
        if not ON_BOARD and n < 50_000:
            y = memoryview(y)[:n].tolist()  # type: ignore[assignment]  # whose entries are quicker to get
        spans, spiky = _screen(self._model, sweep.mask, y, mu, mus, n, loud)
        try:
            for start, stop in spans:
                if not (keep and keep(start, stop)):
                    is_loud = False
                    for i in range(start, stop) if spiky else ():
                        if abs(y[i]) > loud:
                            is_loud = True
                    sweep.stretch(y, mu, mus, x, z, start, stop, is_loud)
                total += _clear(y, x, z, done, start) + self._cost(y, mu, mus, x, z, start, stop)
                done = stop
                if not ON_BOARD and self._progress:
                    self._progress(stop)
            total += _clear(y, x, z, done, n)
            if total - total == 0:
                if not ON_BOARD:
                    self.visited = sweep.visited
                return total, sweep.dropped
            error = None
        except (ArithmeticError, ValueError, MemoryError) as cause:
            error = type(cause)
        from ..checks import failure

        raise failure(error, sweep.is_stuck)

    def _cost(
        self, y: "Reals", mu: float, mus: "Reals | None", x: "Reals", z: bytearray, start: int, stop: int
    ) -> float:
        """Return a stretch's part of F, as a sum of squares: nothing cancels in single precision."""
        k, taps = self._model.k, self._model.taps
        if not ON_BOARD:  # at an optimum x'Qx = y'x, which is quicker unless too much cancels
            total = energy = 0.0
            for i in range(start, stop):
                value = y[i]
                energy += value * value
                total += value * (value - x[i]) + (mus[i] if mus else mu) if z[i] else value * value
            if energy * self._model.boxes.slack < 0.01 * total:
                return total
        total = part = 0.0
        last_on = -k - 1
        for i in range(start, min(stop + k, self._n)):
            if not i & 15:  # short sums round less
                total += part
                part = 0.0
            if i < stop:
                miss = y[i]
                if z[i]:
                    miss -= x[i]
                    last_on = i
                    part += mus[i] if mus else mu
                part += miss * miss
            if taps and i - last_on <= k:
                rough = 0.0
                j = i - k
                for tap in taps[i if i < k else k]:
                    if start <= j <= last_on:
                        rough += tap * x[j]
                    j += 1
                part += rough * rough
        return total + part


def _paying(y: "Reals", n: int, mu: float, loud: float) -> tuple[list[int], bool]:
    """Return the first of each row of samples that pay, and whether any is loud. Refuse a bad one."""
    root = mu**0.5
    floor = -root
    loud = min(loud, MAX_SAMPLE)
    quiet = -loud
    firsts: Any = array("H") if ON_BOARD and n < 65536 else []  # a busy heap has few large gaps
    spiky = False
    following = -1  # the sample after the last that pays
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
    from ..checks import bad_entry

    raise bad_entry("y", i, y[i], -MAX_SAMPLE, MAX_SAMPLE)


def _screen(
    model: "Model", mask: bytearray, y: "Reals", mu: float, mus: "Reals | None", n: int, loud: float
) -> tuple[list[tuple[int, int]], bool]:
    """Mark in the mask what can be on. Return the ends of each separate stretch, and whether any is loud.

    Samples that are on and at most k apart form a cluster, and clusters do not interact. A cluster
    gains at most y'y and pays mu a sample, so a sample is off unless some cluster through it could pay.
    Only the surroundings of samples that pay are looked at.
    """
    k, spacing = model.k, model.spacing
    paying, spiky = _paying(y, n, mu, loud)
    if not spacing:
        return [(0, n)], spiky
    reached = 0
    seen = []
    for first in range(n) if mus else paying:
        if first >= reached and y[first] * y[first] > (mus[first] if mus else mu):
            reached, _, peak = _walk(y, mu, mus, k, first, n, 1, 0.0)
            seen.append((first, reached, peak))

    # What each of those can earn also pays for samples before it.
    spans: list[tuple[int, int]] = []
    credit = 0.0
    del paying
    mask[:n] = bytes(n)
    while seen:
        first, reached, peak = seen.pop()
        i, credit, _ = _walk(y, mu, mus, k, first - 1, seen[-1][1] - 1 if seen else -1, -1, credit + peak)
        i += 1
        mask[i:reached] = b"\1" * (reached - i)
        if spans and spans[-1][0] - reached < spacing:
            spans[-1] = i, spans[-1][1]
        else:
            spans.append((i, reached))
    spans.reverse()
    return spans, spiky


def _walk(
    y: "Reals", mu: float, mus: "Reals | None", k: int, start: int, end: int, step: int, credit: float
) -> tuple[int, float, float]:
    """Walk for as long as a cluster with this credit could pay. Return the stop, the credit and its peak.

    A cluster earns at most all that pays, less the cheapest of each k samples in a row that do not.
    """
    peak = credit
    left = k
    cheapest = -1e37
    for i in range(start, end, step):
        value = y[i]
        profit = value * value - (mus[i] if mus else mu)
        if profit > 0.0:
            credit += profit
            left = k
            cheapest = -1e37
            if credit > peak:
                peak = credit
            continue
        if profit > cheapest:
            cheapest = profit
        left -= 1
        if not left:
            credit += cheapest
            left = k
            cheapest = -1e37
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
        memoryview(x)[start:stop] = memoryview(reals(stop - start))
        memoryview(z)[start:stop] = bytes(stop - start)
        for value in y[start:stop]:
            total += value * value
    return total
