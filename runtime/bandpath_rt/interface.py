"""What a kernel offers. pure/, native.py and native_board.py are the three. Only type checkers read this."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Protocol, TypeAlias

from .base import Event, Reals, Samples
from .model import Model

Answer: TypeAlias = tuple[float, int]  # F, and the paths that had no room
Decision: TypeAlias = tuple[float, int]  # x and z of one sample
# Takes final decisions, oldest first: for each sample whether it is on, and its y before the clip.
# The list of y may be the longer one.
Sink: TypeAlias = Callable[[Sequence[int], list[float]], None]

# The parts of the detector are closures, since names and classes take a board's RAM. Each part's
# module has a function `make`, which returns one of these tuples.

# process(samples, mended) takes a buffer; or, if that needs signal/buffers.py first, returns False.
# skip(count) decides all that is held, and goes on after a gap; a negative one starts a new signal.
# status() gives the running event's start, the unproven decisions, the delay and the samples so far.
Loop: TypeAlias = tuple[
    Callable[[Samples, bool], bool], Callable[[int], None], Callable[[], tuple[int | None, int, int, int]]
]
# ys(samples) yields y. end(afresh) returns the y that still wait; afresh, slow averages start anew too.
# Last, how many blocks past its own a y waits for.
Front: TypeAlias = tuple[Callable[[Samples], Iterator[float]], Callable[[bool], Iterable[float]], int]
Blocks: TypeAlias = Callable[[Any], Iterator[tuple[float, float]]]  # an envelope's
# decide(ys) clips them, and passes decisions to a Sink. end(decide) forgets what is held, or decides it.
# Last, the most samples that it holds.
Decider: TypeAlias = tuple[Callable[[Iterable[float]], None], Callable[[bool], None], int]
# take; close(origin), which ends the running event and goes on from there; and start(), which gives
# where the running event began, from the moment that it is sure to be reported.
Tracker: TypeAlias = tuple[Sink, Callable[[int], None], Callable[[], int | None]]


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

    def solve(self, y: Any, n: int, mu: float, mus: Reals | None, x: Any, z: Any) -> Answer:
        """Write x and z. With mus, mu is their largest."""

    def solve_many(self, y: Any, n: int, mus: list[float], x: Any, z: Any, threads: int) -> list[Answer]:
        """y holds one window, or one for each mu. CPython only."""

    def slider(self, y: Reals, x: Reals, z: bytearray, mu: float) -> Callable[[], Answer]:
        """Return slide(), which moves the last len(x) entries of y to its front and solves them."""


class Stream(Protocol):
    """Decides each y `lag` samples later. After an error it has forgotten what it held."""

    def push(self, y: float) -> Decision | None: ...
    def flush(self) -> list[Decision]: ...
    def counts(self) -> tuple[int, int]:
        """Return the decisions not proved final, and the samples that broke the assumed bound."""


class Kernel(Protocol):
    NAME: str

    def new_windows(
        self, model: Model, size: int, paths: int, progress: Callable[[int], object] | None
    ) -> Windows: ...
    def new_stream(self, model: Model, mu: float, lag: int, paths: int) -> Stream: ...
    def new_loop(self, model: Model, events: list[Event]) -> Loop:
        """The loop appends its events to the list."""
