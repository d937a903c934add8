"""The recordings and optima in ../shared/data, which clones need not have."""

import csv
from functools import cache
from pathlib import Path

import numpy as np

DATA = Path(__file__).parents[2] / "shared/data"
STOCKS = ("HSY", "DAL", "EFX", "MMC", "NOC")


@cache
def column(file, name):
    with (DATA / file).open() as lines:
        return np.array([float(row[name]) for row in csv.DictReader(lines)])


def standardised(y):
    return (y - y.mean()) / np.linalg.norm(y - y.mean())


def epochs(y, n):
    """The paper's offline signal: means of n equal blocks, centred and scaled to unit norm."""
    return standardised(y[: len(y) // n * n].reshape(n, -1).mean(1))


@cache
def optima():
    """Return {the settings of a build: [(y, mu, optimum)]} for optima.csv."""
    groups = {}
    with (DATA / "optima.csv").open() as lines:
        for row in csv.DictReader(lines):
            y, n = column(row["file"], row["column"]), int(row["n"])
            y = epochs(y, n) if row["window"] == "epochs" else y[int(row["window"]) :][:n]
            settings = (
                ("filter", row["filter"]),
                ("k", int(row["k"])),
                ("lam", float(row["lam"])),
                ("anchor_start", row["anchor_start"] == "1"),
                ("min_run", int(row["min_run"])),
            )
            groups.setdefault(settings, []).append((y, float(row["mu"]), float(row["objective"])))
    return groups
