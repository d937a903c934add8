"""Sets up what runs.py sweeps with. For k = 1 the diagram is a chain: a node for each length of a run."""

from struct import unpack_from

from ..base import MAX_SAMPLE, borrow

if False:
    from typing import Any

    from ..interface import Sink
    from ..model import Model


def make(model: "Model", mu: float, take: "Sink", doubts: list[int]) -> "tuple[Any, ...]":
    """Return Q, the unit, an off path's node, the clip, the box, the stages around it and their delay.

    Q is given by the first entry of its diagonal, the others, those beside it, and what the last lacks.
    """
    (_, anchor), (before, after) = model.taps
    tie = before * before if abs(before) > 1e-6 else 0  # so little smoothing is none
    rows = 1 + anchor * anchor + tie, 1 + after * after + tie, before * after if tie else 0, tie
    unit = abs(rows[2]) or 1
    limit = min(model.signal.clip * mu**0.5 or MAX_SAMPLE, MAX_SAMPLE)
    boxes, delayed, end_signs, ahead, hold = [limit], None, None, 0, 0
    if not 0 < model.signal.clip <= 8:  # a wider clip is a poor box
        ahead = _fading(model, 0.2 / 32) + 1
        delayed = borrow("pure.reach", "make", ahead, mu, limit, boxes, doubts)
    if model.signal.sign:
        hold = _fading(model, 1e-5)
        take, end_signs = borrow("pure.signs", "make", hold, mu, limit, rows, model.signal.sign, take, doubts)

    def read(part: int, index: int) -> "Any":
        format, start, stride = model.diagram[part]
        return unpack_from(format, model.data, start + index * stride)

    index, seen = read(0, 0)[0], []
    node: list[Any] = [0, 0, None]
    rested = node
    while index not in seen:
        seen.append(index)
        node[:2] = unit * read(1, index)[0] ** 2, unit * read(2, index)[0]
        if not rows[2] * rows[2] * node[0] / unit < rows[1]:
            raise borrow("checks", "failure", None, False)
        index = read(0, index)[1]
        node[2] = node if index in seen else [0, 0, None]
        node = node[2]
    return rows, unit, rested, limit, boxes, delayed, take, end_signs, ahead + hold


def _fading(model: "Model", size: float) -> int:
    """Return after how many samples the pull of a sample has fallen to this share."""
    count, pull = 0, model.boxes.leak
    while pull > size and count < 4096:
        count, pull = count + 1, pull * model.boxes.decay
    return count
