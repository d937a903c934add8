"""The endless stream: the whole history's problem at a constant cost a sample."""

from ..base import Loading
from .preprocess import Preprocessor

if False:
    from collections.abc import Iterable
    from typing import Any

    from .. import interface
    from ..artifact import Model
    from ..interface import Decision
    from .events import Events


class Stream:
    """Made by `Solver.stream`."""

    def __init__(
        self,
        model: "Model",
        kernel: str,
        mu: float | None,
        level: float,
        lag: int,
    ) -> None:
        from ..checks import check_stream, checked_lag, checked_mu
        from ..kernels import choose_kernel

        check_stream(model)
        self.lag = checked_lag(model, lag)
        self.mu = checked_mu(mu)
        self._front = Preprocessor(model.signal, level, self.mu)
        # A stream is not screened, so even at rest it keeps a path in each state of the constraint.
        paths = min(model.paths + (model.rules.states if model.rules else 0), 65535)
        self._stream = choose_kernel(kernel).stream(model, self.mu, self.lag, paths)

    @property
    def unproven(self) -> int:
        """How many decisions were emitted while another path could still have won."""
        return self._stream.counts()[0]

    @property
    def surprises(self) -> int:
        """How many samples broke the bound that had been assumed for them."""
        return self._stream.counts()[1]

    def push(self, sample: "Any") -> "Decision | None":
        """Take a raw sample, and return (x, z) of the sample `lag` steps back, or None."""
        y = self._front.push(sample)
        return None if y is None else self._stream.push(y)

    def flush(self) -> "list[Decision]":
        """End the signal, and return the remaining pairs. The next push starts a new signal."""
        pairs = [self._stream.push(self._front.clipped(y)) for y in self._front.finish()]
        return [pair for pair in pairs if pair] + self._stream.flush()

    def events(
        self, sign: int | None = None, join: int | None = None, min_above: int | None = None
    ) -> "Events":
        """Return an object to push samples into instead, which gives events."""
        with Loading():
            from .events import Events

            return Events(self._front, StreamDecisions(self._stream), self.lag + 1, sign, join, min_above)


class StreamDecisions:
    """The decisions of a stream, for events.py."""

    def __init__(self, stream: "interface.Stream") -> None:
        self._stream = stream

    def push(self, y: float) -> "Iterable[Decision]":
        decision = self._stream.push(y)
        return (decision,) if decision else ()

    def flush(self) -> "Iterable[Decision]":
        return self._stream.flush()

    def restart(self) -> None:
        self._stream.restart()
