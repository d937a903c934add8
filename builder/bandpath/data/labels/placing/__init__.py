"""Turns the starts and ends of labels into rows of a recording. Often there are several ways to read them."""

import numpy as np

from ....common.arrays import Floats
from ...recording import Recording, cells
from . import numbered, written
from .edges import Edges, Way, edges_of

__all__ = ["OVERHANG", "edges_of", "rows_of"]
OVERHANG = 0.1  # of a recording's length: labels that reach further out are in another unit, or for another


def rows_of(edges: Edges, recording: Recording, notes: list[str]) -> Floats:
    """Take the first way in which most labels fit, and note any other. Rows may lie outside the recording."""
    reader = written if any(map(cells.is_time, edges.starts)) else numbered
    ways: list[Way] = list(reader.ways(edges, recording))
    count = len(recording.values)
    fitting = [
        way for way in ways if (np.abs(way.rows - count / 2) <= (0.5 + OVERHANG) * count + 1).mean() > 0.75
    ]
    taken, *others = fitting or ways[:1]
    rivals = [way for way in others if way.rows.min() >= 0 and way.rows.max() <= count + 1]
    rivals = [way for way in rivals if np.abs(way.rows - taken.rows).max() > 1]
    if refusal := "".join(way.as_refusal for way in rivals):
        raise ValueError(refusal)
    notes += filter(None, [taken.note, *(way.as_rival for way in rivals)])
    return taken.rows
