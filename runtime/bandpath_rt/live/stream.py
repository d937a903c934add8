"""The endless stream: the whole history's problem at a constant cost a sample."""

from ..checks import check_stream, checked_lag, checked_mu
from .preprocess import Preprocessor

if False:
    from collections.abc import Callable
    from typing import Any

    from .. import interface
    from ..model import Model
    from .events import StreamEvents


class Stream:
    """Made by `Solver.stream`."""

    def __init__(
        self,
        model: "Model",
        new_stream: "Callable[[Model, float, int, int], interface.Stream]",
        paths: int,
        mu: float | None,
        level: float,
        lag: int,
    ) -> None:
        check_stream(model)
        self.lag = lag = checked_lag(model, lag)
        self.mu = mu = checked_mu(mu)
        self._signal, self._front = model.signal, Preprocessor(model.signal, level, mu)
        # A stream is not screened, so even at rest it keeps a path in each state of the constraint.
        self._core = new_stream(
            model, mu, lag, min(paths + (model.rules.states if model.rules else 0), 65535)
        )

    @property
    def unproven(self) -> int:
        """How many decisions were emitted while another path could still have won."""
        return self._core.counts()[0]

    @property
    def surprises(self) -> int:
        """How many samples broke the bound that had been assumed for them."""
        return self._core.counts()[1]

    def push(self, sample: "Any") -> tuple[float, int] | None:
        """Take a raw sample, and return (x, z) of the sample `lag` steps back, or None."""
        value = self._front.push(sample)
        return None if value is None else self._core.push(value)

    def flush(self) -> list[tuple[float, int]]:
        """End the signal, and return the remaining pairs. The next push starts a new signal."""
        pairs = [self._core.push(self._front.clipped(y)) for y in self._front.end()]
        return [pair for pair in pairs if pair] + self._core.flush()

    def events(
        self, sign: int | None = None, join: int | None = None, min_above: int | None = None
    ) -> "StreamEvents":
        """Return an object to push samples into instead, which gives events."""
        from .events import Judge, StreamEvents

        judge = Judge(self._signal, self.mu, self.lag + 1, sign, join, min_above)
        return StreamEvents(self._front, self._core, judge)
