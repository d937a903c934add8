"""The RAM and flash that an artifact needs on 32-bit MicroPython, with the runtime as .mpy files.

The sizes of the code are measured, and tests/test_memory.py holds the totals to them.
"""

from dataclasses import dataclass

from bandpath_rt.artifact import memory
from bandpath_rt.model import Model

_RULES_CODE = 1_300
_STREAM_CODE = 16_000
_RUNTIME_FLASH = 33_000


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
    states = model.rules[0] if model.rules else 0
    stream = _STREAM_CODE + memory.buffers(model, 33) + memory.working(model, states)
    return Footprint(
        artifact=len(model.data),
        code=memory.CODE + (_RULES_CODE + 16 * states if states else 0),
        buffers=memory.buffers(model, model.window),
        working=memory.working(model, model.paths),
        stream=stream if model.lag >= 0 else 0,
        flash=len(model.data) + _RUNTIME_FLASH,
    )
