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
    raw: Floats | None = None,
    sweep: Sequence[tuple[float, "list[Event]"]] = (),
) -> None:
    """Draw signal, estimate and events; the raw signal above, and the events for each mu below.

    step is the seconds from one sample of y to the next.
    """
    heights = [1] * (raw is not None) + [2] + [1.4] * bool(sweep)
    figure = new_figure(11, 0.8 + 1.4 * sum(heights))
    panels = list(figure.subplots(len(heights), 1, sharex=True, squeeze=False, height_ratios=heights)[:, 0])
    span = len(found.y) * (step or 1)
    panels[0].set_title(title, loc="left", parse_math=False)
    panels[-1].set(xlabel="seconds" if step else "sample, after preprocessing", xlim=(0, span))
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)

    def bars(events: "list[Event]") -> list[tuple[float, float]]:
        return [
            (start * (step or 1), max((end - start) * (step or 1), span / 1200)) for start, end, _ in events
        ]

    if raw is not None:
        for axis in raw.T:
            panels[0].plot(*thinned(axis, span), linewidth=0.5)
        panels.pop(0).set_ylabel("raw")
    axes = panels[0]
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
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower left", ncols=4, frameon=False)
    if sweep:
        for row, (mu, events) in enumerate(sweep):
            colour = ESTIMATE if mu == found.mu else EVENT
            panels[1].broken_barh(bars(events), (row - 0.4, 0.8), color=colour, linewidth=0)
        panels[1].set_yticks(range(len(sweep)), [f"{mu:.3g}" for mu, _ in sweep], fontsize=8)
        panels[1].set(ylabel="events at mu", ylim=(-0.6, len(sweep) - 0.4))
    save(figure, path)


def thinned(values: Floats, span: float) -> tuple[Floats, Floats]:
    """Keep the least and the greatest of each stretch that is narrower than a pixel."""
    count = len(values)
    if count <= 2 * _POINTS:
        return (np.arange(count) + 0.5) * span / count, values
    starts = np.arange(_POINTS) * count // _POINTS
    extremes = np.column_stack([np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)])
    return np.repeat(starts, 2) * span / count, extremes.ravel()
