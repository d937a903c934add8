"""`make bench-detector`: the loop from raw samples to events. Counts are from emulators, not hardware."""

from array import array
from pathlib import Path

import numpy as np

import bandpath
import bandpath_rt
from bandpath.common.progress import tracked
from benchmarks import seconds, table
from benchmarks.signals import signals
from tools import boards
from tools.boards import bare, heap

VARIANTS = {
    "default filter": {},
    "no clip": {"clip": None},
    "k = 2, lam = 1": {"filter": "moving-average", "k": 2, "lam": 1},
}


def emulated(raw):
    rows, by_hand = [], {}
    for name, changes in tracked("boards", VARIANTS.items()):
        artifact = bandpath.build(**heap.MOTION | changes)
        host = bandpath_rt.detector(artifact)
        expected = [event[:2] for event in host.process(raw) + host.flush()]
        runs = {
            f"{board}, {kernel}": boards.detect(board, kernel, artifact, raw)
            for board in ("M4F", "RP")
            for kernel in ("python", "native")
        }
        runs["M4F, plain C"] = plain = bare.detect(artifact, raw)
        by_hand["M4F, plain C"] = plain["threshold"]
        for where, run in runs.items():
            same = [event[:2] for event in run["events"]] == expected
            rows.append([name, where, run["mean"], run["worst"], run["delay"], run["unproven"], str(same)])
        print(f"{name}, in plain C: {plain['bytes']:,} bytes of memory and {plain['stack']:,} of stack")
    for board in ("M4F", "RP"):
        script = Path(__file__).parent / "device/threshold.py"
        by_hand[f"{board}, python"] = boards.run_job(board, script, None, {"y.f32": raw})[0] // len(raw)
    rows += [["a threshold by hand", where, count, "", "", "", ""] for where, count in by_hand.items()]
    header = ["detector", "where", "mean", "worst buffer", "delay", "unproven", "the host's events"]
    table("Instructions (M4F) or cycles (RP2040) a raw sample, in buffers of 50", header, rows)


def memory(raw):
    artifacts = {name: bandpath.build(**heap.MOTION | changes) for name, changes in VARIANTS.items()}
    rows = [[name, heap.as_mpy(data, raw), heap.frozen(data, raw)] for name, data in artifacts.items()]
    table("The least heap in bytes, in pure Python", ["detector", "as .mpy", "frozen"], rows)


def host(activity):
    y, artifact = np.resize(activity, 20_000), bandpath.build(mu=150)
    rows = []
    for size in (50, 1000):
        process, buffers = (
            bandpath_rt.detector(artifact).process,
            [array("d", part) for part in y.reshape(-1, size)],
        )
        now = seconds(lambda process=process, buffers=buffers: list(map(process, buffers))) / len(y)
        rows.append([f"the detector, buffers of {size:,}", 1e9 * now])
    table("CPython with the C kernel, with no preprocessing", ["", "ns a sample"], rows)


if __name__ == "__main__":
    _, activity, _, raw = signals()
    host(activity)
    emulated(raw)
    memory(raw)
