from ..base import _7, _0
from . import Result

class Solver:

    def __init__(self, _1, _2, _3):
        self.kernel = _2
        self.window = _3._16
        self.mu = _1.mu
        self._2 = _1
        self._0 = _3
        self._1 = _1.signal.level
        self._22 = memoryview(_3.x)
        self._24 = memoryview(bytearray(self.window))

    @property
    def level(self):
        return self._1

    @level.setter
    def level(self, level):
        from ..checks import _5
        self._1 = _5(level)

    def solve(self, y, mu=None):
        if mu is None:
            mu = self.mu
        _1 = len(y)
        _2, _3, _4 = (self._0, self._22, self._24)
        _6 = isinstance(mu, (float, int)) and 0 <= mu <= _7 and (0 < _1 <= self.window)
        if _6 and self._2._14 and ((_10 := _2.take(y)) is not None):
            _8, _9 = _2.solve(_10, _1, mu, None, _3, _4)
            return Result(_3[:_1], _4[:_1], _8, _9)
        from .miqo import solve
        return solve(self._2, _2, y, mu, _3, _4)

    def solve_miqo(self, c, d):
        from .miqo import solve_miqo
        return solve_miqo(self._2, self._0, c, d, self._22, self._24)

    def sliding(self, mu=None, hop=1):
        with _0():
            from .sliding import Sliding
            return Sliding(self._2, self._0, self.mu if mu is None else mu, self._1, hop)

    def stream(self, mu=None, lag=32):
        with _0():
            from .stream import Stream
            return Stream(self._2, self.kernel, self.mu if mu is None else mu, self._1, lag)

    def calibrate(self, samples, sigmas=2):
        from ..detect.calibrate import calibrate
        _1 = calibrate(self._2.signal, self.mu, samples, sigmas)[0]
        self._1, self.mu = (_1.level, _1.mu)
        return _1
