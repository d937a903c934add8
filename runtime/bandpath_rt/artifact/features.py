"""Reads and checks the Features table."""

from . import Features, Source, Term

if False:
    from .table import Table

_HUGE = 1e30


def parse_features(table: "Table", axes: int) -> Features:
    features = Features()
    features.gains = table.vector(0, "f", axes, -_HUGE, _HUGE)
    features.sources = _sources(table, axes)
    features.terms = _terms(table, len(features.sources))
    features.warm_up = table.value(12, "I", 0, 1_000_000)
    features.rectify = table.value(13, "B", 0, 1)
    return features


def _sources(table: "Table", axes: int) -> list[Source]:
    count = table.count(1, "H")
    table.check(1 <= count <= 32)
    channels = table.vector(1, "H", count, 1, (1 << axes) - 1)
    measures = table.vector(2, "B", count, 0, 7)
    orders = table.vector(3, "B", count, 0, 16)
    floors = table.vector(4, "f", count, 0, _HUGE)
    numbers = table.vector(5, "f", 5 * sum(orders), -_HUGE, _HUGE)
    sources = []
    for i in range(count):
        source = Source()
        source.channels = channels[i]
        source.measure = measures[i]
        source.floor = floors[i]
        source.sections = []
        for _ in range(orders[i]):
            table.check(numbers[4] > 0)
            source.sections.append(numbers[:5])
            numbers = numbers[5:]
        sources.append(source)
    return sources


def _terms(table: "Table", source_count: int) -> list[Term]:
    count = table.count(6, "B")
    table.check(1 <= count <= 32)
    sources = table.vector(6, "B", count, 0, source_count - 1)
    rates = table.vector(7, "f", count, 0, 1)
    lows = table.vector(8, "f", count, -_HUGE, _HUGE)
    highs = table.vector(9, "f", count, -_HUGE, _HUGE)
    aheads = table.vector(10, "H", count, 0, 4096)
    weights = table.vector(11, "f", count, -_HUGE, _HUGE)
    terms = []
    for i in range(count):
        term = Term()
        term.source = sources[i]
        term.rate = rates[i]
        term.low = lows[i]
        term.high = highs[i]
        term.ahead = aheads[i]
        term.weight = weights[i]
        terms.append(term)
    return terms
