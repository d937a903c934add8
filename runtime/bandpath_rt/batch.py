"""Many solves in one call, on several threads where the C kernel is installed. CPython only."""

import os
from array import array
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from .base import MAX_SAMPLE, reals
from .checks import checked_length, checked_mu, copy_checked, is_sequence, whole
from .solver import Result, Solver


def solve_many(solver: Solver, windows: Any, mu: Any, threads: int | None) -> list[Result]:
    """Return a Result, with buffers of its own, for each window or each mu."""
    if not solver._model.taps:
        raise ValueError("solve_many needs a filter's artifact, not a matrix's")
    threads = (os.cpu_count() or 1) if threads is None else whole("threads", threads, 1, 1024)
    if len(windows) and not is_sequence(windows[0]):
        windows = [windows]
    mus = [checked_mu(solver, value) for value in (mu if is_sequence(mu) else [mu])]
    if len(windows) == 0 or not mus:
        return []
    count = max(len(windows), len(mus))
    if min(len(windows), len(mus)) not in (1, count):
        raise ValueError(f"there are {len(windows)} windows and {len(mus)} values of mu")

    n = checked_length(solver, "a window", len(windows[0]))
    kernel: Any = solver._kernel
    y: Any = memoryview(reals(n * len(windows)))
    for j, window in enumerate(windows):
        if len(window) != n:
            raise ValueError(f"windows[{j}] has {len(window)} samples and windows[0] has {n}")
        target = y[j * n : (j + 1) * n]
        if samples := kernel.take(window):
            target[:] = memoryview(samples)[:n]
        else:
            copy_checked(f"windows[{j}]", window, target, -MAX_SAMPLE, MAX_SAMPLE)
    x, z = memoryview(reals(n * count)), memoryview(bytearray(n * count))
    mus *= count // len(mus)

    def solve_part(kernel: Any, first: int, last: int) -> list[tuple[float, int]]:
        part = slice(first * n, last * n)
        samples = y[part] if len(windows) > 1 else y
        if kernel.name == "native":
            return kernel.solve_many(samples, n, array("d", mus[first:last]), x[part], z[part])  # type: ignore[no-any-return]
        return [
            kernel.solve(y[j * n % len(y) :], n, mus[j], None, x[j * n :], z[j * n :])
            for j in range(first, last)
        ]

    threads = min(threads, count) if kernel.name == "native" else 1
    kernels = [kernel] + [type(kernel)(solver._model, n, kernel.size) for _ in range(threads - 1)]
    cuts = [count * part // threads for part in range(threads + 1)]
    with ThreadPoolExecutor(threads) as pool:
        answers = [answer for part in pool.map(solve_part, kernels, cuts, cuts[1:]) for answer in part]
    return [
        Result(x[j * n : (j + 1) * n], z[j * n : (j + 1) * n], *answer) for j, answer in enumerate(answers)
    ]
