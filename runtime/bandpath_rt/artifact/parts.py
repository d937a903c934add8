"""The optional modules that an artifact's detector imports.

The host keeps only those in a minimal runtime, and that runtime refuses an artifact which needs another.
"""

from ..base import MINIMAL, ArtifactError, const

if False:
    from collections.abc import Iterator

    from . import Model, Signal

_HOLD = const(2)  # of the schema's Missing
_MEAN_CHANGE = const(2)  # of its Envelope
_CHANGE = const(8)  # of its Measure


def parts_of(model: "Model") -> "Iterator[str]":
    yield from _front_end(model.signal)
    yield "detect." + model.decider if model.decider else "solver.opening"
    if classes := model.signal.classes:
        if classes.min_confidence >= 0:
            yield "detect.confidence"
        if classes.outline:
            yield "detect.templates"
    elif model.decider == "runs":
        if not 0 < model.signal.clip <= 8:
            yield "detect.reach"
        if model.signal.sign:
            yield "detect.signs"
    elif model.decider == "lagged":
        yield "solver.band" + (str(model.k) if model.k <= 3 else "")
        if model.rules:
            yield "solver.rules"


def _front_end(signal: "Signal") -> "Iterator[str]":
    if signal.slope or signal.baseline:
        yield "signal.drift"
    if signal.missing:
        yield "signal.buffers"
    if signal.envelope:
        yield "signal.change" if signal.envelope == _MEAN_CHANGE else "signal.mean"
    if signal.features:
        if signal.classes:
            yield "signal.network" if signal.classes.parts else "signal.classes"
        else:
            yield "signal.features"
        for source in signal.features.sources:
            yield "signal.octaves" if source.measure == _CHANGE else "signal.meter"
    elif signal.offset != (0,) or signal.missing == _HOLD:
        yield "signal.samples"


def check_parts(model: "Model") -> None:
    for part in parts_of(model):
        if part not in MINIMAL.split():
            raise lacking(part)


def lacking(part: str) -> ArtifactError:
    remedy = "with no --minimal" if part in ("solver.opening", "solver.solver") else "with this artifact"
    return ArtifactError(f"this minimal runtime lacks {part}: deploy or bundle again, {remedy}")
