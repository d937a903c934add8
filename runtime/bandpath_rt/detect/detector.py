"""The public Detector: raw samples in, events out."""

from ..base import ON_BOARD, Loading

if False:
    from collections.abc import Sequence
    from typing import Any

    from ..artifact import Model
    from ..base import Event
    from ..interface import Kernel
    from ..signal.calibrate import Calibration

_NUMBERS = int, float


class Detector:
    """Made by `bandpath_rt.detector`. Places and the delay count raw samples. Use it from one thread.

    It alone keeps the place in the signal. An exception may leave the loop in any state, and may come from
    a heap that is full: so it is only noted, which needs no memory, and the next call restarts the loop.
    """

    # With classes, classifier.py gives these.
    current: str | None = None
    probabilities: "Sequence[float]" = ()

    def __init__(self, model: "Model", kernel: "Kernel") -> None:
        self._signal = signal = model.signal
        self._mu = model.mu
        self._events: list[Event] = []
        self._loop = kernel.loop(model, self._events)
        self._seen = self._lost = 0  # their sum is the place
        self._ready: Any = False  # if the loop can go on as it is, what its `quick` gives
        self._sound = False  # whether what it holds can still be decided
        self._afresh = True  # whether it must be told its settings
        self.kernel = kernel.name
        self.axes = len(signal.offset)
        self.classes = signal.classes.names if signal.classes else ()
        self.delay = self._loop.delay
        if signal.missing:  # gaps are to be expected, so their code is loaded now
            from ..signal.buffers import mended  # noqa: F401
        self._go_on()

    @property
    def start(self) -> int | None:
        """Where the running event began, once it is sure to be reported."""
        return self._loop.start()

    @property
    def name(self) -> str | None:
        """The class of that event."""
        return self.classes[self._loop.label() - 1] if self.classes and self.start is not None else None

    @property
    def unproven(self) -> int:
        return self._loop.unproven()

    @property
    def mu(self) -> float | None:
        return self._mu

    @mu.setter
    def mu(self, mu: float) -> None:
        from ..checks import checked_mu

        self._tune(checked_mu(mu), self._signal.level, self._signal.level_rest)

    @property
    def level(self) -> float:
        return self._signal.level

    @level.setter
    def level(self, level: float) -> None:
        from ..checks import checked_level

        self._tune(self._mu, checked_level(level), 0)

    def process(self, buffer: "Any") -> "list[Event]":
        """Take whole samples, with the axes interleaved. Return the events that have ended."""
        seen = self._seen
        try:
            # On a board, each attribute and each call costs as much as several samples do in C.
            take, loop = self._ready or (None, None)
            count = take(loop, buffer) if take else -1
            self._seen = seen + (count if count >= 0 else self._take_slowly(buffer, count))
        except BaseException as error:
            if type(error) is not ValueError:  # which refuses a buffer before any of it is taken
                self._ready = self._sound = False
                self._seen = seen
                self._lost += _sample_count(buffer, self.axes)
            raise
        return self._ended() if self._events else []

    def _take_slowly(self, buffer: "Any", status: int) -> int:
        if status < -1:
            from ..checks import failure

            raise failure(None, False)
        if not self._ready:
            if self._mu is None:
                raise ValueError("no mu was given, and the artifact stores none")
            self._go_on()
        count = self._loop.process(buffer)
        if count < 0:
            from ..signal.buffers import mended

            count = self._loop.process(mended(self._signal, buffer), True)
        return count

    def skip(self, count: int) -> "list[Event]":
        """Be told of lost samples. The signal ends before them, and goes on after them."""
        if type(count) is not int or not 0 <= count <= 1 << 48:
            from ..checks import whole

            count = whole("count", count, 0, 1 << 48)
        if count:
            self._ready = False
            self._lost += count
            self._go_on()
            self._seen, self._lost = self._seen + self._lost, 0  # so that a loss is noted in a small number
        return self._ended()

    def flush(self) -> "list[Event]":
        """End the signal, and return the remaining events. The next buffer starts a new one at 0."""
        self._ready = False
        self._afresh = True
        self._seen = self._lost = 0
        self._go_on()
        return self._ended()

    def calibrate(self, buffer: "Any", sigmas: float = 2) -> "Calibration":
        """Set the level and mu from idle samples. They do not count as part of the signal."""
        try:
            rest, level_rest = self._measured(buffer, sigmas)
        except MemoryError:  # what the loop holds lies all over the heap, and is to be decided anyway
            self._ready = False
            self._go_on()
            rest, level_rest = self._measured(buffer, sigmas)
        if rest.noise:  # a learned detector is left as it is
            self._tune(rest.mu, rest.level, level_rest)
        return rest

    def _measured(self, buffer: "Any", sigmas: float) -> "tuple[Calibration, float]":
        with Loading():
            from ..signal.calibrate import calibrate

        return calibrate(self._signal, self._mu, buffer, sigmas)

    def _tune(self, mu: float | None, level: float, level_rest: float) -> None:
        self._ready = False
        self._afresh = True
        self._mu, self._signal.level, self._signal.level_rest = mu, level, level_rest
        self._go_on()

    def _go_on(self) -> None:
        """Decide what the loop holds, if it can, and restart it at the present place."""
        if self._sound:
            self._sound = False
            self._loop.finish()
        if self._mu is not None:
            self._loop.restart(self._seen + self._lost)
            if self._afresh:
                self._loop.tune(self._mu, self._signal.level, self._signal.level_rest)
            self._afresh = False
            ready = self._loop.quick()
            self._sound = True
            self._ready = ready

    def _ended(self) -> "list[Event]":
        events = self._events[:]
        self._events.clear()
        return events


def _sample_count(buffer: "Any", axes: int) -> int:
    """Count a buffer's samples, be it flat or in rows. On a full heap it may neither allocate nor raise."""
    if hasattr(buffer, "__next__"):  # an iterator's length is not known
        return 0
    has_rows = hasattr(buffer, "ndim") and buffer.ndim > 1
    if type(buffer) is list or type(buffer) is tuple:
        for item in buffer:
            if item is not None:
                has_rows = type(item) not in _NUMBERS if ON_BOARD else hasattr(item, "__len__")
                break
    return len(buffer) if has_rows else len(buffer) // axes
