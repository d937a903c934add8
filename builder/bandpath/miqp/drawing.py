"""Draws a small diagram."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..common.errors import TooLarge
from ..common.files import PathLike
from ..common.plots import ESTIMATE, SIGNAL, new_figure, save


def draw_diagram(counts: list[int], layers: Sequence[Any], path: PathLike) -> None:
    """Each layer has the arrays tails, heads and z."""
    if sum(counts) > 600:
        raise TooLarge(f"a drawing holds up to 600 nodes, and this diagram has {sum(counts):,}")
    figure = new_figure(min(3 + 0.55 * max(counts), 20), 0.8 + 0.8 * len(layers))
    axes = figure.subplots()
    places = [np.arange(count) - (count - 1) / 2 for count in counts]
    for i, layer in enumerate(layers):
        for tail, head, z in zip(layer.tails, layer.heads, layer.z, strict=True):
            style = {"color": ESTIMATE if z else SIGNAL, "linestyle": "-" if z else "--"}
            axes.plot([places[i][tail], places[i + 1][head]], [i, i + 1], linewidth=1, **style)
    for i, across in enumerate(places):
        axes.scatter(across, np.full(len(across), i), 70, "white", edgecolors="black", zorder=3)
    axes.set_yticks(np.arange(len(layers)) + 0.5, [f"z[{i}]" for i in range(len(layers))])
    axes.set(xticks=[], frame_on=False, title="dashed: z = 0, solid: z = 1")
    axes.invert_yaxis()
    save(figure, path)
