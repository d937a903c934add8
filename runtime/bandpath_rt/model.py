"""A checked artifact, as records. schema/bandpath.fbs explains the fields. Only type checkers read this."""

from typing import TypeAlias

Row: TypeAlias = tuple[float, ...]
# The channels as bits, the measure, the floor, and five numbers for each section of the filter.
Source: TypeAlias = tuple[int, int, float, list[Row]]
# The source's place, the average's rate, the two limits, the blocks ahead, and the weight.
Term: TypeAlias = tuple[int, float, float, float, int, float]
# The gains, the sources, the terms, the blocks of warm-up, and whether y is rectified.
Features: TypeAlias = tuple[Row, list[Source], list[Term], int, int]


class Boxes:
    stieltjes: int
    theta: float
    kappa: float
    tube: float
    slack: float
    leak: float
    decay: float
    ellipse: Row  # not on a board


class Automaton:
    """The three vectors are given by their offsets in the artifact."""

    states: int
    moves: int
    owed: int
    covers: int
    max_nonzeros: int
    min_lag: int


class Signal:
    missing: int
    offset: tuple[float, ...]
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
    # What single precision rounds away: of each offset (or empty), and of level / |scale|.
    offset_rest: tuple[float, ...]
    level_rest: float
    features: Features | None


class Model:
    """Large vectors stay in `data`, and are given by offset."""

    data: bytes
    k: int
    window: int
    paths: int
    mu: float | None
    spacing: int
    taps: list[Row]  # empty for a matrix
    band: int
    scale: int
    nodes: int
    diagram: tuple[tuple[str, int, int], ...]  # format, offset and stride of a node's arcs, u and v
    boxes: Boxes
    rules: Automaton | None
    min_lag: int  # the shortest that the constraint allows; -1 where there can be no stream
    lag: int  # the detector's
    signal: Signal
