"""Stops a command cleanly when it is asked to."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def handling(action: Callable[[], None], *numbers: signal.Signals) -> Iterator[None]:
    numbers = numbers if threading.current_thread() is threading.main_thread() else ()
    before = [signal.signal(number, lambda *_: action()) for number in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)


class Stoppable:
    """The bytes of a pipe, which end early when `stop` is called: never in the middle of other work."""

    def __init__(self, pipe: Any) -> None:
        self._pipe, self._waiting, self.stopped = pipe, False, False

    def stop(self) -> None:
        self.stopped = True
        if self._waiting:
            self._waiting = False
            raise EOFError

    def __iter__(self) -> Iterator[bytes]:
        piece = b"first"
        while piece and not self.stopped:
            try:
                self._waiting = True
                piece = self._pipe.read1(2**16)
                self._waiting = False
            except EOFError:
                return
            yield piece
