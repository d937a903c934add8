"""The detector's decisions for any filter and constraint: a stream's, at the artifact's lag."""

from ..base import MAX_SAMPLE, reals
from .stream import Stream

if False:
    from collections.abc import Iterable

    from ..interface import Decider, Decision, Sink
    from ..model import Model

_FLOOR = 64  # the onset of an event of up to this many times sqrt(mu) is no surprise


def make(model: "Model", mu: float, take: "Sink", doubts: list[int]) -> "Decider":
    limit, sign = min(model.signal.clip * mu**0.5 or MAX_SAMPLE, MAX_SAMPLE), model.signal.sign
    paths = min(model.paths + (model.rules.states if model.rules else 0), 65535)
    stream, held = Stream(model, mu, model.lag, paths, _FLOOR, limit), reals(model.lag + 1)
    newest = oldest = 0

    def pass_on(decision: "Decision") -> None:
        nonlocal oldest
        x, z = decision
        take([z > 0 and (not sign or x * sign > 0)], [held[oldest]])
        oldest = (oldest + 1) % len(held)

    def decide(ys: "Iterable[float]") -> None:
        nonlocal newest
        for y in ys:
            held[newest], newest = y, (newest + 1) % len(held)
            if decision := stream.push(max(-limit, min(y, limit))):
                pass_on(decision)
        doubts[0] = sum(stream.counts())

    def end(decide: bool) -> None:
        nonlocal newest, oldest
        for decision in stream.flush() if decide else ():
            pass_on(decision)
        stream.restart()
        newest, oldest, doubts[0] = 0, 0, sum(stream.counts())

    return decide, end, model.lag
