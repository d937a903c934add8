from builtins import abs
from ..base import _6
from . import _15
_1 = const(16)
_18 = const(16)

class _13(_15):
    _11 = (_6, 0.0)

    def process(self, _4):
        for _3 in _4:
            _2, self._11 = (self._11, _3)
            yield (_3[0] - _2[0], _3[1] - _2[1])

    def restart(self):
        self._11 = (_6, 0.0)

class _0(_15):

    def __init__(self, _3, _4, _2):
        self.signal = _3
        self.threshold = _4
        self._5 = _2
        self._1()

    def _1(self):
        self._8 = self._10 = 0.0
        self._6 = 0.0
        self._12 = self._9 = self._3 = 0

    def process(self, _4):
        for _2, _3 in _4:
            yield (self._2(_2, _3) if _2 == _2 else 0.0)

    def _2(self, _2, _3):
        if not self._12:
            self._8, self._10 = (_2, _3)
        _8 = (_2 - self._8 + (_3 - self._10)) * self._5
        if self._12 < _1:
            self._12 += 1
            self._0(_8 / self._12)
            return _8 - _8 / self._12
        _5 = self.signal
        _4 = 2 * self.threshold
        _7 = max(-_4, min(_8, _4))
        self._6 += (_7 - self._6) / 4
        if (self._6 * _5._12 if _5._12 else abs(self._6)) > 0.75 * self.threshold:
            self._9 = _18
        if self._9:
            self._9 -= 1
            self._3 += 1
            if self._3 == _5._10:
                self._1()
        else:
            self._3 = 0
            if self._12 < _5._0:
                self._12 += 1
            self._0((_8 if _8 * _5._12 < 0 else _7) / min(self._12, _5._0))
        return _8

    def _0(self, _4):
        _3 = self._10 + _4 / self._5
        _2 = self._8 + _3
        self._8, self._10 = (_2, _3 - (_2 - self._8))
