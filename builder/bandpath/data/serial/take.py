"""One recording as it is made. Each sample is on disk at once, and the times are evened out at the end."""

import csv
import io
import math
from array import array
from pathlib import Path

import numpy as np

from ...common import files
from ..recording.columns import RECORDED_CLOCK
from ..recording.live import Row

_PAUSE = 0.5  # seconds


class Clock:
    """Measures the rate from when samples arrive, which USB and a busy host make uneven."""

    def __init__(self) -> None:
        self._arrivals = array("d")
        self._stated: float | None = None

    def tick(self, row: Row, arrival: float) -> None:
        self._arrivals.append(arrival)
        self._stated = row.rate

    @property
    def period(self) -> float:
        """The mean so far, which is quick to work out."""
        return (self._arrivals[-1] - self._arrivals[0]) / max(len(self._arrivals) - 1, 1)

    def rate(self) -> float | None:
        """The board's own clock counts, if it prints one. Else a median does, which no pause moves."""
        if self._stated or len(self._arrivals) < 2:
            return self._stated
        arrivals, apart = np.array(self._arrivals), max(len(self._arrivals) // 4, 1)
        period = float(np.median(arrivals[apart:] - arrivals[:-apart])) / apart or self.period
        return float(f"{1 / period:.4g}") if period else None

    def longest_pause(self) -> float:
        """Return its seconds, or 0 if there was none to speak of."""
        longest = float(np.diff(self._arrivals).max(initial=0))
        return longest if longest > max(_PAUSE, 5 * self.period) else 0


class Take:
    def __init__(self, path: Path, first: Row, began: float) -> None:
        self.path = path
        self.began = began
        self.samples = 0
        self._seconds = 0.0
        path.parent.mkdir(parents=True, exist_ok=True)
        self._file = path.open("xb", buffering=0)
        header = io.StringIO()
        csv.writer(header, lineterminator="\n").writerow([RECORDED_CLOCK, *_names(first.columns)])
        self._file.write(header.getvalue().encode())

    def add(self, row: Row, period: float) -> None:
        self._seconds += period * bool(self.samples)
        cells = (f"{value:.15g}" if math.isfinite(value) else "" for value in row.values)
        self._file.write(f"{self._seconds:.6f},{','.join(cells)}\n".encode())
        self.samples += 1

    def finish(self, rate: float | None) -> None:
        self._file.close()
        if rate:
            with files.replacing(self.path) as even, self.path.open("rb") as written:
                even.write(written.readline())
                for place, line in enumerate(written):
                    even.write(b"%.7f,%s" % (place / rate, line.partition(b",")[2]))


def _names(columns: list[str | int]) -> list[str]:
    if all(isinstance(name, str) for name in columns):
        return [files.inert(str(name)) for name in columns]
    return list("xyz") if len(columns) == 3 else [f"a{axis + 1}" for axis in range(len(columns))]
