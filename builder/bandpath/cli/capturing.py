"""record: from a board's serial port to a recording, or to a folder of clips."""

import math
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

import click
import numpy as np

from ..common.errors import integer, number, warn
from ..data.recording.live import Row
from ..data.recording.options import Reading
from ..data.serial.naming import clip_paths
from ..data.serial.port import Port
from ..data.serial.take import Clock, Take
from . import options
from .signals import handling

Rows = Iterator[tuple[Row, float]]
_CLIP_SECONDS = 2
_CLIPS = 10
_SHOWN_EVERY = 0.25  # seconds


@click.command()
@click.argument("output", type=click.Path(path_type=Path))
@click.option(
    "--seconds", type=float, help=f"How long. [default: until Ctrl-C, or {_CLIP_SECONDS} for a clip]"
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
    count = integer("--count", _CLIPS if count is None else count, 1, 100_000)
    paths = [] if label is None else list(islice(clip_paths(output, label), count))

    board, clock = Port(port, how["baud"]), Clock()
    with handling(board.stop, signal.SIGINT, signal.SIGTERM):
        rows = _timed(board.rows(Reading(how["column"], axes=0)), clock)
        click.echo(f"listening to {board.name}; Ctrl-C stops", err=True)
        if label is None:
            _take(output, rows, board, clock, seconds or math.inf)
        for place, path in enumerate(paths, 1):
            if not _prompted(f"{label} {place} of {count}", rows):
                break
            _take(path, rows, board, clock, seconds or _CLIP_SECONDS)
    if pause := clock.longest_pause():
        warn(f"no sample came for {pause:.1f} s, and the recording does not show that gap")
    board.account()
    click.echo(f"next: bandpath {'tune' if label else 'label'} {options.quoted(output)}")


def _timed(rows: Rows, clock: Clock) -> Rows:
    for row, arrival in rows:
        clock.tick(row, arrival)
        yield row, arrival


def _prompted(clip: str, rows: Rows) -> bool:
    """Pass over samples until Enter, or for a second if nobody can press it. Say whether they go on."""
    is_ready = threading.Event()

    def wait() -> None:
        key = b" "
        with suppress(OSError):
            while key not in (b"", b"\n"):
                key = os.read(0, 1)  # sys.stdin has a lock, which this thread would hold as Python exits
        if key != b"\n":
            time.sleep(1)
        is_ready.set()

    if next(rows, None) is None:
        return False
    click.echo(f"{clip}: press Enter, and then do it", err=True)
    threading.Thread(target=wait, daemon=True).start()
    return any(is_ready.is_set() for _ in rows)


def _take(path: Path, rows: Rows, board: Port, clock: Clock, seconds: float) -> None:
    take, meter = None, _Meter()
    try:
        for row, arrival in rows:
            if take is None:
                take = Take(path, row, arrival)
                board.deadline = arrival + seconds + 1  # in case the board falls silent
            if arrival >= take.began + seconds:
                break
            take.add(row, clock.period)
            meter.show(row, arrival - take.began, clock)
    finally:
        board.deadline = math.inf
        meter.clear()
        if take:
            take.finish(rate := clock.rate())
            click.echo(f"wrote {path}: {take.samples:,} samples" + (f", {rate:g} a second" if rate else ""))


class _Meter:
    """The rate and the level: on one line of a terminal, and elsewhere on a new line now and then."""

    def __init__(self) -> None:
        self._is_live = sys.stderr.isatty()
        self._latest: list[list[float]] = []
        self._due = _SHOWN_EVERY if self._is_live else 1.0

    def show(self, row: Row, seconds: float, clock: Clock) -> None:
        self._latest.append(row.values)
        if seconds < self._due or not clock.period:
            return
        self._due = seconds + (_SHOWN_EVERY if self._is_live else 10)
        values = np.nan_to_num(self._latest)
        self._latest.clear()
        level = f"level {np.ptp(values, axis=0).max():.4g} peak to peak"
        self.clear()
        click.echo(
            f"{seconds:.1f} s, {1 / clock.period:.4g} samples a second, {level}",
            nl=not self._is_live,
            err=True,
        )

    def clear(self) -> None:
        if self._is_live:
            click.echo("\r\x1b[K", nl=False, err=True)


COMMANDS = (record,)
