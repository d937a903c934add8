"""Many solves in one call. CPython only."""

import os
from math import hypot
from typing import TYPE_CHECKING, Any

from ..base import MAX_SAMPLE, reals
from ..checks import checked_mu, refuse_dropped, whole
from .miqo import checked_length, copy_checked, is_sequence
from .result import Result, decisions

if TYPE_CHECKING:
    from ..artifact import Model
    from ..interface import Windows


def solve_many(model: "Model", kernel: "Windows", windows: Any, mu: Any, threads: int | None) -> list[Result]:
    """Return a Result, with buffers of its own, for each window or each mu."""
    if not model.taps:
        raise ValueError("solve_many needs a filter's artifact, not a matrix's")
    threads = (os.cpu_count() or 1) if threads is None else whole("threads", threads, 1, 1024)
    if hasattr(windows, "to_numpy"):
        windows = windows.to_numpy()
    if len(windows) and not is_sequence(windows[0]):
        windows = [windows]
    mus = [checked_mu(value) for value in (mu if is_sequence(mu) else [mu])]
    if len(windows) == 0 or not mus:
        return []
    count = max(len(windows), len(mus))
    if min(len(windows), len(mus)) not in (1, count):
        raise ValueError(f"there are {len(windows)} windows and {len(mus)} values of mu")

    n = checked_length(model, kernel.size, "a window", len(windows[0]))
    y: Any = memoryview(reals(n * len(windows)))
    for j, window in enumerate(windows):
        if len(window) != n:
            raise ValueError(f"windows[{j}] has {len(window)} samples and windows[0] has {n}")
        target = y[j * n : (j + 1) * n]
        samples = kernel.take(window)
        if samples and hypot(*memoryview(samples)[:n]) <= MAX_SAMPLE:
            target[:] = memoryview(samples)[:n]
        else:
            copy_checked(f"windows[{j}]", window, target, -MAX_SAMPLE, MAX_SAMPLE)
    x, z = reals(n * count), decisions(n * count)
    mus *= count // len(mus)
    answers = kernel.solve_many(y, n, mus, memoryview(x), memoryview(z), min(threads, count))
    refuse_dropped(model, sum(dropped for _, dropped in answers))
    return [
        Result(x[j * n : (j + 1) * n], z[j * n : (j + 1) * n], *answer) for j, answer in enumerate(answers)
    ]
