"""A detector on the host that has no more room for paths than a board gives it."""

from bandpath_rt.artifact.fields import parse
from bandpath_rt.detect.detector import Detector
from bandpath_rt.kernels import choose_kernel


def board_detector(data: bytes, mu: float, lag: int | None = None) -> Detector:
    model = parse(data)
    model.mu = mu
    model.lag = lag or model.lag
    return Detector(model, choose_kernel(None))
