from ..base import _7, _0, _17
from . import Result
from .preprocess import _2

class Sliding:

    def __init__(self, _3, _4, _5, _9, _10):
        from ..checks import _8, _6
        if not _3._14:
            raise ValueError("a sliding window needs a filter's artifact, not a matrix's")
        self.mu = _8(_5)
        self.window = _4._16
        self.hop = _6('hop', _10, 1, 1000000)
        self._6 = _4
        self._2 = _2(_3.signal, _9, self.mu)
        self._0 = self._2._22
        self._22 = _17(self.window)
        self._24 = bytearray(self.window)
        self._23 = _17(self.window + self.hop)
        self._1 = len(self._23) - 1
        self._3 = Result(memoryview(self._22), memoryview(self._24), 0.0, 0)
        self._4()

    def _4(self):
        self._11 = self.hop
        self._5 = self._6._12(self._23, self._22, self._24, self.mu)

    def push(self, sample):
        if not (self._0 and isinstance(sample, float) and (abs(sample) <= _7)):
            sample = self._2.push(sample)
            if sample is None:
                return None
        _3 = self._11
        self._23[_3] = sample
        if _3 < self._1:
            self._11 = _3 + 1
            return None
        self._11 = self.window
        _4 = self._3
        _4.objective, _4.dropped = self._5()
        return _4

    def events(self, sign=None, join=None, min_above=None, lag=None):
        _3 = self.window - self.hop
        if _3 < 0:
            raise ValueError('a hop longer than the window skips samples, so it gives no events')
        if self._11 != self.hop:
            self._2._3 = True
        with _0():
            from ..checks import _6
            from .events import Events
            lag = min(32, _3 // 2) if lag is None else _6('lag', lag, 0, _3)
            return Events(self._2, _1(self, lag), self.window, sign, join, min_above)

class _1:

    def __init__(self, _3, _4):
        self._2 = _3
        self._4 = _4
        self._3 = 0
        self._0 = 0

    def push(self, _3):
        _4 = self._2
        self._3 += 1
        if self._0 < _4.window:
            self._0 += 1
        _4._23[_4._11] = _3
        if _4._11 < _4._1:
            _4._11 += 1
            return ()
        _4._11 = _4.window
        _4._5()
        return self._1(self._4)

    def flush(self):
        _3, _4 = (self._2, self._0)
        if _4:
            _3._23[:_4] = _3._23[_3._11 - _4:_3._11]
            _3._6.solve(_3._23, _4, _3.mu, None, _3._22, _3._24)
        return self._1(0)

    def restart(self):
        self._3 = self._0 = 0
        self._2._4()

    def _1(self, _3):
        while self._3 > _3:
            _4 = self._0 - self._3
            self._3 -= 1
            yield (self._2._22[_4], self._2._24[_4])
