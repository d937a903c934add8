"""A pseudo-terminal that prints samples as a board does. The tests and the benchmarks share it."""

import contextlib
import os
import subprocess
import sys
import time
import tty


class Board:
    def __init__(self, waits=True):
        """If it never waits, as a UART does not, then a reader that falls behind is an error."""
        self._ours, self._theirs = os.openpty()
        tty.setraw(self._theirs)
        os.set_blocking(self._ours, waits)
        self.port = os.ttyname(self._theirs)

    def say(self, data):
        os.write(self._ours, data)

    def print(self, lines, rate, until=lambda: False):
        began = time.monotonic()
        for number, line in enumerate(lines):
            time.sleep(max(began + number / rate - time.monotonic(), 0))
            data = f"{line}\r\n".encode()
            assert os.write(self._ours, data) == len(data)
            if until():
                return

    def unplug(self):
        os.close(self._ours)
        os.close(self._theirs)


@contextlib.contextmanager
def recording(port, *arguments):
    """Yield `bandpath record`, once it listens."""
    command = [sys.executable, "-m", "bandpath", "record", *map(str, arguments), "--port", port]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            first = process.stderr.readline()
            assert first.startswith("listening"), first
            time.sleep(0.1)
            yield process
        finally:
            process.kill()
