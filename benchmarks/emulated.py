"""Instruction counts on the emulated boards. They are not timings of hardware."""

import numpy as np

import bandpath
from bandpath.common.progress import tracked
from benchmarks import table
from tools import boards

FILTERS = {"k = 2, lam = 1": {"filter": "moving-average", "k": 2, "lam": 1}, "default": {}}
UNITS = {"M4F": "M4F instructions", "RP": "RP2040 cycles"}


def report(windows):
    present = [board for board in UNITS if not boards.absent(*boards.NEEDS[board])]
    for board in UNITS.keys() - present:
        print(f"\nThe emulated {board} board is not set up, so it is left out.")
    rows = []
    runs = [(board, name, kernel) for board in present for name in FILTERS for kernel in ("python", "native")]
    for board, name, kernel in tracked(
        "boards", [run for run in runs if run[0] == "M4F" or run[1] != "default"]
    ):
        chosen = windows if board == "M4F" else windows[::6]  # the RP2040's emulator is slow
        artifact = bandpath.build(**FILTERS[name])
        counts = [
            answer[2] for answer in boards.solve_windows(board, kernel, artifact, [(y, 150) for y in chosen])
        ]
        rows.append([UNITS[board], name, kernel, len(counts), float(np.mean(counts)), max(counts)])
    table("Emulated, wearable windows", ["count", "filter", "kernel", "windows", "mean", "worst"], rows)
