"""Pictures. Matplotlib is imported only when one is drawn."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from .files import PathLike, replacing
from .problem.banded import Floats

if TYPE_CHECKING:
    from .detection import Detection, Event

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


def plot_detection(
    path: PathLike,
    found: "Detection",
    title: str,
    step: float | None = None,
) -> None:
    """Draw signal, estimate and events. step is the seconds from one sample of y to the next."""
    figure = new_figure(11, 3.6)
    axes = figure.subplots()
    span = len(found.y) * (step or 1)
    axes.set_title(title, loc="left", parse_math=False)
    axes.set(xlabel="seconds" if step else "sample, after preprocessing", xlim=(0, span))
    axes.spines[["top", "right"]].set_visible(False)

    def bars(events: "list[Event]") -> list[tuple[float, float]]:
        return [
            (start * (step or 1), max((end - start) * (step or 1), span / 1200)) for start, end, *_ in events
        ]

    axes.plot(*thinned(found.y, span), color=SIGNAL, linewidth=0.7, label="signal y")
    axes.plot(*thinned(found.x, span), color=ESTIMATE, linewidth=1.3, label="estimate x")
    if 0 < found.clip < np.abs(found.y).max():
        axes.axhline(found.clip, color=SIGNAL, linestyle=":", linewidth=1, label="clip (log scale beyond)")
        axes.set_yscale("symlog", linthresh=found.clip, linscale=1.5)
        axes.set_yticks(
            [0, found.clip, found.y.max()], [f"{tick:.3g}" for tick in (0, found.clip, found.y.max())]
        )
    shading = {"color": EVENT, "alpha": 0.3, "linewidth": 0, "transform": axes.get_xaxis_transform()}
    axes.broken_barh(bars(found.events), (0, 1), label=f"events ({len(found.events)})", **shading)
    for start, end, _, name in found.events[:200] if found.classes else ():
        middle = (start + end) / 2 * (step or 1)
        axes.text(
            middle, 1, name, transform=shading["transform"], ha="center", va="top", size=7, parse_math=False
        )
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower left", ncols=4, frameon=False)
    save(figure, path)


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
