"""record: from a board's serial port to a recording, or to a folder of clips."""

import math
import os
import queue
import signal
import sys
import threading
import time
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

import click
import numpy as np

from ..common.errors import integer, number, warn
from ..data.labels import background_among
from ..data.recording.live import Row
from ..data.recording.options import Reading
from ..data.serial.naming import clip_paths
from ..data.serial.port import Port, Sample
from ..data.serial.take import Log, Take
from . import options
from .signals import handling

_CLIP_SECONDS = 2
_BACKGROUND_SECONDS = 180
_RESET_SECONDS = 0.6
_BOOT_SECONDS = 5
_CLIPS = 10
_SHOWN_EVERY = 0.25  # seconds


@click.command()
@click.argument("output", type=click.Path(path_type=Path))
@click.option(
    "--seconds",
    type=float,
    help=f"How long. [default: until Ctrl-C; a clip {_CLIP_SECONDS}, background {_BACKGROUND_SECONDS}]",
)
@click.option("--label", help="Record clips of this class into the folder OUTPUT, each when you press Enter.")
@click.option("--count", type=int, help=f"With --label: the number of clips. [default: {_CLIPS}]")
@click.option("--port", help="The serial port. [default: the only board on USB]")
@options.baud
@options.column
def record(
    output: Path, seconds: float | None, label: str | None, count: int | None, port: str | None, **how: Any
) -> None:
    """Record a board's samples from its serial port.

    The board should print one line of numbers for each sample. OUTPUT is a CSV file, or a folder of clips.
    """
    seconds = None if seconds is None else number("--seconds", seconds, 0.01, 1e9)
    if label is None and count is not None:
        raise ValueError("--count needs --label")
    if label is None and output.exists():
        raise ValueError(f"{output} exists, and a recording is never overwritten: for clips, give --label")
    is_background = label == "background"
    count = integer("--count", (1 if is_background else _CLIPS) if count is None else count, 1, 100_000)
    paths = [] if label is None else list(islice(clip_paths(output, label), count))

    board = Port(port, how["baud"])
    with handling(board.stop, signal.SIGINT, signal.SIGTERM):
        source = _Source(board, Reading(how["column"], axes=0))
        click.echo(f"listening to {board.name}; Ctrl-C stops", err=True)
        if label is None:
            _take(output, source, seconds or math.inf)
        for place, path in enumerate(paths, 1):
            _prompt(f"{label} {place} of {count}", source)
            if not _take(path, source, seconds or (_BACKGROUND_SECONDS if is_background else _CLIP_SECONDS)):
                warn(f"only {place - 1} of the {count} clips were recorded")
                break
    board.account()
    if label and not is_background and not background_among([each.name for each in output.glob("*")], True):
        click.echo(
            "For few false alarms, also record some minutes of ordinary life, with none of the events: "
            f"bandpath record {options.quoted(output)} --label background"
        )
    click.echo(f"next: bandpath {'tune' if label else 'label'} {options.quoted(output)}")


class _Source:
    """A thread reads the board, so that a silent one holds up neither a prompt nor the end of a take."""

    def __init__(self, board: Port, reading: Reading) -> None:
        self.log = Log()
        self.opened = board.opened
        self.has_ended = False
        self._queue: queue.SimpleQueue[Sample | Exception | None] = queue.SimpleQueue()
        threading.Thread(target=self._read, args=(board, reading), daemon=True).start()

    def _read(self, board: Port, reading: Reading) -> None:
        try:
            for sample in board.samples(reading):
                self._queue.put(sample)
        except Exception as error:
            self._queue.put(error)
        self._queue.put(None)

    def sample(self) -> Sample | None:
        """Return the next, or None if none comes soon."""
        with suppress(queue.Empty):
            sample = None if self.has_ended else self._queue.get(timeout=0.05)
            if isinstance(sample, Exception):
                raise sample
            self.has_ended = sample is None
            if sample:
                self.log.add(sample)
            return sample
        return None


def _prompt(clip: str, source: _Source) -> None:
    """Pass over samples until Enter, or for a second if nobody can press it."""
    is_ready = threading.Event()

    def wait() -> None:
        key = b" "
        with suppress(OSError):
            while key not in (b"", b"\n"):
                key = os.read(0, 1)  # sys.stdin has a lock, which this thread would hold as Python exits
        if key != b"\n":
            time.sleep(1)
        is_ready.set()

    click.echo(f"{clip}: press Enter, and then do it", err=True)
    threading.Thread(target=wait, daemon=True).start()
    while not (is_ready.is_set() or source.has_ended):
        source.sample()


def _take(path: Path, source: _Source, seconds: float) -> bool:
    """Record for so long from the first sample, and say whether one came."""
    take, meter = None, _Meter()
    began = last = math.inf
    try:
        while not source.has_ended:
            # Opening the port resets many a board, which then takes a while to start again.
            may_be_reset = last < source.opened + _RESET_SECONDS
            if not (sample := source.sample()):
                if time.monotonic() > began + seconds + (_BOOT_SECONDS if may_be_reset else 0.2):
                    break
                continue
            if take is None or (may_be_reset and sample.arrival > last + _RESET_SECONDS):
                began = sample.arrival
            if (last := sample.arrival) >= began + seconds:
                break
            take = take or Take(path, sample, source.log)
            take.add(sample)
            meter.show(sample.row, last - began, source.log)
    finally:
        meter.clear()
        if take:
            rate, gap = take.finish()
            click.echo(f"wrote {path}: {take.samples:,} samples" + (f", {rate:g} a second" if rate else ""))
            if rate and gap > max(0.25, 3 / rate):
                warn(f"no sample came for {gap:.1f} s, and the times in {path} show that gap")
    return bool(take)


class _Meter:
    """The rate and the level: on one line of a terminal, and elsewhere on a new line now and then."""

    def __init__(self) -> None:
        self._is_live = sys.stderr.isatty()
        self._latest: list[list[float]] = []
        self._due = _SHOWN_EVERY if self._is_live else 1.0

    def show(self, row: Row, seconds: float, log: Log) -> None:
        self._latest.append(row.values)
        if seconds < self._due or not log.period:
            return
        self._due = seconds + (_SHOWN_EVERY if self._is_live else 10)
        values = np.nan_to_num(self._latest)
        self._latest.clear()
        level = f"level {np.ptp(values, axis=0).max():.4g} peak to peak"
        self.clear()
        click.echo(
            f"{seconds:.1f} s, {1 / log.period:.4g} samples a second, {level}",
            nl=not self._is_live,
            err=True,
        )

    def clear(self) -> None:
        if self._is_live:
            click.echo("\r\x1b[K", nl=False, err=True)


COMMANDS = (record,)
