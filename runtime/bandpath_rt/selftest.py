"""Shows that an artifact and the runtime work on this board. The test signals are made, not stored."""

from array import array

if False:
    from collections.abc import Iterator, Sequence

    from .base import Event, Reals
    from .detect.detector import Detector
    from .solver.solver import Solver

    # What each axis rests at, the size of a burst, the samples in a burst, and the samples in all.
    Bursts = tuple[Sequence[float], float, int, int]


def objectives(solver: "Solver", scales: "Sequence[float]") -> list[float]:
    """Solve three windows: noise, bursts, and dense. A matrix's come with a scale for each entry."""
    found = []
    seed = 1
    y = array("f", bytes(4 * (len(scales) or min(solver.window, 200))))
    for noise, burst in ((1, 0), (1, 4), (5, 1)):
        for i in range(len(y)):
            seed = seed * 75 % 65537
            y[i] = (noise * (seed / 32768 - 1) + burst * (i // 16 % 3 == 1)) * (scales[i] if scales else 1)
        # A matrix's own objective has no |y|^2, whose scale is the matrix's.
        found.append((solver.solve_miqo([0.5] * len(y), y) if scales else solver.solve(y, 1.0)).objective)
    return found


def buffers(bursts: "Bursts") -> "Iterator[Reals]":
    """Yield a signal of noisy bursts, ten samples at a time, in one array."""
    rest, size, length, count = bursts
    buffer = array("f", bytes(40 * len(rest)))
    seed = 1
    for first in range(0, count, 10):
        for i in range(len(buffer)):
            seed = seed * 75 % 65537
            loud = (first + i // len(rest)) // length % 3 == 1
            buffer[i] = rest[i % len(rest)] + size * (seed / 32768 if loud else seed / 3276800 - 0.01)
        yield buffer


def spans(detector: "Detector", bursts: "Bursts") -> "list[Event]":
    """Return the start, the end and any class of each event in that signal."""
    found = [event for buffer in buffers(bursts) for event in detector.process(buffer)]
    return [event[:2] + event[3:] for event in found + detector.flush()]


def check_windows(solver: "Solver", scales: "Sequence[float]", expected: list[float]) -> str:
    for found, wanted in zip(objectives(solver, scales), expected):
        if not abs(found - wanted) <= 1e-4 * (abs(wanted) + 1):
            raise AssertionError(f"self-test failed: the objective is {found}, and the host's is {wanted}")
    return solver.kernel


def check_detector(detector: "Detector", bursts: "Bursts", expected: "list[Event]") -> str:
    """Return the kernel's name."""
    if (found := spans(detector, bursts)) != expected:
        raise AssertionError(f"self-test failed: the events are {found}, and the host's are {expected}")
    return detector.kernel
