"""Plays a recording to the detector on a board, and compares its events with the host's."""

import math
from array import array
from dataclasses import dataclass

import numpy as np

import bandpath_rt

from ...artifact.running.detection import Event
from ...artifact.stored import Artifact
from ...common.arrays import Floats
from ...common.progress import tracked
from .link import Link

_VALUES = 150  # in a buffer

_START = """
import gc, bandpath_rt
from array import array
with open({name!r}, 'rb') as file:
    header = file.read(36)
detector = bandpath_rt.detector({name!r}, mu={mu!r})
try:
    from time import ticks_diff, ticks_us as clock
except ImportError:
    clock = None
def play(data):
    buffer = array({kind!r}, data)
    start = clock and clock()
    events = detector.process(buffer) if data else detector.flush()
    print(repr((clock and ticks_diff(clock(), start), [event[:2] + event[3:] for event in events])))
print(repr((header, detector.kernel)))
"""


@dataclass(frozen=True)
class Trial:
    kernel: str
    found: list[Event]
    expected: list[Event]
    mean: float  # microseconds a sample; NaN if the board has no clock
    worst: float  # the same, in the slowest buffer
    free: int  # bytes of heap


def run_trial(artifact: Artifact, name: str, raw: Floats, mu: float, link: Link) -> Trial:
    whole = bool((raw % 1 == 0).all())
    kind = next(
        (kind for kind, top in (("h", 2**15), ("i", 2**31)) if whole and np.abs(raw).max() < top), "f"
    )
    header, kernel = link.value(
        f"start {name}: deploy it first", _START.format(name=name, mu=mu, kind=kind), afresh=True
    )
    if header != artifact.data[:36]:  # it holds the CRC
        raise ValueError(f"the board's {name} is another artifact: deploy this one first")
    step, host = max(_VALUES // raw.shape[1], 1), bandpath_rt.detector(artifact.data, mu=mu)
    found, expected, times, counts = [], [], [], []
    for first in tracked("playing", range(0, len(raw), step)):
        part = raw[first : first + step]
        taken, events = link.value("play the recording", f"play({part.astype('<' + kind).tobytes()!r})")
        found += events
        expected += host.process(array("d", part.ravel()))
        times.append(math.nan if taken is None else taken)
        counts.append(len(part))
    found += link.value("end the recording", "play(b'')")[1]
    free = link.value("ask for the free heap", "gc.collect()\nprint(gc.mem_free())")
    spans = [event[:2] + event[3:] for event in expected + host.flush()]
    return Trial(kernel, found, spans, sum(times) / len(raw), max(times) / max(counts), free)
