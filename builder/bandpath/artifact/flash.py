"""The flash that an artifact takes with its runtime, in each way of putting it on a board.

The sizes of code are measured, and test_minimal.py holds the totals to real files and links.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .minimal_c import obstacle, sizes_of
from .stages import stages_of

if TYPE_CHECKING:
    from bandpath_rt.artifact import Model

# littlefs's usual block. A file takes at least one. A folder takes two, which statvfs counts twice.
BLOCK = 4096
_POINTERS = 8  # that each later block of a file begins with, on average
_BUNDLE_BLOCKS = 87
_DETECTOR_BUNDLE_BLOCKS = 75
_MINIMAL_BLOCKS = 9  # its folder, and every file but the loop
_LIBRARY = 33_900
_LIBRARY_SOFT_FLOATS = 9_900
_MINIMAL_SOFT_FLOATS = 4_300


@dataclass(frozen=True)
class Flash:
    """Bytes, or None where that way cannot serve. C is linked with its libraries, for a Cortex-M4F."""

    bundle: int
    minimal_bundle: int | None
    library: int | None
    minimal_library: int | None
    library_m0: int | None  # the last two again, for a Cortex-M0+
    minimal_library_m0: int | None


def blocks_of(size: int, block: int = BLOCK) -> int:
    return 1 + -(-max(size - block, 0) // (block - _POINTERS))


def flash_of(model: "Model", detector_only: bool) -> Flash:
    size = len(model.data)
    bundle = BLOCK * (blocks_of(size) + (_DETECTOR_BUNDLE_BLOCKS if detector_only else _BUNDLE_BLOCKS))
    if model.min_lag < 0:
        return Flash(bundle, None, None, None, None, None)
    stages = stages_of(model)
    loop = sum(stage.bytecode for stage in stages)
    for_the_sweep = bool(obstacle(model))  # a file for its bandwidth
    minimal = None if obstacle(model) else sum(stage.c_flash(sizes_of(model)) for stage in stages)
    return Flash(
        bundle=bundle,
        minimal_bundle=BLOCK * (_MINIMAL_BLOCKS + blocks_of(loop) + for_the_sweep + blocks_of(size)),
        library=_LIBRARY + size,
        minimal_library=minimal,
        library_m0=_LIBRARY + size + _LIBRARY_SOFT_FLOATS,
        minimal_library_m0=minimal and minimal + _MINIMAL_SOFT_FLOATS,
    )
