"""The RAM and flash that an artifact needs on 32-bit MicroPython, with the runtime as .mpy files.

The sizes of the code are measured, and tests/board/test_memory.py holds the totals to them.
"""

from dataclasses import dataclass

from bandpath_rt.artifact.memory import buffer_bytes, working_bytes
from bandpath_rt.model import Model

_WINDOW_CODE = 11_000
_RULES_CODE = 1_000
_STREAM_CODE = 7_000
_RUNTIME_FLASH = 25_000


@dataclass(frozen=True)
class Footprint:
    """Bytes. A frozen artifact or frozen code stays in flash, and leaves the RAM."""

    artifact: int
    code: int
    buffers: int
    working: int  # held only during a solve, at the most paths
    stream: int  # a stream at the default lag with its events, on top of `ram`
    flash: int

    @property
    def ram(self) -> int:
        return self.artifact + self.code + self.buffers + self.working


def footprint(model: Model) -> Footprint:
    return Footprint(
        artifact=len(model.data),
        code=_WINDOW_CODE + (_RULES_CODE + 16 * model.states if model.states else 0),
        buffers=buffer_bytes(model, model.window, 4),
        working=working_bytes(model, model.paths),
        stream=_STREAM_CODE + buffer_bytes(model, 33, 4) if model.min_lag >= 0 else 0,
        flash=len(model.data) + _RUNTIME_FLASH,
    )
