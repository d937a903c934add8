"""stream: the device's loop on a host, from standard input to JSON lines."""

import json
import signal
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
import numpy as np

import bandpath_rt

from ..artifact.running.detection import Event, places, unit_of
from ..artifact.running.expected import reading_for, warn_of_mismatch
from ..artifact.spec.settings import Spec
from ..artifact.stored import Artifact
from ..common.errors import warn
from ..data.recording import Recording
from ..data.recording.live import Row, live_rows
from ..data.recording.options import Reading
from ..data.recording.source import standard_input
from ..data.serial.port import Port
from . import options
from .signals import Stoppable, handling

_COMPARED = 500  # rows


@click.command()
@options.artifact
@options.reading
@options.mu
@click.option("--lag", type=int, help="The most samples that a decision waits. [default: the artifact's]")
@click.option("--samples", is_flag=True, help="Print x and z of every sample, not events.")
@click.option("--port", help="Read this serial port, or with auto the only board on USB.")
@options.baud
def stream(
    path: Path, mu: float | None, lag: int | None, samples: bool, port: str | None, baud: int, **how: Any
) -> None:
    """Run a detector on live samples, and print JSON lines.

    It reads standard input, or with --port a board, and prints each event as soon as it is decided.
    """
    artifact = options.opened(path)
    spec = artifact.spec
    if samples and spec.classes:
        raise ValueError("with classes there is no single x, so --samples does not apply")
    printer = (_SamplePrinter if samples else _EventPrinter)(artifact, artifact.mu(mu), lag)
    reading = Reading(**reading_for(spec), lenient=spec.missing != "error", **how)
    firsts: list[list[float]] = []
    try:
        with _from_port(Port(port, baud), reading) if port else _from_pipe(reading) as rows:
            for row in rows:
                if len(row.values) != spec.axes:
                    raise ValueError(
                        f"the artifact takes {spec.axes} column(s), and {len(row.values)} were chosen"
                    )
                if len(firsts) < _COMPARED:
                    firsts.append(row.values)
                    _compare(spec, port or "standard input", firsts, row)
                try:
                    printer.push(row)
                except ValueError as error:
                    raise ValueError(f"line {row.line}: {error}") from None
    finally:
        printer.flush()  # what was read is not lost
    if unproven := printer.source.unproven:
        warn(f"{unproven:,} decisions could not be proved final: a longer --lag settles more")


@contextmanager
def _from_pipe(reading: Reading) -> Iterator[Iterator[Row]]:
    try:
        pipe = Stoppable(standard_input())
        with handling(pipe.stop, signal.SIGINT, signal.SIGTERM):
            yield live_rows(iter(pipe), reading)
    except ValueError as error:
        if sys.stdin is None or not pipe.stopped:  # a stop may cut the input anywhere
            raise ValueError(f"standard input: {error}") from None


@contextmanager
def _from_port(board: Port, reading: Reading) -> Iterator[Iterator[Row]]:
    with handling(board.stop, signal.SIGINT, signal.SIGTERM):
        yield (sample.row for sample in board.samples(reading))
    board.account()


def _compare(spec: Spec, name: str, firsts: list[list[float]], row: Row) -> None:
    """Warn of other columns at once, and of another rate or range once there are rows enough."""
    if len(firsts) == 1:
        warn_of_mismatch(spec, Recording(name, np.array(firsts), row.columns))
    if len(firsts) == _COMPARED:
        warn_of_mismatch(spec, Recording(name, np.array(firsts), []))
        if spec.rate and row.rate and abs(row.rate / spec.rate - 1) > 0.05:
            warn(f"{name} has {row.rate:.5g} samples a second, and the detector needs {spec.rate:.5g}")


def _emit(**fields: Any) -> None:
    click.echo(json.dumps(fields))  # it flushes


def _named(name: str | None) -> dict[str, str]:
    return {} if name is None else {"class": name}


class _SamplePrinter:
    def __init__(self, artifact: Artifact, mu: float, lag: int | None) -> None:
        self.source = bandpath_rt.load(artifact.data).stream(mu, lag)
        self._block, self._rows, self._index = artifact.spec.block, 0, 0
        self._times: deque[str] = deque()  # of each undecided block's first sample

    def push(self, row: Row) -> None:
        if self._rows % self._block == 0:
            self._times.append(row.time)
        self._rows += 1
        self._print(filter(None, [self.source.push(row.values if len(row.values) > 1 else row.values[0])]))

    def flush(self) -> None:
        self._print(self.source.flush())

    def _print(self, pairs: Iterable[tuple[float, int]]) -> None:
        for x, z in pairs:
            time = self._times.popleft()
            _emit(type="sample", index=self._index, x=x, z=z, **({"time": time} if time else {}))
            self._index += 1


class _EventPrinter:
    def __init__(self, artifact: Artifact, mu: float, lag: int | None) -> None:
        self.source = bandpath_rt.detector(artifact.data, mu=mu, lag=lag)
        self._block, self._rate, self._rows = artifact.spec.block, artifact.spec.rate, 0
        # The times of the latest blocks' first and last samples. An event can be announced late.
        self._times: deque[list[str]] = deque(maxlen=self.source.delay // self._block + 100_000)
        self._current: str | None = None
        self._announced: tuple[int, dict[str, str]] = -1, {}

    def push(self, row: Row) -> None:
        self._rate = row.rate or self._rate
        try:
            events = self.source.process(row.values)
        except ValueError as error:
            raise ValueError(str(error).replace("sample 0 of the buffer", "the sample")) from None
        if self._rows % self._block == 0:
            self._times.append([row.time, row.time])
        self._times[-1][1] = row.time
        self._rows += 1
        self._print(events)
        if (start := self.source.start) is not None:
            self._announce(start, self.source.name)
        if self._rows % self._block == 0 and (current := self.source.current) != self._current:
            self._current = current
            self._emit(
                "current", {"at": self._rows}, {"class": current, **self._time("time", self._rows - 1, 1)}
            )

    def flush(self) -> None:
        self._print(self.source.flush())

    def _time(self, key: str, row: int, side: int) -> dict[str, str]:
        back = (self._rows - 1) // self._block - row // self._block
        time = back < len(self._times) and self._times[-1 - back][side]
        return {key: time} if time else {}

    def _announce(self, start: int, name: str | None) -> None:
        if start != self._announced[0]:
            self._announced = start, self._time("start_time", start, 0)
            self._emit("start", {"start": start}, _named(name) | self._announced[1])

    def _print(self, events: list[Event]) -> None:
        for start, end, peak, *names in events:
            name = names[0] if names else None
            self._announce(start, name)
            times = self._announced[1] | self._time("end_time", end - 1, 1)
            self._emit("event", {"start": start, "end": end}, {"peak": peak, **_named(name), **times})

    def _emit(self, kind: str, samples: dict[str, int], more: dict[str, Any]) -> None:
        blocks = {name: sample // self._block for name, sample in samples.items()}
        _emit(
            type=kind,
            **blocks,
            **more,
            **places(self._block, self._rate, **blocks),
            unit=unit_of(self._block),
        )


COMMANDS = (stream,)
