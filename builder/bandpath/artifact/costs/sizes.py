"""An artifact as minimal C: whether it can be that, and the sizes of its state."""

from collections import defaultdict
from dataclasses import dataclass

from bandpath_rt.artifact import Model
from bandpath_rt.artifact.nodes import fading

_RMS, _LOG, _CHANGE = 2, 3, 8  # of the schema's measures; the first two leave out its bit for a difference
_SPARE_PATHS = 2


@dataclass(frozen=True)
class Sizes:
    """The numbers that the core asks for with FIXED and USES."""

    axes: int
    block: int
    classes: int
    parts: int
    taps: int
    rows: int
    units: int
    outline: int
    outline_rows: int
    lag: int
    paths: int
    shortest: int
    join: int
    ahead: int
    hold: int
    sources: int
    terms: int
    lead: int
    channels: int
    meters: int
    sections: int
    memories: int
    pyramids: int
    octaves: int
    logs: int
    roots: int
    # These only tell what the stages cost.
    nodes: int
    baselines: int
    count_bytes: int
    keeps_sizes: bool  # whether each path keeps the size of its last x


def obstacle(model: Model) -> str | None:
    """Say why there can be no minimal C, or return None."""
    if not model.decider:
        return "it allows no detector"
    if model.decider == "lagged":
        return "only a filter with k = 1, and no constraint but min_run, does without the general solver"
    return None


def sizes_of(model: Model) -> Sizes:
    signal, features, classes = model.signal, model.signal.features, model.signal.classes
    sources = features.sources if features else []
    chained = classes if classes and classes.parts else None
    aheads = [term.ahead for term in features.terms] if features else []
    if classes:
        aheads = [classes.lead] * len(classes.sources) if chained else list(classes.aheads)
    meters = [source for source in sources if source.measure != _CHANGE]
    octaves = defaultdict(list)  # of each axis
    for source in sources:
        for axis in range(len(signal.offset)):
            if source.measure == _CHANGE and source.channels >> axis & 1:
                octaves[axis].append(source.octave)
    states = model.rules.states if model.rules else 0
    return Sizes(
        axes=len(signal.offset),
        block=signal.block,
        classes=len(classes.names) if classes else 0,
        parts=chained.parts if chained else 0,
        taps=len(chained.taps) if chained else 0,
        rows=max(chained.lead, *chained.delays) + 1 if chained else 0,
        units=len(classes.biases) if classes else 0,
        outline=classes.outline if classes else 0,
        outline_rows=max(classes.longest) + signal.join + model.lag + 2 if classes and classes.outline else 1,
        lag=model.lag,
        # Runs that are too short to end are all kept. Once the filter has forgotten their starts, others
        # are pruned.
        paths=min(max(states, model.nodes, fading(model, 1e-5)) + _SPARE_PATHS, model.lag + 3),
        shortest=model.rules.min_run if model.rules and model.decider == "runs" else 1,
        join=signal.join,
        ahead=0 if 0 < signal.clip <= 8 else fading(model, 0.2 / 32) + 1,
        hold=fading(model, 1e-5) if signal.sign else 0,
        sources=len(sources),
        terms=len(aheads),
        lead=max(aheads, default=0),
        channels=sum(source.channels.bit_count() for source in sources),
        meters=len(meters),
        sections=sum(len(source.sections) for source in sources),
        memories=sum(len(source.sections) * source.channels.bit_count() for source in sources),
        pyramids=len(octaves),
        octaves=sum(max(each) - min(each) + 1 for each in octaves.values()),
        logs=sum(source.measure == _CHANGE or source.measure & _LOG == _LOG for source in sources),
        roots=sum(source.measure & _LOG == _RMS for source in meters),
        nodes=model.nodes,
        baselines=bool(signal.baseline),
        count_bytes=_count_bytes(model),
        keeps_sizes=not 0 < signal.clip <= 8,
    )


def _count_bytes(model: Model) -> int:
    """Return the size of the integer that holds any place within the lag, and any node."""
    largest = max(2 * model.lag + (model.rules.states if model.rules else 0) + 3, model.nodes)
    return 1 if largest < 2**7 else 2 if largest < 2**15 else 4
