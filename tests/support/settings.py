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
