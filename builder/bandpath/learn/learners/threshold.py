"""Only a threshold: on the front end that a user has pinned, or on the best one that needs no features."""

import numpy as np

from ...artifact.spec.settings import FRONT_KEYS, SIGNS, make_spec
from ..budget import Settings
from ..dataset import CannotLearn, Dataset
from ..features.measures import Listener
from ..proposal import Proposal, Request
from ..rounding import resolved, short
from ..thresholds import known_signal, thresholds_over


def propose(dataset: Dataset, request: Request) -> list[Proposal]:
    front_end = {} if request.pinned.keys() & FRONT_KEYS else _plain_front_end(dataset, request)
    spec = make_spec(front_end | dict(request.pinned))
    y, marks = known_signal(spec, dataset)
    sizes = np.maximum(y * SIGNS[spec.sign], 0) if SIGNS[spec.sign] else np.abs(y)
    if spec.trigger:
        roots = thresholds_over(sizes, dataset.events / len(sizes))
    elif marks.all() or not marks.any():
        raise CannotLearn(f"in blocks of {spec.block}, the labels show no events with background between")
    else:
        usual = sizes[marks == 0].mean()
        high = max(np.quantile(sizes[marks > 0], 0.75), 4 * usual, 1e-12)
        roots = np.geomspace(max(usual / 2, high / 1e4), high, 24).tolist()
        if request.budget.false_alarms:
            roots += np.geomspace(high, 1.01 * max(sizes.max(), high), 8)[1:].tolist()
    thresholds = [{"mu": mu} for mu in sorted({short(root**2, 4) for root in roots})]
    return [Proposal(front_end, thresholds, {} if spec.trigger else {"clip": [2.0, 0.0]})]


def _plain_front_end(dataset: Dataset, request: Request) -> Settings:
    """Return the one that goes best with the labels."""
    block = request.block or request.budget.block_for(dataset.event_length(), 12)
    marks = np.concatenate([item.blocks(block) for item in dataset.items])
    known = [item.values[item.marks >= 0] for item in dataset.items]
    plain = Listener([item.values for item in dataset.items], [""] * dataset.axes, known).plain(block)
    if not plain or not (marks > 0).any() or not (marks == 0).any():
        raise CannotLearn(f"in blocks of {block}, the labels show no events with background between")
    series = [np.concatenate(measure.series) for measure in plain]
    leads = [(y[marks > 0].mean() - y[marks == 0].mean()) / (y[marks >= 0].std() or 1) for y in series]
    best = int(np.argmax(leads))
    level = resolved(float(np.median(series[best][marks == 0])), float(series[best][marks >= 0].std()) or 1)
    return plain[best].settings | {"level": level}
