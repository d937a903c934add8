"""The RAM and flash that an artifact needs on 32-bit MicroPython, with the runtime as .mpy files.

The sizes of the code are measured, and test_memory.py holds the totals to them.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from bandpath_rt import memory

from .c_ram import minimal_ram

if TYPE_CHECKING:
    from bandpath_rt.artifact import Model

_STREAM_CODE = 13_000
_RUNTIME_FLASH = 59_500
_DETECTOR_FLASH = 50_700


@dataclass(frozen=True)
class Footprint:
    """Bytes. A frozen artifact or frozen code stays in flash, and leaves the RAM."""

    artifact: int
    code: int
    buffers: int
    working: int  # held only during a solve, at the most paths
    loader: int  # on top of the four above. max_ram leaves it out, so that a spec which fitted still does
    stream: int  # a solver's stream at the default lag with its events, on top of those
    detector: int  # a detector alone, with its own artifact and code; 0 where there can be none
    ram: int  # what `max_ram` limits: the first four, or for an artifact with no windows the detector
    flash: int  # the sum of the files' sizes, which `max_flash` limits. flash.py has what they really take


def is_for_c(max_ram: int | None) -> bool:
    """No detector in Python fits in so little, so a detector's budget is then that of minimal C."""
    return max_ram is not None and max_ram < memory.LEAST_DETECTOR


def detector_ram(model: "Model", max_ram: int | None) -> int:
    """Return the RAM that counts against a detector's budget."""
    return (minimal_ram(model) if is_for_c(max_ram) else None) or memory.detector(model)


def footprint(model: "Model", detector_only: bool = False, max_ram: int | None = None) -> Footprint:
    states, size, streams = model.rules.states if model.rules else 0, len(model.data), model.min_lag >= 0
    detector = memory.detector(model) if streams else 0
    if detector_only:
        return Footprint(size, 0, 0, 0, 0, 0, detector, detector_ram(model, max_ram), size + _DETECTOR_FLASH)
    code = memory.CODE + (memory.RULES_CODE + 16 * states if states else 0)
    parts = size, code, memory.buffers(model, model.window), memory.working(model, model.paths)
    stream = _STREAM_CODE + memory.buffers(model, 33) + memory.working(model, states + model.paths * 3 // 4)
    return Footprint(*parts, memory.LOADER, stream * streams, detector, sum(parts), size + _RUNTIME_FLASH)
