"""The problem as the paper states it, solved by trying every z. It uses nothing of bandpath."""

import functools
import itertools
import re

import numpy as np


def dense_q(n, filter="difference", k=1, lam=2.0, weights=None, anchor_start=False, **_):
    if filter == "difference":
        rows = np.diff(np.eye(n), k, axis=0)
    else:
        rows = np.eye(n)[1:]
        for i in range(1, n):
            used = np.array((weights or [1] * k)[:i], float)
            rows[i - 1, i - len(used) : i] = -used[::-1] / used.sum()
    Q = np.eye(n) + lam * rows.T @ rows
    Q[0, 0] += lam * anchor_start
    return Q


def allowed(z, min_run=0, max_run=None, min_gap=0, max_nonzeros=None, pattern=".*", **_):
    text = "".join(str(int(bit)) for bit in z)
    runs = [len(run) for run in re.findall("1+", text)]
    return (
        all(min_run <= run <= (max_run or run) for run in runs)
        and all(len(gap) >= min_gap for gap in re.findall("0+", text.strip("0")))
        and (max_nonzeros is None or sum(runs) <= max_nonzeros)
        and bool(re.fullmatch(pattern, text))
    )


def value(Q, y, mu, x, z):
    """F = |y - x|^2 + x'Rx + mu'z."""
    x, z = np.array(x, float), np.array(z, float)
    assert not x[z == 0].any()
    return (y - x) @ (y - x) + x @ (Q @ x - x) + np.sum(mu * z)


def best_x(Q, y, z):
    on, x = np.array(z, bool), np.zeros(len(y))
    x[on] = np.linalg.solve(Q[np.ix_(on, on)], y[on])
    return x


@functools.cache
def _all_allowed(n, min_run, max_run, min_gap, max_nonzeros, pattern):
    every = itertools.product((0, 1), repeat=n)
    return np.array([z for z in every if allowed(z, min_run, max_run, min_gap, max_nonzeros, pattern)], float)


def ranked(Q, c, d, min_run=0, max_run=None, min_gap=0, max_nonzeros=None, pattern=".*", **_):
    """Return d'x + c'z + x'Qx/2 of every allowed z, lowest first, and the best z."""
    n = len(d)
    Z = _all_allowed(n, min_run, max_run, min_gap, max_nonzeros, pattern)
    scale = 1 / np.sqrt(np.diag(Q))
    padded = Q * np.outer(scale, scale) * Z[:, :, None] * Z[:, None] + np.eye(n) * (1 - Z[:, None])
    pull = d * scale * Z
    values = (Z * c).sum(1) - (pull * np.linalg.solve(padded, pull[:, :, None])[:, :, 0]).sum(1) / 2
    return np.sort(values), Z[values.argmin()]


def optimum(Q, y, mu, **constraints):
    z = ranked(Q, np.asarray(mu) / 2, -y, **constraints)[1]
    return value(Q, y, mu, best_x(Q, y, z), z)


def random_banded(random, n, k, margin=0.3):
    """Return a positive definite matrix of bandwidth k, with entries of both signs."""
    upper = np.triu(np.tril(random.normal(size=(n, n)), k), 1)
    Q = upper + upper.T
    return Q + np.eye(n) * (margin + random.random(n) - np.linalg.eigvalsh(Q)[0])


def bursts(seed, n, noise=0.6):
    """Return noise with stretches of several strengths and both signs, for mu near 1."""
    random = np.random.default_rng(seed)
    levels = random.choice([0, 0, 0, 0, 0, 1.2, 3, -2], n // 12 + 1)
    return np.repeat(levels, 12)[:n] + noise * random.normal(size=n)
