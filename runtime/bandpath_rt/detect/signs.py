"""Switches off the samples of a run whose x has the wrong sign, where k = 1.

Eliminating forward leaves each x as a + b * (the next x), with b fading. A sample waits until the
next x can no longer change its sign, and at most for the lag.
"""

if False:
    from collections.abc import Sequence

    from ..artifact import Model
    from ..tracker import Tracker


class Signs:
    """Stands between the sweep and the tracker."""

    def __init__(self, model: "Model", tracker: "Tracker") -> None:
        self.lag = model.signs_lag
        self.rows = model.rows
        self.tracker = tracker
        self.unproven = 0
        self.held: list[list[float]] = []  # [a, b, y] of each

    def restart(self, mu: float, limit: float) -> None:
        self.limit = limit
        self.floor = self.largest = 2 * mu**0.5
        self.pivot = self.rows[0]
        self.p = 0.0
        self.held.clear()

    def take(self, marks: "Sequence[int]", ys: "Sequence[float]") -> None:
        _, diagonal, link, _ = self.rows
        held, limit = self.held, self.limit
        for on, y in zip(marks, ys):
            if on:
                value = (max(-limit, min(y, limit)) - self.p) / self.pivot
                factor = -link / self.pivot
                self.pivot = diagonal + link * factor
                self.p = link * value
                self.largest = max(self.largest, abs(y))
                held.append([0, 1, y])
                for sample in held:
                    sample[0] += sample[1] * value
                    sample[1] *= factor
                box = min(32 * self.largest, limit)
            else:
                self.pivot = diagonal
                self.p = box = 0
                self.largest = self.floor
                held.append([0, 0, y])
            while held:
                a, b, y = held[0]
                if box and abs(a) < b * box:
                    if len(held) <= self.lag:
                        break
                    self.unproven += 1
                del held[0]
                self.tracker.take((a * self.tracker.sign > 0,), (y,))

    def finish(self) -> None:
        _, diagonal, _, tie = self.rows
        slack = tie - (diagonal - self.pivot)  # the next x is free to follow the last
        for a, b, y in self.held:
            x = a - b * self.p / slack if slack > 0 else a
            self.tracker.take((x * self.tracker.sign > 0,), (y,))
