"""The picture of `solve` and `demo`."""

import numpy as np

from ...common.files import PathLike
from ...common.plots import ESTIMATE, EVENT, SIGNAL, new_figure, save, thinned
from .detection import Detection, Event


def plot_detection(path: PathLike, found: Detection, title: str, step: float | None = None) -> None:
    """Draw signal, estimate and events. step is the seconds from one sample of y to the next."""
    figure = new_figure(11, 3.6)
    axes = figure.subplots()
    span = len(found.y) * (step or 1)
    axes.set_title(title, loc="left", parse_math=False)
    axes.set(xlabel="seconds" if step else "sample, after preprocessing", xlim=(0, span))
    axes.spines[["top", "right"]].set_visible(False)

    def bars(events: list[Event]) -> list[tuple[float, float]]:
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
