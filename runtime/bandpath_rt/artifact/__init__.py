"""A checked artifact, as records, and the modules that read them. schema/bandpath.fbs explains the fields.

A board drops this package once it has loaded. The records have no methods, so they keep none of it alive.
"""

if False:
    from array import array
    from typing import Any, TypeAlias

    Row: TypeAlias = tuple[float, ...]


class Boxes:
    stieltjes: int
    theta: float
    kappa: float
    tube: float
    slack: float
    leak: float
    decay: float
    ellipse: "Row"  # not on a board


class Automaton:
    """The three vectors are given by their offsets in the artifact."""

    states: int
    moves: int
    owed: int
    covers: int
    max_nonzeros: int
    min_run: int  # the length of the shortest first run,
    min_gap: int  # and of the shortest gap after it


class Source:
    channels: int  # as bits
    measure: int
    floor: float
    octave: int
    sections: "list[Row]"  # five numbers for each


class Term:
    source: int
    rate: float
    span: int  # the blocks from which the rate holds, in place of a plain mean
    low: float
    high: float
    ahead: int
    weight: float


class Features:
    gains: "Row"
    sources: list[Source]
    terms: list[Term]
    warm_up: int
    rectify: int


class Classes:
    """See the schema."""

    names: tuple[str, ...]
    parts: int
    sources: "array[int]"
    rates: "array[float]"
    lows: "array[float]"
    gains: "array[float]"
    weights: "array[int]"
    biases: "array[int]"
    # With no parts
    aheads: "array[int]"
    outputs: "array[float]"
    # With parts
    taps: "array[int]"
    delays: "array[int]"
    scores: "array[int]"
    constants: "array[int]"
    lead: int
    shift: int
    entry: int
    layers: bytearray  # the weights and then the scores, each plus 128. A board keeps only these.
    # For confidences
    min_confidence: float  # negative where events have a peak instead
    outline: int
    templates: "array[int]"
    centring: "array[float]"
    longest: "array[int]"


class Signal:
    missing: int
    offset: "Row"
    scale: float
    envelope: int
    block: int
    slope: int
    level: float
    baseline: int
    recover: int
    clip: float
    sign: int
    join: int
    min_above: int
    hold_off: int
    trigger: int
    # What single precision rounds away: of each offset (or empty), and of level / |scale|.
    offset_rest: "Row"
    level_rest: float
    features: Features | None
    classes: Classes | None


class Model:
    """Large vectors stay in `data`, and are given by offset."""

    data: bytes  # a detector in Python that has read all it needs lets go of them
    size: int  # their length
    k: int
    window: int
    paths: int
    may_drop: bool  # on a host: whether a solve that has no room for a path still gives an answer
    mu: float | None
    spacing: int
    taps: "list[Row]"  # empty for a matrix
    band: int
    scale: int
    nodes: int
    diagram: list[tuple[str, int, int]]  # format, offset and stride of a node's arcs, u and v
    boxes: Boxes
    rules: Automaton | None
    min_lag: int  # the shortest that the constraint allows; -1 where there can be no stream
    lag: int  # the detector's
    decider: str  # the module of detect/ that decides for it; empty where there can be no detector
    signal: Signal
    # For the deciders "runs" and "joined" in Python: see nodes.py.
    rows: "Row"
    root: "list[Any]"
    reach_lag: int
    signs_lag: int
