from builtins import len
from ..base import _6
from . import _15

class _4(_15):

    def __init__(self, _0):
        self._1 = _0._1
        self._7 = max([_1._0 for _1 in _0._1])
        self._11 = [(0, 0)] * len(_0.sources)
        self._0 = [0] * len(_0._1)
        self._12 = 0
        self.restart()

    def restart(self):
        self._8 = []
        self._10 = []

    def process(self, _0):
        _1, _2, _3 = (self._8, self._10, self._0)
        for _5 in _0:
            _7 = _8 = self._11
            if _5:
                self._11 = _8 = _5
                if self._12 < 1000000:
                    self._12 += 1
            _9 = len(_2)
            _1.append(0 if _5 else _6)
            _2.append(0)
            _10 = 0
            for _12 in self._1:
                _14, _16 = _8[_12._3]
                if _12._16 > 1:
                    _17 = _3[_10]
                    if _5:
                        _19, _20 = _7[_12._3]
                        _17 += _20 - _16
                        if _14 is not _19:
                            _17 += _19 - _14
                        _17 -= _17 / self._12 if self._12 < _12._16 else _17 * _12._1
                        _3[_10] = _17
                    _16 += _17
                _10 += 1
                _13 = _9 - _12._0
                if _13 >= 0:
                    _18 = _14 + _16 if _14 else _16
                    if _18 < _12._10:
                        _16 = _12._10
                    elif _18 > _12._8:
                        _16 = _12._8
                    elif _14:
                        _1[_13] += _12._2 * _14
                    _2[_13] += _12._2 * _16
            if _9 >= self._7:
                yield (_1.pop(0), _2.pop(0))

    def _4(self, _0):
        return self.process((None for _1 in range(self._7)))

class _11(_15):

    def process(self, _0):
        for _1 in _0:
            yield (0.0 if _1 < 0 else _1)
