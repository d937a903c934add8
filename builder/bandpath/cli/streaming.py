"""stream: the device's loop on a host, from standard input to JSON lines."""

import json
import sys
from collections import deque
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

import bandpath_rt

from ..detection import Event
from ..errors import warn
from ..recording.live import live_rows
from . import options


@click.command()
@options.artifact
@options.reading
@options.mu
@click.option("--lag", type=int, default=32, show_default=True, help="Samples from arrival to decision.")
@click.option("--samples", is_flag=True, help="Print x and z of every sample, not events.")
def stream(path: Path, mu: float | None, lag: int, samples: bool, **reading: Any) -> None:
    """Read raw samples from standard input, and print JSON lines as soon as each is decided."""
    artifact = options.opened(path)
    spec = artifact.spec
    source = bandpath_rt.load(artifact.data).stream(artifact.mu(mu), lag)
    printer = (_SamplePrinter if samples else _EventPrinter)(source)
    rows = live_rows(sys.stdin.buffer, axes=spec.axes, lenient=spec.missing != "error", **reading)
    try:
        for count, (values, time, line) in enumerate(rows):
            if count % spec.block == 0:
                printer.blocks.append([count // spec.block, time, time])
            printer.blocks[-1][2] = time
            try:
                printer.push(values if len(values) > 1 else values[0])
            except ValueError as error:
                raise ValueError(f"line {line}: {error}") from None
    except ValueError as error:
        raise ValueError(f"standard input: {error}") from None
    except KeyboardInterrupt:
        pass
    finally:
        printer.flush()  # what was read is not lost
    if source.unproven:
        warn(f"{source.unproven:,} decisions could not be proved final: a longer --lag settles more")


def _emit(**fields: Any) -> None:
    click.echo(json.dumps(fields))  # it flushes


class _SamplePrinter:
    def __init__(self, source: Any) -> None:
        self.blocks: deque[list[Any]] = deque()  # index, first time and last time of what is undecided
        self._source = source

    def push(self, sample: Any) -> None:
        self._print(filter(None, [self._source.push(sample)]))

    def flush(self) -> None:
        self._print(self._source.flush())

    def _print(self, pairs: Iterable[tuple[float, int]]) -> None:
        for x, z in pairs:
            index, time, _ = self.blocks.popleft()
            _emit(type="sample", index=index, x=x, z=z, **({"time": time} if time else {}))


class _EventPrinter:
    def __init__(self, source: Any) -> None:
        self.blocks: deque[list[Any]] = deque()
        self._events = source.events()
        self._announced: int | None = None
        self._times: dict[str, str] = {}

    def push(self, sample: Any) -> None:
        self._print(self._events.push(sample))
        tracker = self._events._tracker
        start, end = tracker.first, tracker.end
        # Keep the times of the running event's two ends, and of the samples not yet decided.
        while self.blocks and self.blocks[0][0] < tracker.index:
            index, first, last = self.blocks.popleft()
            if first and index == start:
                self._times = {"start_time": first}
            if last and index == end - 1:
                self._times["end_time"] = last
        if self._events.start not in (None, self._announced):
            self._announced = start
            _emit(
                type="start",
                start=start,
                **{key: self._times[key] for key in self._times.keys() & {"start_time"}},
            )

    def flush(self) -> None:
        self._print(self._events.flush())

    def _print(self, events: list[Event]) -> None:
        for start, end, peak in events:
            times = dict(self._times)
            for index, first, last in self.blocks:
                times |= {"start_time": first} if first and index == start else {}
                times |= {"end_time": last} if last and index == end - 1 else {}
            _emit(type="event", start=start, end=end, peak=peak, **times)


COMMANDS = (stream,)
