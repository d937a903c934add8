"""Slides a window, and solves only the stretches whose answer can have changed."""

if False:
    from collections.abc import Callable

    from ..base import Reals
    from ..interface import Answer


def slider(
    solve: "Callable[..., Answer]", spacing: int, y: "Reals", x: "Reals", z: bytearray, mu: float
) -> "Callable[[], Answer]":
    """Return slide(), which moves the last len(x) entries of y to its front and solves them."""
    n = len(x)
    hop = len(y) - n
    optimal = False  # whether x and z hold the optimum of the window before

    def keep(start: int, stop: int) -> bool:
        # The last optimum is optimal on any stretch that it surrounds with zeros, away from both ends.
        inside = 0 < spacing <= start and stop + spacing <= n - hop
        return inside and not any(z[start - spacing : start]) and not any(z[stop : stop + spacing])

    def slide() -> "Answer":
        nonlocal optimal
        reuse = optimal
        optimal = False
        y[:n] = y[hop:]
        if reuse and hop < n:
            x[: n - hop], z[: n - hop] = x[hop:], z[hop:]
        answer = solve(y, n, mu, None, x, z, keep if reuse else None)
        optimal = not answer[1]
        return answer

    return slide
