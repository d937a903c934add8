"""The flash that an artifact takes with its runtime, in each way of putting it on a board.

The sizes of code are measured, and test_minimal.py holds the totals to real files and links.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from bandpath_rt.artifact.parts import parts_of

from .minimal_c import obstacle, sizes_of

if TYPE_CHECKING:
    from bandpath_rt.artifact import Model

BLOCK = (
    4096  # littlefs's usual one. A file takes at least one. A folder takes two, which statvfs counts twice.
)
_POINTERS = 8  # that each later block of a file begins with, on average
_BUNDLE_BLOCKS = 87
_DETECTOR_BUNDLE_BLOCKS = 75
_MINIMAL_BLOCKS = 9  # its folder, and every file but the loop
_LOOP = 4130  # bytes of .mpy, and below those that each part adds
_LOOP_PARTS = {
    "detect.runs": 2160,
    "detect.joined": 1740,
    "detect.chains": 1900,
    "detect.lagged": 5500,
    "detect.reach": 340,
    "detect.signs": 500,
    "sweep.rules": 570,
    "signal.buffers": 1120,
    "signal.drift": 560,
    "signal.envelopes": 570,
    "signal.samples": 460,
    "signal.features": 1230,
    "signal.classes": 1460,
    "signal.network": 1900,
    "signal.meter": 1080,
    "signal.octaves": 990,
}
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
    parts = set(parts_of(model))
    loop = _LOOP + sum(_LOOP_PARTS.get(part, 0) for part in parts)
    for_the_sweep = 2 * ("detect.lagged" in parts)  # a file for its bandwidth, and longer checks
    minimal = None if obstacle(model) else _minimal_c(model)
    return Flash(
        bundle=bundle,
        minimal_bundle=BLOCK * (_MINIMAL_BLOCKS + blocks_of(loop) + for_the_sweep + blocks_of(size)),
        library=_LIBRARY + size,
        minimal_library=minimal,
        library_m0=_LIBRARY + size + _LIBRARY_SOFT_FLOATS,
        minimal_library_m0=minimal and minimal + _MINIMAL_SOFT_FLOATS,
    )


def _minimal_c(model: "Model") -> int:
    signal, sizes = model.signal, sizes_of(model)
    code = (
        (2530, True),
        (260, signal.envelope),
        (360, signal.baseline),
        (520, sizes.ahead),
        (650, signal.sign),
        (500, sizes.sources),
        (400, sizes.sources > 1),
        (560, sizes.meters),
        (680, sizes.pyramids),
        (150, sizes.logs),
        (170, sizes.sections),
    )
    tables = 14 * model.nodes + 9 * sizes.sources + 20 * sizes.sections + 17 * sizes.terms
    if signal.classes:
        outputs = sizes.classes * max(sizes.parts, 1)
        tables += len(signal.classes.weights) + 4 * (sizes.units + outputs) + 2 * sizes.taps
        tables += outputs * sizes.units * (1 if sizes.parts else 4)
    return tables + sum(size for size, is_used in code if is_used)
