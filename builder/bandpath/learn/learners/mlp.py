"""Classes: an MLP scores each part of each class. docs/classes.md has the recipe."""

from dataclasses import replace
from itertools import islice

import numpy as np

from ...artifact.spec.limits import MAX_LOOK, MAX_OUTLINE, MAX_TAP
from ...common.units import is_sound
from ..dataset import Dataset
from ..features.table import View, network_grid
from ..models.classifier import Shape, allows, network_for
from ..models.templates import longest_events, with_second_look
from ..proposal import Proposal, Request
from ..thresholds import STRICTER, network_levels

_PARTS = 3
_OUTLINE_BYTES = 920  # of RAM, for the second look
_ENTRIES = (1, 0.5, 0.25, 2)  # log-odds, for each block of a shortish event
# Blocks in a shortish event, features and units. The search weighs the first two that a budget allows.
_SIZES = ((12, 32, 16), (7, 40, 20), (7, 24, 12), (5, 16, 12), (4, 10, 8), (3, 6, 6), (2, 4, 4))


def propose(dataset: Dataset, request: Request) -> list[Proposal]:
    shapes = [_shape(dataset, request, *size) for size in _SIZES]
    # On clips, which were seen many times over, every network scores well, so a search could not choose.
    # And beside the filters of sound, a network costs next to nothing.
    takes_largest = is_sound(dataset.rate) or dataset.is_made_up
    if dataset.is_made_up:
        shapes = [
            _for_clips(each, dataset, request, has_look) for has_look in (True, False) for each in shapes
        ]
    fitting = (each for each in shapes if allows(each, dataset, request))
    allowed = list(islice(fitting, 1 if takes_largest else 2)) or shapes[-1:]
    if takes_largest:
        larger = replace(allowed[0], features=96 if is_sound(dataset.rate) else 64, units=32)
        allowed = [larger if allows(larger, dataset, request) else allowed[0]]
    return [(_from_clips if dataset.is_made_up else _proposal)(shape, dataset, request) for shape in allowed]


def _for_clips(shape: Shape, dataset: Dataset, request: Request, has_look: bool) -> Shape:
    """The slowest average would learn what came before an event, and that may be anything."""
    block = shape.grid.block
    length = dataset.event_length(0.35) / block
    slowest = max(smooth for smooth, _ in shape.grid.views)
    grid = replace(shape.grid, views=[view for view in shape.grid.views if view[0] < slowest], rows=150_000)
    decoder = {
        "entry": float(round(length)),
        "join": min(round(length / 4), request.budget.blocks(block) // 6),
        "lag": min(shape.decoder["lag"], max(round(2 * length), 12)),
    }
    sources = [
        replace(filter, channels=group)
        for filter in grid.filters
        for group in grid.groups
        if filter.measure != "change"
    ]
    longest = max(longest_events(dataset, block))
    room = min(_OUTLINE_BYTES // (longest + decoder["join"] + decoder["lag"] + 2), MAX_OUTLINE, len(sources))
    count = min(room, shape.features // 2) if has_look and longest <= MAX_LOOK else 0
    outline = [sources[place * len(sources) // count] for place in range(count)]
    return replace(shape, grid=grid, decoder=decoder, outline=outline, effort=4)


def _from_clips(shape: Shape, dataset: Dataset, request: Request) -> Proposal:
    network = network_for(shape, dataset, request)
    decoder = {key: value for key, value in request.pinned.items() if key in ("entry", "join", "rate")}
    levels = [{"level": level} for level in (0.0, *STRICTER)]
    return Proposal(with_second_look(network | decoder, dataset), levels, is_settled=True)


def _proposal(shape: Shape, dataset: Dataset, request: Request) -> Proposal:
    length = round(dataset.event_length(0.35) / shape.grid.block)
    choices = {"entry": [float(share * length) for share in _ENTRIES]}
    return Proposal(network_for(shape, dataset, request), network_levels(request), choices)


def _shape(dataset: Dataset, request: Request, blocks: int, features: int, units: int) -> Shape:
    samples = dataset.event_length(0.35)
    block = request.block or min(max(1, round(samples / blocks)), request.budget.longest_block(12))
    length = samples / block
    parts = request.pinned.get("parts", int(np.clip(length / 1.5, 1, _PARTS)))
    allowed = request.budget.blocks(block)
    views = _views(length, min(allowed // 3, MAX_TAP))
    decoder = {"lag": max(min(int(np.clip(3 * length, 12, 120)), allowed // 2), parts)}
    return Shape(network_grid(dataset, block, samples, views), parts, features, units, decoder)


def _views(length: float, most_ahead: int) -> list[View]:
    """Taps across an event, then the block itself, and longer averages."""
    quarter = max(round(length / 4), 1)
    views = [(max(round(length / 6), 1), step * quarter) for step in range(-3, 4)]
    views += [(1, 0), (1, 1), (4 * quarter, 0), (4 * quarter, 2 * quarter), (32 * quarter, 0)]
    return sorted(
        {(float(min(smooth, 10**6)), max(min(ahead, most_ahead), -MAX_TAP)) for smooth, ahead in views}
    )
