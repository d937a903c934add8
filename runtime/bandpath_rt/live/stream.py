"""The endless stream: the whole history's problem at a constant cost a sample."""

from ..checks import checked_mu, whole
from .preprocess import Preprocessor

if False:
    from typing import Any

    from ..solver import Solver
    from .events import StreamEvents

MAX_LAG = 4096


class Stream:
    """Made by `Solver.stream`."""

    def __init__(self, solver: "Solver", mu: float | None, lag: int) -> None:
        model = solver._model
        if model.lag < 0:
            raise ValueError("a matrix, max_nonzeros or an automaton that may not end rules out a stream")
        least = max(model.k, model.lag)
        self.lag = lag = whole("lag", lag, 0, MAX_LAG)
        if lag < least:
            raise ValueError(f"a lag of {lag} is too short for this filter and constraint: use {least}")
        self.mu = mu = checked_mu(solver, mu)
        self._signal, self._level = model.signal, solver.level
        self._front = Preprocessor(model.signal, solver.level, mu)
        # A stream is not screened, so even at rest it keeps a path in each state of the constraint.
        paths = min(solver._kernel.size + (model.rules[0] if model.rules else 0), 65535)
        if solver.kernel == "python":
            from ..pure.stream import Stream as Core

            self._core = Core(model, mu, lag, paths)
        else:
            self._core = solver._kernel.stream(mu, lag, paths)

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
        self._front = Preprocessor(self._signal, self._level, self.mu)
        return self._core.flush()

    def events(
        self, sign: int | None = None, join: int | None = None, min_above: int | None = None
    ) -> "StreamEvents":
        """Return an object to push samples into instead, which gives events."""
        from .events import StreamEvents

        return StreamEvents(self, sign, join, min_above)
