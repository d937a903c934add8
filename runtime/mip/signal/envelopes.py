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

    def process(self, _7):
        _2, _4 = self._0
        _3, _1 = self.counts
        _0, _10 = (self._1, self._3)
        for _5 in _7:
            if _5 > _2:
                _4 += _5 - _2
            elif _10:
                if _5 <= _2:
                    _4 += _2 - _5
                else:
                    _1 -= 1
                    self._2 = _5
                    self._3 = _10 = self._6 > 0
            _2 = _5
            _3 -= 1
            if not _3:
                if not _10:
                    _4 += _4 - (_2 - self._2)
                    self._2 = _2
                yield (_4 / _1 if _1 else _6, 0)
                _4 = 0
                _3 = _1 = _0
        self._0 = (_2, _4)
        self.counts = (_3, _1)

class _8(_15):

    def __init__(self, _0, _1):
        self._1 = _0
        self._0 = _1
        self.restart()

    def restart(self):
        self._9 = self._1
        self._3 = 0
        self._2 = self._6 = self._5 = 0.0

    def process(self, _12):
        _0, _10, _7 = (self._2, self._6, self._5)
        _2, _1, _4 = (self._9, self._3, self._0)
        for _11 in _12:
            if _11 == _11:
                if _1:
                    _11 -= _0
                    _10 += _11
                    if _4:
                        _7 += _11 * _11
                else:
                    _0 = _11
                    _10 = _7 = 0
                _1 += 1
            _2 -= 1
            if _2:
                continue
            _3 = _10 / _1 if _1 else 0
            if _4 and _1:
                if _0 + _3 < 0:
                    _0, _3 = (-_0, -_3)
                _5 = _0 + _3
                _13 = _7 / _1 - _3 * _3
                if _13 > 0:
                    _3 += _13 / ((_5 * _5 + _13) ** 0.5 + _5)
            yield (_0 if _1 else _6, _3)
            _2 = self._1
            _1 = 0
        self._2, self._6, self._5 = (_0, _10, _7)
        self._9, self._3 = (_2, _1)
