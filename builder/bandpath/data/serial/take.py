"""One recording as it is made. Each sample is on disk at once, and gets its true time at the end."""

import csv
import io
import math
import re
from array import array
from pathlib import Path

import numpy as np

from ...common import files
from ...common.arrays import Floats
from ..recording.columns import RECORDED_CLOCK, RECORDED_COUNTER
from ..recording.times import read_times
from .port import Sample
from .timing import true_times

_MESSAGE = re.compile(r"(?i)\b(ready|init\w*|start\w*|boot\w*|found|ok|done|hello)\b|[:!]|\.$")


class Log:
    """All that has come, in takes and between them, since a short take alone says little of the rate."""

    def __init__(self) -> None:
        self.arrivals = array("d")
        self._places = array("d")
        self._stamps: list[bytes] = []
        self._clock = ""

    def add(self, sample: Sample) -> None:
        self.arrivals.append(sample.arrival)
        self._places.append(self._places[-1] + 1 + sample.lost if self._places else 0)
        if sample.row.time or self._stamps:
            self._stamps.append(sample.row.time.encode())
        self._clock = sample.row.clock

    @property
    def period(self) -> float:
        """The mean so far, which is quick to work out."""
        return (self.arrivals[-1] - self.arrivals[0]) / max(self._places[-1], 1)

    def times(self) -> tuple[Floats, float]:
        has_clock = len(self._stamps) == len(self.arrivals)
        clock = read_times(np.array(self._stamps), self._clock) if has_clock else None
        return true_times(np.array(self.arrivals), np.array(self._places), clock)


class Take:
    """It begins with the log's latest sample."""

    def __init__(self, path: Path, first: Sample, log: Log) -> None:
        self.path = path
        self.samples = 0
        self._log = log
        self._first = len(log.arrivals) - 1
        self._seconds = 0.0
        # A column that was only taken for a clock is kept, in case it is none.
        self._keeps_clock = bool(re.fullmatch(r"[\d.]+", first.row.time)) and not first.row.clock.strip()
        path.parent.mkdir(parents=True, exist_ok=True)
        self._file = path.open("xb", buffering=0)
        header = io.StringIO()
        names = [RECORDED_CLOCK, *_names(first.row.columns), *[RECORDED_COUNTER] * self._keeps_clock]
        csv.writer(header, lineterminator="\n").writerow(names)
        self._file.write(header.getvalue().encode())

    def add(self, sample: Sample) -> None:
        self._seconds += self._log.period * (1 + sample.lost) * bool(self.samples)
        cells = [f"{value:.15g}" if math.isfinite(value) else "" for value in sample.row.values]
        cells += [re.sub(r"[^\d.]", "", sample.row.time)] * self._keeps_clock
        self._file.write(f"{self._seconds:.6f},{','.join(cells)}\n".encode())
        self.samples += 1

    def finish(self) -> tuple[float | None, float]:
        """Return the rate, and the seconds of the longest gap."""
        self._file.close()
        seconds, period = self._log.times()
        if not period:
            return None, 0
        seconds = seconds[self._first :][: self.samples] - seconds[self._first]
        files.adopt(self.path)
        with files.replacing(self.path) as timed, self.path.open("rb") as written:
            timed.write(written.readline())
            for second, line in zip(seconds, written, strict=False):
                timed.write(b"%.7f,%s" % (second, line.partition(b",")[2]))
        return float(f"{1 / period:.4g}"), float(np.diff(seconds).max(initial=period)) - period


def _names(columns: list[str | int]) -> list[str]:
    """A message such as "IMU ready" may have as many words as the samples have numbers."""
    if all(isinstance(name, str) and not _MESSAGE.search(name) for name in columns):
        return [files.inert(str(name)) for name in columns]
    return list("xyz") if len(columns) == 3 else [f"a{axis + 1}" for axis in range(len(columns))]
