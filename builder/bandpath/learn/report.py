"""Says in plain words what a detector listens for, what it costs, and how far to trust it."""

from collections.abc import Sequence

import numpy as np

from ..artifact.costs.bytes import ram_on
from ..artifact.costs.instructions import cost_of
from ..artifact.spec.features import Feature
from ..artifact.spec.settings import Spec
from ..artifact.stored import Artifact
from ..common.errors import listing, warn
from ..data.recording import Recording
from .dataset import FEW_EVENTS, Dataset
from .metrics import AnyScore, ClassScores, StateScores, TriggerScore, pooled

_EXAMPLES = 10  # the fewest that a class needs
_FASTEST_BOARD = 200e6  # instructions a second
_CONFUSED = 0.2  # of a class's events


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}{'es' if noun.endswith('s') else 's'}"


def channel_names(recording: Recording) -> list[str]:
    columns = recording.columns or range(1, recording.values.shape[1] + 1)
    return [name if isinstance(name, str) else f"column {name}" for name in columns]


def duration(samples: float, rate: float | None) -> str:
    if not rate:
        return counted(round(samples), "sample")
    seconds = samples / rate
    if seconds < 1:
        return f"{1000 * seconds:.3g} ms"
    return f"{seconds:.3g} s" if seconds < 600 else f"{seconds / 60:.0f} min"


def described(feature: Feature, spec: Spec, columns: Sequence[str | int]) -> str:
    names = [str(name) if isinstance(name, str) else f"column {name}" for name in columns]
    channels = ", ".join(
        names[channel - 1] if names else f"channel {channel}" for channel in feature.channels
    )
    unit = "Hz" if spec.rate else "cycles a sample"
    what = "level" if feature.measure == "mean" else "quick change" if feature.difference else "energy"
    words = f"{'more' if feature.weight * spec.scale > 0 else 'less'} {what} in {channels}"
    if feature.measure == "mean":
        words = (
            f"a {'higher' if feature.weight * spec.scale > 0 else 'lower'} "
            f"{'slope' if feature.difference else 'level'} of {channels}"
        )
    if feature.measure == "change":
        step = duration(2**feature.octave, spec.rate)
        words = words.replace("energy", "change", 1) + f", in steps of {step}"
    if feature.bandpass:
        words += f" at {feature.bandpass[0]:g} to {feature.bandpass[1]:g} {unit}"
    for edge, side in ((feature.highpass, "above"), (feature.lowpass, "below")):
        words += f" {side} {edge:g} {unit}" if edge else ""
    if feature.smooth > 1:
        words += f", averaged over {duration(feature.smooth * spec.block, spec.rate)}"
    return words + (f", {duration(feature.ahead * spec.block, spec.rate)} later" if feature.ahead else "")


def account(artifact: Artifact, columns: Sequence[str | int]) -> list[str]:
    spec = artifact.spec
    steps = [key for key in ("slope", "baseline", "level") if getattr(spec, key)]
    source = "the magnitude" if spec.axes > 1 else "the signal"
    plain = source if spec.envelope == "none" else f"the {spec.envelope} envelope of {source}"
    lines = [f"It listens for {described(feature, spec, columns)}." for feature in spec.features]
    if spec.classes:
        lines = [
            f"It knows {counted(len(spec.classes), 'class')} ({listing(list(spec.classes))}), "
            f"by an MLP of {len(spec.units)} units on {len(spec.features)} features."
        ]
    if steps:
        plain += f", with its {' and '.join(steps)}"
    lines = lines or [f"It listens to {plain}."]
    if artifact.warm_up:
        lines.append(f"Its warm-up is {duration(artifact.warm_up, spec.rate)}, after each start or skip.")
    if spec.outline:
        lines.append(
            f"It compares each event with templates, and needs a confidence of {spec.min_confidence}."
        )
    if spec.parts:
        return [*lines, f"It decides in blocks of {duration(spec.block, spec.rate)}."]
    if spec.trigger:
        lines.append(
            f"It looks every {duration(spec.block, spec.rate)}, fires at once, "
            f"and then has a refractory period of {duration(spec.hold_off * spec.block, spec.rate)}."
        )
        return lines
    lines.append(
        f"It decides in blocks of {duration(spec.block, spec.rate)}, with mu = {spec.mu:g}, lam = "
        f"{spec.lam:g}, "
        f"a minimum run of {spec.min_run}, and gaps of up to {spec.join} joined."
    )
    return lines


def cost(artifact: Artifact) -> str:
    spec, target = artifact.spec, artifact.target
    count = cost_of(spec, target)
    way = "as C, by `bandpath library --minimal`" if target == "c" else "on MicroPython"
    ram = ram_on(target, artifact.model, True)
    line = f"It takes {ram:,} bytes of RAM and about {float(f'{count:.2g}'):,.0f} instructions a sample {way}"
    if not spec.trigger:
        line += f", and its latency is at most {duration(artifact.delay or 0, spec.rate)}"
    if target != "c" and spec.rate and count * spec.rate > _FASTEST_BOARD:
        line += ". Pure Python on a board cannot keep up with that: use C, or the native module"
    return line + "."


def knowledge(dataset: Dataset) -> str:
    known = dataset.truth.known
    events = f"The labels have {counted(dataset.events, 'event')} in {duration(known, dataset.rate)}"
    if known == dataset.samples:
        return events + ", which is all of the signal."
    return f"{events}, which is {100 * known / dataset.samples:.2g}% of the signal. The remainder is unknown."


def clip_counts(dataset: Dataset) -> str:
    kinds = [int(item.truth.kinds[0]) if len(item.truth.kinds) else 0 for item in dataset.items]
    counts = np.bincount(kinds, minlength=max(len(dataset.classes), 1) + 1)
    lengths = np.diff(dataset.truth.spans)[:, 0]
    rows = [["class", "clips", "median event"], ["(background)", str(counts[0]), ""]]
    for kind, name in enumerate(dataset.classes or ["(event)"], 1):
        own = lengths[dataset.truth.kinds == kind]
        rows.insert(
            -1, [name, str(counts[kind]), duration(float(np.median(own)), dataset.rate) if len(own) else ""]
        )
    width = max(len(name) for name, _, _ in rows)
    lines = [f"{name:{width}}  {count:>5}  {length}".rstrip() for name, count, length in rows]
    return "\n".join([f"It learned from {counted(len(kinds), 'clip')}:", *lines])


def figures(score: AnyScore, rate: float | None) -> str:
    if isinstance(score, StateScores):
        wait = duration(score.report()["median_wait"], rate)
        return f"live F1 {score.live_f1:.2f}; a new state is named after a median of {wait}"
    if not isinstance(score, TriggerScore):
        return f"event F1 {score.event_f1:.2f}, sample F1 {score.sample_f1:.2f}"
    if not score.delays:
        return "F1 0.00"
    usual, worst = (duration(max(each(score.delays), 0), rate) for each in (np.median, np.max))
    return f"F1 {score.event_f1:.2f}; it fires a median of {usual} after an onset, and at worst {worst}"


def validation(score: AnyScore, folds: int, dataset: Dataset) -> str:
    return " ".join(
        [f"Cross-validation in {folds} folds gives {figures(score, dataset.rate)}.", *roughness(score)]
    )


def roughness(score: AnyScore) -> list[str]:
    events = pooled(score).labelled
    return (
        [f"That is rough, since it rests on only {counted(events, 'event')}."] if events < FEW_EVENTS else []
    )


def warn_of_labels(dataset: Dataset, are_states: bool) -> None:
    """Say what the labels alone show."""
    if are_states:
        return
    if _lacks_background_clips(dataset):
        warn(
            "no clip is of background, so false alarms are untested: "
            "record a few minutes of ordinary life into a folder called background"
        )
    counts = np.bincount(dataset.truth.kinds, minlength=len(dataset.classes) + 1)[1:]
    if few := [
        f"{name!r} ({count})"
        for name, count in zip(dataset.classes, counts, strict=False)
        if count < _EXAMPLES
    ]:
        warn(f"these classes have too few examples, and need {_EXAMPLES} or more: {', '.join(few)}")


def _lacks_background_clips(dataset: Dataset) -> bool:
    return dataset.are_clips and all(len(item.truth.spans) for item in dataset.items)


def warn_of_too_little(score: AnyScore, allowed: float) -> None:
    """`allowed` is the false alarms a second."""
    seconds = pooled(score).seconds
    if allowed * seconds < 3:  # with none seen, there may still be 3, at 95% confidence
        warn(
            f"the recordings are too short to support this budget of false alarms: they last "
            f"{seconds / 3600:.3g} hours, and {3 / allowed / 3600:.3g} are needed"
        )


def refuse_uselessness(score: AnyScore, dataset: Dataset) -> None:
    """Refuse a detector that is no better than a constant, as far as there are events enough to show it."""
    if dataset.events < (_EXAMPLES if dataset.truth.known == dataset.samples else FEW_EVENTS):
        return
    remedy = "Check the columns and the labels, or label more"
    if not pooled(score).hits:
        raise ValueError(f"there is no useful detector: in cross-validation it finds no event. {remedy}")
    # Tightly cut clips of one class are all event, so even a perfect detector only ties with a constant.
    is_tie = _lacks_background_clips(dataset) and len(dataset.classes) < 2
    if not (isinstance(score, TriggerScore) or is_tie or beats_a_constant(score)):
        raise ValueError(
            f"the best detector is no better than a constant answer: its sample F1 is {score.sample_f1:.2f}, "
            f"and calling everything an event gives {score.constant_f1:.2f}. {remedy}"
        )


def warn_of_weakness(score: AnyScore) -> None:
    if not isinstance(score, ClassScores):
        return
    names = list(score.classes)
    confused = [
        f"{name!r} is taken for {names[column]!r} in {counts[column]} of {counts.sum()} events"
        for row, (name, counts) in enumerate(zip(names, score.confusion, strict=False))
        for column in np.flatnonzero(counts[:-1] >= max(_CONFUSED * counts.sum(), 2))
        if column != row
    ]
    if confused:
        warn("; ".join(confused))


def beats_a_constant(score: AnyScore) -> bool:
    return isinstance(score, TriggerScore) or score.sample_f1 > score.constant_f1 + 0.05 * (
        1 - score.constant_f1
    )
