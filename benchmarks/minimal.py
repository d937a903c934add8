"""`make bench-minimal`: what `--minimal` builds take, for the motion detector and for learned ones.

Sizes are of real builds, and counts are from emulators. Each set is tuned on its even files, and plays the
busiest stretch of the odd ones.
"""

import tempfile
import warnings
from pathlib import Path

import numpy as np

import bandpath
import bandpath_rt
from bandpath.artifact.stored import open_artifact
from bandpath.common.progress import tracked
from bandpath.learn.features import front
from bandpath.targets.micropython.bundle import Target, write_bundle
from benchmarks import sets, table
from benchmarks.signals import signals
from tools import boards, shared_data
from tools.boards import bare, heap, uno

_UNO_VALUES = 6000  # they share its flash with the program


def hosts_events(artifact, raw):
    detector = bandpath_rt.detector(artifact)
    return named(detector.process(raw) + detector.flush())


def named(events):
    return [(*event[:2], *event[3:]) for event in events]


def tuned(one_set):
    """Return an artifact, and samples for it as 16-bit counts."""
    items = one_set.dataset().items
    values = [front.filled(item.values) for item in items]
    scale = min(32767 / max(np.abs(each).max() for each in values), 1000)
    scale = 10 ** np.floor(np.log10(scale)) if scale < 1 or any((each % 1).any() for each in values) else 1
    counts = [np.round(each * scale) for each in values]
    tuning = bandpath.tune(counts[::2], [item.marks for item in items[::2]], **one_set.options)
    artifact = bandpath.build(**tuning.settings)
    stretches = [each[at : at + 3000] for each in counts[1::2] for at in range(0, len(each), 3000)]
    return artifact, max(stretches, key=lambda raw: len(hosts_events(artifact, raw)))


def on_littlefs(artifact):
    with tempfile.TemporaryDirectory() as scratch:
        write_bundle(open_artifact(artifact), "a.bpd", Path(scratch), Target(minimal=True))
        for path in Path(scratch).iterdir():
            if path.name not in ("a.bpd", "bandpath_rt"):
                path.unlink()
        return boards.on_littlefs(scratch)


def on_uno(artifact, raw):
    """Return its cycles and its spare RAM, and whether it gave the host's events."""
    if open_artifact(artifact).report()["c_ram"]["minimal_library"] > 1800:
        return ["too large", "", ""], True
    raw = raw[: _UNO_VALUES // np.size(raw[0])]
    run = uno.detect(artifact, raw)
    return [run["mean"], run["worst"], run["spare"]], run["events"] == hosts_events(artifact, raw)


def row_of(name, artifact, raw):
    expected = hosts_events(artifact, raw)
    (m4_flash, ram), (m0_flash, _) = (bare.added(artifact, board) for board in ("M4F", "RP"))
    runs = [bare.detect(artifact, raw, board=board, minimal=True) for board in ("M4F", "RP")]
    avr, is_same = on_uno(artifact, raw)
    is_same = is_same and all(named(run["events"]) == expected for run in runs)
    in_python = [on_littlefs(artifact), heap.as_mpy(artifact, raw, minimal=True)]
    in_c = [m4_flash, m0_flash, ram, runs[0]["stack"], *(run["mean"] for run in runs), *avr]
    return [name, *in_c, *in_python, f"{is_same} ({len(expected)})"]


if __name__ == "__main__":
    warnings.simplefilter("ignore", bandpath.BandpathWarning)
    rows = [row_of("motion", bandpath.build(**heap.MOTION), signals()[3])]
    for each in tracked(
        "sets", sets.ONE_CLASS + sets.ONSETS + sets.CLASSES if shared_data.DATA.is_dir() else []
    ):
        rows.append(row_of(each.folder, *tuned(each)))
    header = ["detector", "M4F flash", "M0+ flash", "RAM", "stack", "M4F instructions", "RP2040 cycles"]
    header += ["AVR cycles", "worst", "spare RAM", "bundle on littlefs", "least heap", "the host's events"]
    table("With --minimal: bytes, and the cost of a raw sample", header, rows)
