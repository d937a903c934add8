"""A detector on the host that has no more room for paths than a board gives it."""

from bandpath_rt import opening
from bandpath_rt.live import detector, making
from bandpath_rt.opening import parse


def board_detector(data: bytes, mu: float, lag: int | None = None) -> detector.Detector:
    model = parse(data)
    model.mu, model.lag = mu, lag or model.lag
    return making.assemble(model, opening.parts(data, None)[1])
