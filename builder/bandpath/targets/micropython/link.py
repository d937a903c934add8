"""Runs code on a MicroPython board, through mpremote's connection."""

import ast
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import SimpleNamespace
from typing import Any

_TIMEOUT = 300


class BoardError(OSError):
    """The board answered, with an exception."""


class Link:
    def __init__(self, transport: Any) -> None:
        self._transport = transport

    def run(self, purpose: str, code: str, afresh: bool = False) -> str:
        """Return what the code prints. Afresh, a soft reset first empties the heap."""
        from mpremote.transport import TransportError

        try:
            if afresh:
                self._transport.enter_raw_repl(soft_reset=True)
            output, error = self._transport.exec_raw(code, timeout=_TIMEOUT)
        except (TransportError, OSError) as cause:
            raise OSError(f"could not {purpose}: the board stopped answering ({cause})") from None
        if error:
            raise BoardError(
                f"could not {purpose}: {error.decode(errors='replace').strip().splitlines()[-1]}"
            )
        return str(output.decode(errors="replace").strip())

    def value(self, purpose: str, code: str, afresh: bool = False) -> Any:
        """Return the Python value that the code prints last."""
        output = self.run(purpose, code, afresh)
        try:
            return ast.literal_eval(output.splitlines()[-1])
        except (ValueError, SyntaxError, IndexError):
            raise OSError(f"could not {purpose}: the board answered {output[-80:]!r}") from None


@contextmanager
def connected(port: str) -> Iterator[Link]:
    try:
        from mpremote import commands
        from mpremote.main import State
    except ImportError:
        raise ImportError("this needs mpremote: install bandpath with its [board] extra") from None
    state, device = State(), port if port.startswith("id:") else f"port:{port}"
    try:
        commands.do_connect(state, SimpleNamespace(device=[device]))
    except Exception as error:  # mpremote's own kinds differ from version to version
        raise OSError(f"could not copy anything, since the board cannot be reached: {error}") from None
    try:
        yield Link(state.transport)
    finally:
        with suppress(Exception):  # it may be gone
            # Only a soft reset from the ordinary prompt starts the board's own main.py again.
            state.transport.exit_raw_repl()
            state.transport.serial.write(b"\x04")
            state.transport.serial.flush()
        with suppress(Exception):
            commands.do_disconnect(state)
