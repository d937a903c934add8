"""Chooses the sweep's special cases, so that a board imports only its own. It then drops this module."""

import gc

from ..base import ON_BOARD, const

if False:
    from ..artifact import Model
    from .rows import Band, Coast

_ROOM_TO_COAST = const(20_000)  # the free bytes that a board must have


def band_for(k: int) -> "Band":
    if k == 1:
        from . import band1

        return band1
    if k == 2:
        from . import band2

        return band2
    if k == 3:
        from . import band3

        return band3
    from . import band

    return band


def coast_for(model: "Model") -> "Coast | None":
    """Return the quicker way through easy layers, if there is one and a board has room for it."""
    if model.k > 2 or model.rules or not model.boxes.stieltjes:
        return None
    if ON_BOARD and gc.mem_free() < _ROOM_TO_COAST:  # type: ignore[attr-defined]
        return None
    from .coast import coast

    return coast
