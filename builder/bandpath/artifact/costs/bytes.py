"""The RAM and flash that an artifact takes with its runtime, on a 32-bit processor."""

from dataclasses import dataclass, replace

from bandpath_rt import memory
from bandpath_rt.artifact import Model

from ..spec.settings import Spec, Target
from .sizes import Sizes, obstacle, sizes_of
from .stages import stages_of

# littlefs's usual block. A file takes at least one. A folder takes two, which statvfs counts twice.
BLOCK = 4096
_POINTERS = 8  # bytes that each later block of a file begins with, on average
# The runtime's files: the sum of their sizes, and the blocks that they take.
_WHOLE_BUNDLE = 64_000, 87
_DETECTOR_BUNDLE = 54_500, 78
_MINIMAL_BLOCKS = 9  # its folder, and every file but the loop
_STREAM_CODE = 13_000

_LIBRARY = 36_600
_LIBRARY_SOFT_FLOATS = 9_900
_MINIMAL_SOFT_FLOATS = 4_300
MINIMAL_STACK = 400  # the most that was measured is 440, with classes
_MINIMAL_STATE = 268  # what every detector has, whatever its stages
_LIBRARY_STATE = 640  # the same, with a copy of the model


@dataclass(frozen=True)
class Heap:
    """Bytes on MicroPython, with the runtime as .mpy files. What is frozen stays in flash instead."""

    artifact: int
    code: int
    buffers: int
    working: int  # held only during a solve, at the most paths
    stream: int  # a solver's stream with its events, on top of those four
    detector: int  # a detector alone, with its own artifact and code; 0 where there can be none

    @property
    def windows(self) -> int:
        return self.artifact + self.code + self.buffers + self.working


@dataclass(frozen=True)
class Flash:
    """Bytes, or None where that way cannot serve. C is linked with its libraries, for a Cortex-M4F."""

    bundle: int
    minimal_bundle: int | None = None
    library: int | None = None
    minimal_library: int | None = None
    library_m0: int | None = None  # the last two again, for a Cortex-M0+
    minimal_library_m0: int | None = None


def target_of(model: Model, spec: Spec) -> Target:
    """With no target stated, a detector's budget that MicroPython cannot keep is one for C."""
    if spec.target:
        return spec.target
    is_too_small = spec.detector_only and spec.max_ram and memory.detector(model) > spec.max_ram
    return "c" if is_too_small and not obstacle(model) else "micropython"


def ram_on(target: Target, model: Model, detector_only: bool) -> int:
    """Return what `max_ram` limits."""
    if target == "c":
        return minimal_ram(model) or library_ram(model) or _solver_in_c(model, model.window, model.paths, 1)
    return memory.detector(model) if detector_only else heap_of(model).windows


def flash_on(target: Target, model: Model, detector_only: bool) -> int:
    """Return what `max_flash` limits: for MicroPython the sum of the files' sizes, and not their blocks."""
    if target == "c":
        return flash_of(model, detector_only).minimal_library or _LIBRARY + len(model.data)
    return len(model.data) + (_DETECTOR_BUNDLE if detector_only else _WHOLE_BUNDLE)[0]


def heap_of(model: Model) -> Heap:
    states = _states(model)
    stream = memory.buffers(model, model.lag + 1) + memory.working(model, states + model.paths * 3 // 4)
    return Heap(
        artifact=len(model.data),
        code=memory.CODE + (memory.RULES_CODE + 16 * states if states else 0),
        buffers=memory.buffers(model, model.window),
        working=memory.working(model, model.paths),
        stream=_STREAM_CODE + stream if model.decider else 0,
        detector=memory.detector(model) if model.decider else 0,
    )


def blocks_of(size: int, block: int = BLOCK) -> int:
    return 1 + -(-max(size - block, 0) // (block - _POINTERS))


def flash_of(model: Model, detector_only: bool) -> Flash:
    size = len(model.data)
    bundle = BLOCK * (blocks_of(size) + (_DETECTOR_BUNDLE if detector_only else _WHOLE_BUNDLE)[1])
    if not model.decider:
        return Flash(bundle)
    stages = stages_of(model)
    loop = blocks_of(sum(stage.bytecode for stage in stages))
    if model.decider == "lagged":
        loop += 1  # the file for its bandwidth
    minimal = None if obstacle(model) else sum(stage.c_flash(sizes_of(model)) for stage in stages)
    return Flash(
        bundle=bundle,
        minimal_bundle=BLOCK * (_MINIMAL_BLOCKS + loop + blocks_of(size)),
        library=_LIBRARY + size,
        minimal_library=minimal,
        library_m0=_LIBRARY + size + _LIBRARY_SOFT_FLOATS,
        minimal_library_m0=minimal and minimal + _MINIMAL_SOFT_FLOATS,
    )


def minimal_ram(model: Model) -> int | None:
    """Return the static memory and the stack of a minimal library, if there can be one."""
    return None if obstacle(model) else MINIMAL_STACK + _MINIMAL_STATE + _of_stages(model, sizes_of(model))


def library_ram(model: Model) -> int | None:
    """Return what `bp_detector_bytes` asks for."""
    if not model.decider:
        return None
    sizes = replace(sizes_of(model), paths=model.lag + 3, count_bytes=4, keeps_sizes=True)
    size = _LIBRARY_STATE + 8 * sizes.axes + 20 * sizes.sections + _of_stages(model, sizes)
    if model.decider == "lagged":
        held = model.lag + 1
        words = (held - max(model.k, held // 4) + 31) // 32
        size += _solver_in_c(model, held, model.paths + _states(model), words) + 22 * held
        size += (model.paths + _states(model)) * _path_in_c(model.k, words)  # a copy of the paths
    return size


def _states(model: Model) -> int:
    return model.rules.states if model.rules else 0


def _of_stages(model: Model, sizes: Sizes) -> int:
    return sum(stage.c_ram(sizes) for stage in stages_of(model))


def _path_in_c(k: int, words: int) -> int:
    return 28 + 12 * k + 2 * k * (k + 1) + 4 * words


def _solver_in_c(model: Model, window: int, paths: int, words: int) -> int:
    """Follows `bp_lay_out`. A path holds so many words of its latest decisions."""
    k = model.k
    path = _path_in_c(k, words)
    chunks = paths * min(window // 32 + 1, 64) + 4 * (window // 32 + 1)
    rows = 12 * (k + 1) ** 2 if model.taps else 4 * (k + 1) * window
    return 560 + rows + (4 * paths + 2) * path + 24 * paths + 8 * chunks + window * (9 + 4 * max(k, 2))
