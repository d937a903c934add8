"""Pictures. Matplotlib is imported only when one is drawn."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .arrays import Floats
from .files import PathLike, replacing

SIGNAL, ESTIMATE, EVENT = "#8a9199", "#1459a6", "#f2a33a"
_POINTS = 4000
_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg")


def picture_format(path: PathLike) -> str:
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in _FORMATS:
        raise ValueError(f"a picture's name must end in .png, .svg, .pdf or .jpg, and {path} does not")
    return kind


def new_figure(width: float, height: float) -> Any:
    from matplotlib.figure import Figure

    return Figure((width, height), layout="constrained")


def save(figure: Any, path: PathLike) -> None:
    kind = picture_format(path)
    with replacing(path) as file:
        figure.savefig(file, format=kind, dpi=110)


def draw_channels(axes: Any, values: Floats, span: float, names: Sequence[str | int] = ()) -> None:
    """Give each channel a lane and a scale of its own."""
    for lane, channel in enumerate(values.T):
        known = channel[np.isfinite(channel)]
        if len(known):
            shares = (channel - known.min()) / (np.ptp(known) or 1)
            axes.plot(*thinned(0.9 * shares - 0.45 - lane, span), linewidth=0.5)
    lanes = range(values.shape[1])
    titles = [str(name) for name in names] or [str(lane + 1) for lane in lanes]
    axes.set_yticks([-lane for lane in lanes], titles, fontsize=8, parse_math=False)
    axes.set_ylabel("raw")


def thinned(values: Floats, span: float) -> tuple[Floats, Floats]:
    """Keep the least and the greatest of each stretch that is narrower than a pixel."""
    count = len(values)
    if count <= 2 * _POINTS:
        return (np.arange(count) + 0.5) * span / count, values
    starts = np.arange(_POINTS) * count // _POINTS
    extremes = np.column_stack([np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)])
    return np.repeat(starts, 2) * span / count, extremes.ravel()
