from builtins import int
from ..base import _6
from . import _15

class _9(_15):

    def __init__(self, _0):
        self._1 = _0._1
        self._6 = _0._6
        self.restart()

    def restart(self):
        self._0 = (_6, 0.0)
        self.counts = (self._1, self._1)
        self._2 = _6
        self._3 = True

    def process(self, _0):
        _1, _2 = self._0
        _3, _4 = self.counts
        _5, _7 = (self._1, self._3)
        for _10 in _0:
            if _10 > _1:
                _2 += _10 - _1
            elif _7:
                if _10 <= _1:
                    _2 += _1 - _10
                else:
                    _4 -= 1
                    self._2 = _10
                    self._3 = _7 = self._6 > 0
            _1 = _10
            _3 -= 1
            if not _3:
                if not _7:
                    _2 += _2 - (_1 - self._2)
                    self._2 = _1
                yield (_2 / _4 if _4 else _6, 0)
                _2 = 0
                _3 = _4 = _5
        self._0 = (_1, _2)
        self.counts = (_3, _4)

class _8(_15):

    def __init__(self, _0, _1):
        self._1 = _0
        self._0 = _1
        self.restart()

    def restart(self):
        self._9 = self._1
        self._3 = 0
        self._2 = self._6 = self._5 = 0.0

    def process(self, _0):
        _1, _2, _3 = (self._2, self._6, self._5)
        _4, _5, _7 = (self._9, self._3, self._0)
        for _10 in _0:
            if _10 == _10:
                if _5:
                    _10 -= _1
                    _2 += _10
                    if _7:
                        _3 += _10 * _10
                else:
                    _1 = _10
                    _2 = _3 = 0
                _5 += 1
            _4 -= 1
            if _4:
                continue
            _11 = _2 / _5 if _5 else 0
            if _7 and _5:
                if _1 + _11 < 0:
                    _1, _11 = (-_1, -_11)
                _12 = _1 + _11
                _13 = _3 / _5 - _11 * _11
                if _13 > 0:
                    _11 += _13 / ((_12 * _12 + _13) ** 0.5 + _12)
            yield (_1 if _5 else _6, _11)
            _4 = self._1
            _5 = 0
        self._2, self._6, self._5 = (_1, _2, _3)
        self._9, self._3 = (_4, _5)
