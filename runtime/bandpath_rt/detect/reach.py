"""A box for x where no clip gives one, where k = 1: the sweep stays a few samples behind the newest.

x is a weighted mean of y whose weights fade with distance. So it stays within the largest y nearby,
and half as much again, unless a sample that is not yet seen is 32 times larger still.
"""

if False:
    from ..artifact import Model
    from ..signal import Values


class Reach:
    """The largest y is kept for two spans, each of which covers the lag on both sides of a sample."""

    def __init__(self, model: "Model") -> None:
        self.lag = model.reach_lag
        self.numbers = model.boxes.leak, model.boxes.decay, model.lag
        self.unproven = 0
        self.held: list[float] = []

    def restart(self, mu: float, limit: float) -> None:
        self.limit = self.box = limit
        self.floor = self.older = self.largest = self.assumed = 2 * mu**0.5
        self.left = 0
        self.held.clear()

    def process(self, ys: "Values") -> "Values":
        """Yield each y a lag late, with `box` set for the one after it."""
        held, limit, lag = self.held, self.limit, self.lag
        for y in ys:
            if not self.left:
                self._next_span()
            self.left -= 1
            size = min(abs(y), limit)
            if size > self.largest:
                self.largest = size
                self.box = min(1.5 * max(size, self.older), limit)
            if size > self.assumed:
                self._count_surprise(size)
            held.append(y)
            if len(held) > lag:
                yield held.pop(0)

    def _count_surprise(self, size: float) -> None:
        """It pulls so many samples past the threshold. A path that was dropped there, and would now have
        won, may differ from the others for a whole lag before them.
        """
        self.assumed = size
        leak, decay, lag = self.numbers
        moved = 0
        while moved < 4096 and size * leak * decay**moved > self.floor:
            moved += 1
        if moved:
            self.unproven += moved + lag

    def _next_span(self) -> None:
        before = self.older
        self.older = max(self.largest, before / 32)
        # The boxes of the span just past rest on the coming samples too.
        self.assumed = 32 * min(before, self.older)
        self.largest = self.floor
        self.left = 2 * self.lag + 1
        self.box = min(1.5 * self.older, self.limit)
