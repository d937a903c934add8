"""Reads samples from a board's serial port, with the reader that `stream` uses for a pipe."""

import errno
import math
import os
import re
import time
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from ...common.errors import library, listing, warn
from ..recording.live import Row, rows_of_lines
from ..recording.options import Reading

BAUD = 115_200
_PATIENCE = 20  # seconds with no sample, before that is said
_LONGEST_LINE = 2**16
_SKIPPED = re.compile(rb"skipped (\d{1,9})")  # as the sketch prints it
_A_NUMBER = re.compile(rb"(?<![A-Za-z_\d])\d")


def chosen_port(name: str | None) -> str:
    """With no name, that of the only board on USB."""
    if name and name != "auto":
        return name
    ports = [port.device for port in library("serial.tools.list_ports", "board").comports() if port.vid]
    if not ports:
        raise ValueError("found no board on USB: plug one in, or name its port with --port")
    if len(ports) > 1:
        raise ValueError(f"found several boards, so choose with --port: {listing(ports)}")
    return str(ports[0])


class Sample(NamedTuple):
    row: Row
    arrival: float  # by time.monotonic
    lost: int  # the samples just before it that were garbled, or that the board says it skipped


class Port:
    """Its samples end at `stop`, or when the port vanishes."""

    def __init__(self, name: str | None, baud: int) -> None:
        serial = library("serial", "board")
        self.name = chosen_port(name)
        try:
            self._line: Any = serial.Serial(self.name, baud, timeout=0.05, exclusive=True)
        except serial.SerialException as error:
            cause = os.strerror(error.errno) if error.errno else error
            if error.errno in (errno.EAGAIN, errno.EBUSY):
                cause = "another program is using it, such as a serial monitor"
            raise OSError(f"could not open the serial port {self.name}: {cause}") from None
        self.opened = time.monotonic()
        self.stopped = self.vanished = False
        self.garbled = 0  # lines
        self._advice = f"the board should print a line of numbers for each sample, at {baud} baud"
        self._impatience = self.opened + _PATIENCE
        # The latest lines' numbers, their times, and the samples that each says were skipped.
        self._arrivals: deque[tuple[int, float, int]] = deque(maxlen=2000)

    def stop(self) -> None:
        self.stopped = True

    def samples(self, reading: Reading) -> Iterator[Sample]:
        """Messages and garbled lines are passed over."""
        reading = replace(reading, lenient=True, may_restart=True, decimal=reading.decimal or ".")
        lost = 0
        try:
            for row in rows_of_lines(self._lines(), reading, report=lambda _: None):
                self._impatience = math.inf
                while self._arrivals[0][0] < row.line:
                    lost += self._arrivals.popleft()[2]
                if all(map(math.isnan, row.values)):
                    self.garbled += 1
                    lost += 1
                else:
                    yield Sample(row, self._arrivals[0][1], lost)
                    lost = 0
        except ValueError as error:
            raise ValueError(f"{self.name}: {error}; {self._advice}") from None
        finally:
            self._line.close()

    def account(self) -> None:
        """Say what went wrong, once all that came has been dealt with."""
        if self.garbled:
            warn(f"{self.garbled:,} line(s) were garbled, and left a gap each")
        if self.vanished:
            raise OSError(
                f"{self.name} vanished: was its cable pulled? Nothing that had come by then is lost"
            )

    def _lines(self) -> Iterator[str]:
        rest = b""
        number = 0
        while not self.stopped:
            try:
                piece = self._line.read(min(self._line.in_waiting, _LONGEST_LINE) or 1)
            except OSError:
                self.vanished = True
                return
            now = time.monotonic()
            if now > self._impatience:
                self._impatience = math.inf
                warn(f"{self.name} has given no sample yet: {self._advice}")
            *lines, rest = re.split(rb"\r*\n|\r+(?=[^\r\n])", rest[-_LONGEST_LINE:] + piece)
            for line in lines:
                number += 1
                skipped = _SKIPPED.fullmatch(line)
                self._arrivals.append((number, now, int(skipped[1]) if skipped else 0))
                # The port may have been opened in the middle of a number.
                is_cut = number == 1 and _A_NUMBER.search(line)
                yield "\n" if is_cut or skipped else line.decode(errors="replace") + "\n"
