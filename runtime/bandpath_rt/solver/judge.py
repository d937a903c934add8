"""Hands the (x, z) of a stream or a sliding window to the tracker, each with its y."""

from ..base import reals

if False:
    from ..tracker import Tracker


class Judge:
    """Keeps each y until it is decided, at most `delay` later."""

    def __init__(self, tracker: "Tracker", delay: int) -> None:
        self.tracker = tracker
        self.ys = reals(delay)
        self.restart()

    def restart(self) -> None:
        self.first = 0  # the oldest's place in `ys`
        self.held = 0

    def remember(self, y: float) -> None:
        self.ys[(self.first + self.held) % len(self.ys)] = y
        self.held += 1

    def take(self, x: float, z: int) -> None:
        """Take the decision on the oldest y. One whose x has the wrong sign counts as off."""
        sign = self.tracker.sign
        self.tracker.take((z and (not sign or x * sign > 0),), (self.ys[self.first],))
        self.first = (self.first + 1) % len(self.ys)
        self.held -= 1
