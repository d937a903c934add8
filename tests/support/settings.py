"""Settings that several tests build."""

import numpy as np

NAMES = ["drink", '=1+"2", ü\\', "3"]


def passing(count, **settings):
    """A network in which class j scores axis j, so that a test can choose the scores."""
    units = [
        {"weights": np.eye(count, dtype=int)[j].tolist(), "outputs": (np.eye(count)[j] / 64).tolist()}
        for j in range(count)
    ]
    features = [{"channels": [j + 1], "measure": "mean", "limits": [-2, 2]} for j in range(count)]
    network = {"classes": NAMES[:count], "constants": [-2] * count, "features": features, "units": units}
    return {"axes": count, **network, **settings}


CHANGES = {
    "gains": [1, -2],
    "block": 6,
    "level": 5,
    "mu": 1,
    "features": [
        {"measure": "change", "weight": 0.5},
        {"measure": "change", "octave": 2, "channels": [1, 2], "smooth": 2, "ahead": 1},
        {"measure": "change", "octave": 4, "channels": [2], "floor": 3, "weight": -0.3},
    ],
}

WEARABLE = {"axes": 3, "envelope": "change", "block": 10, "level": 3, "mu": 30, "min_run": 5}

MIXED = {
    "offset": [1, 2, 3],
    "gains": [1, 2, 0.5],
    "block": 7,
    "scale": 1.5,
    "level": 2,
    "rectify": True,
    "mu": 1,
    "features": [
        {"channels": [1, 3], "difference": True, "floor": 0.1, "smooth": 3, "ahead": 4},
        {
            "channels": [1, 3],
            "difference": True,
            "floor": 0.1,
            "smooth": 90.5,
            "weight": -0.5,
            "limits": [0, 2],
        },
        {"channels": [2], "lowpass": 0.01, "measure": "mean", "ahead": 1, "weight": -0.3},
        {"channels": [1, 2], "highpass": 0.1, "order": 3, "measure": "energy", "weight": 0.01},
    ],
}


def chained(count, parts, **settings):
    """A network in which part j scores axis j, and an input of 1 adds 1 to y."""
    outputs = count * parts
    rows = np.eye(outputs, dtype=int)
    units = [{"weights": (16 * row).tolist(), "outputs": (2 * row).tolist()} for row in rows]
    features = [{"channels": [j + 1], "measure": "mean", "limits": [-2, 2]} for j in range(outputs)]
    network = {"classes": NAMES[:count], "constants": [-256] * outputs, "features": features, "units": units}
    return {"axes": outputs, "parts": parts, "entry": 2, **network, **settings}


def random_network(seed, axes, count, parts, **settings):
    """With taps back and ahead, and sizes that are no multiple of 4."""
    random = np.random.default_rng(seed)
    features = [
        {"channels": [axis + 1], "measure": "mean", "limits": [-2, 2], "smooth": smooth, "ahead": ahead}
        for axis in range(axes)
        for smooth, ahead in ((1, -3), (1, 0), (1, 2), (3, -1), (3, 4))
    ]
    weights = random.integers(-127, 128, (7, len(features)))
    units = [
        {
            "bias": -128 * int(row.sum()),
            "weights": row.tolist(),
            "outputs": random.integers(-127, 128, count * parts).tolist(),
        }
        for row in weights
    ]
    network = {
        "classes": NAMES[:count],
        "constants": [-20_000] * (count * parts),
        "features": features,
        "units": units,
    }
    return {"axes": axes, "parts": parts, "entry": 3, "shift": 9, **network, **settings}


def with_a_look(seed, least=0.45, **settings):
    """A random network with random templates, which about half of its events resemble enough."""
    templates = np.random.default_rng(seed).integers(-60, 61, (12, 16)).tolist()
    network = random_network(seed, 2, 3, 2, **settings)
    features = sorted(network["features"], key=lambda each: (each["smooth"], each["ahead"]) != (1, 0))
    look = {"outline": 2, "centring": [0.5, 0.25], "longest": [9, 30, 60], "templates": templates}
    return network | look | {"features": features, "min_confidence": least}
