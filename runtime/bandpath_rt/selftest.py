"""Solves known windows, to show that an artifact and the runtime work on this board."""

from struct import unpack_from

from . import load
from .base import reals

if False:
    from .solver import Solver


def answers(solver: "Solver") -> list[float]:
    """Return the objectives of three windows: noise, bursts, and dense. They are made, not stored."""
    model, found, seed = solver._model, [], 1
    y = reals(solver.window if not model.taps else min(solver.window, 200))
    for noise, burst in ((1, 0), (1, 4), (5, 1)):
        for i in range(len(y)):
            seed = seed * 75 % 65537
            y[i] = noise * (seed / 32768 - 1) + burst * (i // 16 % 3 == 1)
            if not model.taps:
                y[i] /= unpack_from("<d", model.data, model.scale + 8 * i)[0]
        # A matrix's own objective has no |y|^2, whose scale is the matrix's.
        result = solver.solve(y, 1.0) if model.taps else solver.solve_miqo([0.5] * len(y), y)
        found.append(result.objective)
    return found


def run(artifact: object, expected: list[float]) -> None:
    """Raise AssertionError unless this board gives the host's answers."""
    solver = load(artifact)
    for found, wanted in zip(answers(solver), expected):
        if not abs(found - wanted) <= 1e-4 * (abs(wanted) + 1):
            raise AssertionError(f"self-test failed: the objective is {found}, and the host's is {wanted}")
    print(f"self-test passed with the {solver.kernel} kernel")
