"""Detectors that can be minimal C, and signals for them."""

import numpy as np

import bandpath
import bandpath_rt
from tests.support.running import detected
from tests.support.settings import CHANGES, MIXED, passing, random_network, with_a_look
from tests.support.signals import wandering

MOTION = {
    "axes": 3,
    "envelope": "change",
    "block": 10,
    "level": 30,
    "mu": 4,
    "min_run": 5,
    "clip": 2,
    "rate": 52,
}
LEARNED = MIXED | {
    "features": [*MIXED["features"], {"measure": "change", "octave": 1, "channels": [1, 2], "weight": 0.1}],
    "clip": 2,
    "min_run": 3,
    "lam": 0.5,
    "level": 4,
    "rate": 1,  # as MIXED's edges are in cycles a sample
}
TRIGGER = CHANGES | {
    "trigger": 12,
    "hold_off": 4,
    "features": CHANGES["features"][::2],
    "level": 1,
    "rate": 100,
}
CC = ["cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic", "-Wdouble-promotion"]


def named(events):
    return [(*event[:2], *event[3:]) for event in events]


def expected(artifact, raw):
    events = named(detected(bandpath_rt.detector(artifact), raw))
    assert len(events) > 1
    return events


def random_settings(seed):
    """The seed's remainder picks the front end."""
    random = np.random.default_rng(seed)

    def one(*values):
        return values[random.integers(len(values))]

    settings = {
        "mu": 1,
        "lam": one(0, 0.5, 2, 8),
        "min_run": one(0, 3, 9),
        "clip": one(2, 2, 0, 20),
        "join": one(0, 2),
    }
    settings |= {"missing": one("error", "zero", "hold"), "hold_off": one(0, 0, 9)}
    if seed % 16 == 15:
        return with_a_look(seed, 0.2, **settings | {"clip": 2, "lam": 0, "min_run": 0})
    if seed % 8 == 7:
        return random_network(seed, 2, 3, one(1, 3), **settings | {"clip": 2, "lam": 0, "min_run": 0})
    if seed % 4 == 3:
        return passing(one(2, 3), **settings | {"clip": 2})
    settings |= {"sign": one("both", "positive"), "min_above": one(0, 2), "baseline": one(0, 0, 80)}
    if one(0, 0, 1):
        settings |= {"trigger": 9, "lam": 0, "min_run": 0, "clip": 2}
    settings |= {
        "axes": (axes := one(1, 2, 3)),
        "offset": [one(0, 7, 3e6 + 0.1)] * axes,
        "scale": one(1, 0.7),
    }
    if seed % 4 == 0:
        envelope = one("none", "mean", "rms", "change")
        return settings | {
            "envelope": envelope,
            "block": 1 if envelope == "none" else 3,
            "slope": one(0, 0, 1),
        }
    features = []
    for _ in range(one(1, 2, 4)):
        feature = {"measure": one("mean", "rms", "energy", "log", "change"), "smooth": one(1, 3)}
        if feature["measure"] == "change":
            feature["octave"] = one(0, 1, 2)
        else:
            feature |= one({}, {"difference": True}, {"lowpass": 0.2}, {"highpass": 0.02, "order": 3})
        feature["channels"] = sorted({one(*range(1, axes + 1)) for _ in range(2)})
        features.append(feature | {"ahead": 0 if "trigger" in settings else one(0, 2)})
    return settings | {"features": features, "block": one(1, 4, 20), "rectify": one(False, True)}


def case(seed):
    settings = random_settings(seed)
    axes, n = settings["axes"], 4000
    if "classes" in settings:
        raw = wandering(seed, n, axes)
    else:
        random = np.random.default_rng(seed)
        loud = (
            np.repeat(random.random(n // 200) < 0.4, 200)[:, None] | (np.arange(n) // 300 % 6 == 1)[:, None]
        )
        raw = (
            settings["offset"][0]
            + loud * (4 + 4 * random.normal(size=(n, axes)))
            + 0.2 * random.normal(size=(n, axes))
        )
    if settings["missing"] != "error":
        raw[np.arange(n) % 211 < 3] = np.nan
    return bandpath.build(**settings), raw.astype("f4")
