"""The RAM that a detector takes in C on a 32-bit processor. test_minimal.py holds it to real builds."""

from dataclasses import replace
from typing import TYPE_CHECKING

from .minimal_c import Sizes, obstacle, sizes_of
from .stages import stages_of

if TYPE_CHECKING:
    from bandpath_rt.artifact import Model

MINIMAL_STACK = 400
_MINIMAL_HEAD = 260
_FULL_HEAD = 640  # with a copy of the model


def minimal_ram(model: "Model") -> int | None:
    """Return the static memory and the stack of a minimal library, if there can be one."""
    if obstacle(model):
        return None
    return MINIMAL_STACK + _MINIMAL_HEAD + _of_stages(model, sizes_of(model))


def library_ram(model: "Model") -> int | None:
    """Return what `bp_detector_bytes` asks for."""
    if model.min_lag < 0:
        return None
    sizes = replace(sizes_of(model), paths=model.lag + 3, count_bytes=4, keeps_sizes=True)
    copies = 8 * sizes.axes + 20 * sizes.sections  # of the artifact's numbers, aligned
    return _FULL_HEAD + copies + _of_stages(model, sizes) + (_lagged(model) if obstacle(model) else 0)


def _of_stages(model: "Model", sizes: Sizes) -> int:
    return sum(stage.c_ram(sizes) for stage in stages_of(model))


def _lagged(model: "Model") -> int:
    k, held = model.k, model.lag + 1
    paths = model.paths + (model.rules.states if model.rules else 0)
    path = 28 + 12 * k + 2 * k * (k + 1) + 4 * ((held - max(k, held // 4) + 31) // 32)
    chunks = paths * min(held // 32 + 1, 64) + 4 * (held // 32 + 1)
    return (
        560
        + 12 * (k + 1) ** 2
        + (4 * paths + 2) * path
        + 24 * paths
        + 8 * chunks
        + held * (31 + 4 * max(k, 2))
    )
