"""The RAM that a detector takes in C on a 32-bit processor. test_minimal.py holds it to real builds."""

from dataclasses import replace
from typing import TYPE_CHECKING

from .minimal_c import Sizes, count_bytes, obstacle, sizes_of

if TYPE_CHECKING:
    from bandpath_rt.artifact import Model

MINIMAL_STACK = 400
_CHUNK = 16  # as in loop.h
_MINIMAL_HEAD = 260
_FULL_HEAD = 640  # with a copy of the model


def minimal_ram(model: "Model") -> int | None:
    """Return the static memory and the stack of a minimal library, if there can be one."""
    if obstacle(model):
        return None
    sizes = sizes_of(model)
    return (
        MINIMAL_STACK
        + _MINIMAL_HEAD
        + _front_end(model, sizes)
        + _runs(sizes, count_bytes(model), bool(sizes.ahead))
    )


def library_ram(model: "Model") -> int | None:
    """Return what `bp_detector_bytes` asks for."""
    if model.min_lag < 0:
        return None
    sizes = replace(sizes_of(model), paths=model.lag + 3)
    decider = _lagged(model) if obstacle(model) else _runs(sizes, 4, True)
    return _FULL_HEAD + 8 * sizes.axes + 20 * sizes.sections + _front_end(model, sizes) + decider


def _front_end(model: "Model", sizes: Sizes) -> int:
    size = 28 * bool(model.signal.baseline)
    if not sizes.sources:
        return size
    size += (
        60
        + 36 * sizes.channels
        + 20 * (sizes.pyramids + sizes.octaves)
        + 8 * (sizes.memories + sizes.sources)
    )
    size += 4 * sizes.axes * (min(sizes.block, _CHUNK) + 1)
    if sizes.parts:
        return size + 20 + 4 * sizes.terms + sizes.rows * (sizes.terms + 1) + 2 * (sizes.taps + sizes.units)
    if sizes.classes:
        return size + 4 * sizes.terms + (sizes.lead + 1) * (sizes.terms + 1)
    return size + 12 * sizes.terms + 8 * (sizes.lead + 1)


def _runs(sizes: Sizes, count: int, keeps_v: bool) -> int:
    path = 8 + max(2 * count, 4)
    if sizes.parts:  # each part's y is on the stack
        return sizes.classes * (4 + (path + 4) * sizes.parts) + (sizes.lag + 1) * (7 + count)
    if sizes.classes:
        return (
            16 + sizes.classes * (4 + path * sizes.paths) + (sizes.lag + 1) * (4 * sizes.classes + count + 3)
        )
    size = (path + 4 * keeps_v) * sizes.paths + (sizes.lag + 1) * (4 + 2 * count)
    return size + (44 + 4 * sizes.ahead) * bool(sizes.ahead) + (36 + 12 * sizes.hold) * bool(sizes.hold)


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
