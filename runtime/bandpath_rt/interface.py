"""What a kernel offers. The three are in kernels.py, native.py and native_board.py. For type checkers."""

from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

from .artifact import Model
from .base import Event, Reals, Samples

Answer: TypeAlias = tuple[float, int]  # F, and the paths that had no room
Decision: TypeAlias = tuple[float, int]  # x and z of one sample
Progress: TypeAlias = Callable[[int], object]  # is told how far a long solve has got


class Loop(Protocol):
    """From raw samples to events. After an exception it is unfit for anything until it is restarted."""

    @property
    def delay(self) -> int: ...
    def start(self) -> int | None: ...
    def unproven(self) -> int: ...
    def label(self) -> int:
        """The running event's class, counted from 1."""

    def weigh(self, out: Reals) -> int:
        """With classes: write each one's probability, and return the current label."""

    def quick(self) -> tuple[Callable[[Any, Samples], int], Any]:
        """Return the shortest way to `process`: a function and its first argument. Under -1 is an error."""

    def process(self, samples: Samples, mended: bool = False) -> int:
        """Return how many samples it took, or -1 if the buffer needs signal/buffers.py first."""

    def finish(self) -> None:
        """Decide all that is held, as at the end of a signal."""

    def restart(self, place: int) -> None:
        """Forget what is held, end the running event, and go on at this place."""

    def tune(self, mu: float, level: float, level_rest: float) -> None:
        """Take these settings, and start the slow averages afresh. It follows a restart."""


class Windows(Protocol):
    """The memory for windows of up to `size` samples, and the steps that solve them."""

    size: int
    paths: int
    x: Reals  # room for a caller's x

    @property
    def visited(self) -> int:
        """The last solve's survivors, summed over the layers."""

    def take(self, y: Any) -> Reals | None:
        """Return y in a form that `solve` takes, or None if it needs a closer look."""

    def solve(self, y: Reals, n: int, mu: float, mus: Reals | None, x: Any, z: Any) -> Answer:
        """Write x and z. With mus, mu is their largest."""

    def solve_many(self, y: Any, n: int, mus: list[float], x: Any, z: Any, threads: int) -> list[Answer]:
        """y holds one window, or one for each mu. CPython only."""

    def slider(self, y: Reals, x: Reals, z: bytearray, mu: float) -> Callable[[], Answer]:
        """Return slide(), which moves the last len(x) entries of y to its front and solves them."""


class Stretches(Protocol):
    """What the Python kernel solves a window's separate stretches with."""

    low: Reals  # bounds, which a stretch is done with before it has an x
    mask: bytearray  # the samples that the screen leaves possible
    dropped: int
    visited: int
    is_stuck: bool  # whether a failure means that the constraint allows no z

    def prepare(self, n: int) -> None: ...

    def stretch(
        self,
        y: Reals,
        mu: float,
        mus: Reals | None,
        x: Reals,
        z: bytearray,
        start: int,
        stop: int,
        is_loud: bool,
    ) -> None:
        """Write the best x and z of a stretch that has only zeros on both sides.

        Merging errs by eps * y^2, which would outweigh mu beside a loud sample: then nodes are computed.
        """


class Stream(Protocol):
    """Decides each y `lag` samples later. After an error it has forgotten what it held."""

    def push(self, y: float) -> Decision | None: ...
    def flush(self) -> list[Decision]: ...
    def restart(self) -> None: ...
    def counts(self) -> tuple[int, int]:
        """Return the decisions not proved final, and the samples that broke the assumed bound."""


class Kernel(Protocol):
    name: str
    has_classes: bool  # a native module that was bundled for an artifact with none lacks them

    def windows(self, model: Model, size: int, paths: int, progress: Progress | None) -> Windows: ...
    def stream(self, model: Model, mu: float, lag: int, paths: int) -> Stream: ...
    def loop(self, model: Model, events: list[Event]) -> Loop:
        """The loop appends its events to the list."""
