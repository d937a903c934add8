from builtins import abs
from ..base import _6
from . import _15
_1 = const(16)
_18 = const(16)

class _13(_15):
    _11 = (_6, 0.0)

    def process(self, _2):
        for _3 in _2:
            _4, self._11 = (self._11, _3)
            yield (_3[0] - _4[0], _3[1] - _4[1])

    def restart(self):
        self._11 = (_6, 0.0)

class _0(_15):

    def __init__(self, _2, _3, _4):
        self.signal = _2
        self.threshold = _3
        self._5 = _4
        self._1()

    def _1(self):
        self._8 = self._10 = 0.0
        self._6 = 0.0
        self._12 = self._9 = self._3 = 0

    def process(self, _2):
        for _3, _4 in _2:
            yield (self._2(_3, _4) if _3 == _3 else 0.0)

    def _2(self, _2, _3):
        if not self._12:
            self._8, self._10 = (_2, _3)
        _4 = (_2 - self._8 + (_3 - self._10)) * self._5
        if self._12 < _1:
            self._12 += 1
            self._0(_4 / self._12)
            return _4 - _4 / self._12
        _5 = self.signal
        _7 = 2 * self.threshold
        _8 = max(-_7, min(_4, _7))
        self._6 += (_8 - self._6) / 4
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
            self._0((_4 if _4 * _5._12 < 0 else _8) / min(self._12, _5._0))
        return _4

    def _0(self, _2):
        _3 = self._10 + _2 / self._5
        _4 = self._8 + _3
        self._8, self._10 = (_4, _3 - (_4 - self._8))
