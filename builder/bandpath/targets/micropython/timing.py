"""Times a detector on a board, against the rate of its sensor."""

import numpy as np

from ...artifact.costs.instructions import cost_of
from ...artifact.stored import Artifact
from .link import Link
from .selftest import burst_signal

_BUFFERS_A_SECOND = 5  # as a sensor's FIFO might be emptied
_SAMPLES, _MOST_VALUES = (10, 256), 512  # of a buffer
_BLOCKS = 300
_ROOM = 0.8  # of the processor, which the advice leaves to the detector

# It plays calm and loud buffers, two to one, and stops early on a board that is slow.
_SCRIPT = """
import bandpath_rt
from array import array
detector = bandpath_rt.detector({name!r}, mu={mu!r})
calm, loud = array({kind!r}, {calm!r}), array({kind!r}, {loud!r})
try:
    from time import ticks_diff, ticks_us
except ImportError:
    ticks_us = None
spent = turn = 0
while ticks_us and turn < {turns} and spent < 5000000:
    start = ticks_us()
    detector.process(loud if turn // {burst} % 3 == 1 else calm)
    turn += 1
    if turn > {warm_up}:
        spent += ticks_diff(ticks_us(), start)
print(repr((detector.kernel, ticks_us and spent / (turn - {warm_up}))))
"""


def check_speed(artifact: Artifact, name: str, link: Link, prefix: str, any_speed: bool) -> str:
    """Return the share of the processor that the board's file takes, in words. Refuse more than all of it."""
    spec = artifact.spec
    count = int(np.clip((spec.rate or 0) / _BUFFERS_A_SECOND, *_SAMPLES))
    count = max(min(count, _MOST_VALUES // spec.axes), 1)
    kernel, a_buffer = link.value("time the detector", prefix + _script(artifact, name, count), afresh=True)
    if not a_buffer:
        return "the board has no clock to time the detector by"
    seconds = a_buffer / count / 1e6
    if not spec.rate:
        return f"the detector keeps up with {1 / seconds:,.0f} samples a second; the artifact records no rate"
    share = seconds * spec.rate
    line = f"at {spec.rate:g} samples a second, the detector takes {100 * share:,.1f}% of the processor"
    if share > 1 and not any_speed:
        is_c = kernel == "native"
        fitting = int(float(f"{cost_of(spec, 'c' if is_c else 'micropython') * _ROOM / share:.2g}"))
        raise ValueError(
            f"{line}, so the board is left as it was. Tune again with --max-instructions {max(fitting, 1)}"
            f"{' --set target=c' * is_c}, or give --any-speed if the board will process stored data"
        )
    return line


def _script(artifact: Artifact, name: str, count: int) -> str:
    signal, block = artifact.model.signal, artifact.spec.block
    mu = 1.0 if artifact.model.mu is None else artifact.model.mu
    raw = burst_signal(artifact, mu)
    order = np.argsort(np.abs(raw - raw[0]).sum(1), kind="stable")
    calm, loud = (
        np.resize(raw[np.sort(rows)], (count, raw.shape[1])) for rows in (order[:count], order[-count:])
    )
    kind = "h" if np.ptp(loud) > 16 and np.abs(raw).max() < 2**15 else "f"  # as the sensor's probably are
    warm_up = (signal.features.warm_up if signal.features else 0) * block // count + 1
    return _SCRIPT.format(
        name=name,
        mu=mu,
        kind=kind,
        calm=calm.astype("<" + kind).tobytes(),
        loud=loud.astype("<" + kind).tobytes(),
        warm_up=warm_up,
        turns=warm_up + max(_BLOCKS * block // count, 30),
        burst=max(20 * block // count, 1),
    )
