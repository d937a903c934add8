"""Reads the diagram where k = 1. It is a chain, with a node for each length of a run.

A node is a list of gain^2, V, and the head of its arc 1. To save a product a step, gain^2 and V are both
multiplied by the unit, which is the size of Q beside its diagonal, or 1 where that is 0.
"""

from struct import unpack_from

from ..base import ArtifactError

if False:
    from typing import Any

    from . import Model, Row


def add_nodes(model: "Model") -> None:
    """Give the model all that the Python kernel needs of the diagram, so that a board can free its bytes."""
    model.rows = _band_of(model)
    model.root = _chain_of(model)
    model.reach_lag = fading(model, 0.2 / 32) + 1
    model.signs_lag = fading(model, 1e-5)


def _band_of(model: "Model") -> "Row":
    """Return Q: the first entry of its diagonal, the others, those beside it, and what the last lacks."""
    (_, anchor), (before, after) = model.taps
    tie = before * before if abs(before) > 1e-6 else 0  # so little smoothing is none
    return 1 + anchor * anchor + tie, 1 + after * after + tie, before * after if tie else 0, tie


def _chain_of(model: "Model") -> "list[Any]":
    """Return the node of a path that is off."""
    _, diagonal, link, _ = model.rows
    unit = abs(link) or 1.0
    index = _read(model, 0, 0)[0]
    seen = []
    rested: list[Any] = []
    node = rested
    while index not in seen:
        seen.append(index)
        weight = unit * _read(model, 1, index)[0] ** 2
        if model.decider == "runs" and not link * link * weight / unit < diagonal:  # it divides by the rest
            raise ArtifactError("the artifact is invalid: its numbers do not fit together")
        V = unit * _read(model, 2, index)[0]
        index = _read(model, 0, index)[1]
        head = node if index in seen else []
        node += weight, V, head
        node = head
    return rested


def fading(model: "Model", size: float) -> int:
    """Return after how many samples the pull of a sample has fallen to this share."""
    count = 0
    pull = model.boxes.leak
    while pull > size and count < 4096:
        count += 1
        pull *= model.boxes.decay
    return count


def _read(model: "Model", part: int, index: int) -> "tuple[Any, ...]":
    """Return a node's arcs, u or v."""
    format, start, stride = model.diagram[part]
    return unpack_from(format, model.data, start + index * stride)
