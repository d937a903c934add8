"""Fits the instruction prices of artifact/costs/stages.py to random detectors on the emulated M4F.

Run `python -m benchmarks.prices` after a change to a kernel, and copy the prices that it prints.
"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.optimize import nnls

import bandpath
from bandpath.artifact.costs.instructions import PRICES, work_of
from bandpath.artifact.stored import open_artifact
from benchmarks import table
from tools import boards
from tools.boards import bare

_DETECTORS = 120


def _source(random, axes):
    first = int(random.integers(1, axes + 1))
    channels = [first] if random.random() < 0.7 else list(range(1, axes + 1))
    kind = random.choice(["change", "mean", "bandpass", "highpass"], p=[0.5, 0.25, 0.15, 0.1])
    how = {
        "change": {"measure": "change", "octave": int(random.integers(0, 5))},
        "mean": {"measure": "mean"},
        "bandpass": {"bandpass": [0.05, float(random.uniform(0.1, 0.3))], "order": 1},
        "highpass": {"highpass": float(random.uniform(0.01, 0.2))},
    }
    return {"channels": channels, **how[kind]}


def _network(random, features, parts):
    count, units = int(random.integers(2, 9)), int(random.choice([4, 8, 16, 32]))
    for feature in features:
        feature |= {"limits": [-40, 40], "ahead": int(random.integers(-6, 6))}
    weights = random.integers(-127, 128, (units, len(features)))
    outputs = random.integers(-127, 128, (units, count * parts))
    return {
        "classes": [f"class {number}" for number in range(count)],
        "constants": [-20_000] * outputs.shape[1],
        "features": features,
        "units": [
            {"bias": -128 * int(row.sum()), "weights": row.tolist(), "outputs": out.tolist()}
            for row, out in zip(weights, outputs, strict=True)
        ],
        "parts": parts,
        "entry": 5,
        "shift": 9,
    }


def settings_of(seed):
    random = np.random.default_rng(seed)
    axes, kind = int(random.integers(1, 9)), ("plain", "sum", "sum", "parts", "parts", "parts")[seed % 6]
    common = {"axes": axes, "block": int(random.choice([1, 2, 3, 5, 8, 16, 40]))}
    runs = {"min_run": int(random.integers(1, 8)), "mu": 4, "clip": 2}
    if kind == "plain":
        return common | runs | {"envelope": "change", "level": 12}
    sources = [_source(random, axes) for _ in range(random.integers(1, 5 if kind == "sum" else 14))]
    count = random.integers(1, 9) if kind == "sum" else random.integers(6, 97)
    features = [random.choice(sources) | {"smooth": int(random.choice([1, 3, 12]))} for _ in range(count)]
    if kind == "sum":
        return common | runs | {"features": [each | {"weight": 0.01} for each in features]}
    return common | _network(random, features, int(random.integers(1, 4)))


def measured(seed):
    artifact = open_artifact(bandpath.build(**settings_of(seed)))
    samples = max(300, 100 * artifact.spec.block)
    loudness = np.repeat([1, 4, 1, 1], samples // 4)[:, None]
    raw = np.random.default_rng(seed).integers(-20, 21, (samples, artifact.spec.axes)) * loudness
    work = work_of(artifact.spec)
    in_python = boards.detect("M4F", "python", artifact.data, raw)["mean"]
    in_c = bare.detect(artifact.data, raw, minimal=True)["mean"]
    return [work.get(kind, 0) for kind in PRICES], (in_python, in_c)


def main():
    with ProcessPoolExecutor() as pool:
        work, counts = map(np.array, zip(*pool.map(measured, range(_DETECTORS)), strict=True))
    for column, target in enumerate(("micropython", "c")):
        shares = work / counts[:, column, None]
        stated = np.array(list(PRICES.values()))[:, column]
        fitted = np.array([float(f"{price:.3g}") for price in nnls(shares, np.ones(len(counts)))[0]])
        table(target, ["work", "stated", "fitted"], list(zip(PRICES, stated, fitted, strict=True)))
        for name, prices in (("stated", stated), ("fitted", fitted)):
            errors = abs(shares @ prices - 1)
            print(
                f"{name}: within {np.quantile(errors, 0.9):.0%} for nine in ten, {errors.max():.0%} for all"
            )


if __name__ == "__main__":
    main()
