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

    def process(self, _20):
        _5, _10, _2 = (self._8, self._10, self._0)
        for _8 in _20:
            _0 = _16 = self._11
            if _8:
                self._11 = _16 = _8
                if self._12 < 1000000:
                    self._12 += 1
            _12 = len(_10)
            _5.append(0 if _8 else _6)
            _10.append(0)
            _7 = 0
            for _18 in self._1:
                _3, _9 = _16[_18._3]
                if _18._16 > 1:
                    _1 = _2[_7]
                    if _8:
                        _13, _14 = _0[_18._3]
                        _1 += _14 - _9
                        if _3 is not _13:
                            _1 += _13 - _3
                        _1 -= _1 / self._12 if self._12 < _18._16 else _1 * _18._1
                        _2[_7] = _1
                    _9 += _1
                _7 += 1
                _17 = _12 - _18._0
                if _17 >= 0:
                    _19 = _3 + _9 if _3 else _9
                    if _19 < _18._10:
                        _9 = _18._10
                    elif _19 > _18._8:
                        _9 = _18._8
                    elif _3:
                        _5[_17] += _18._2 * _3
                    _10[_17] += _18._2 * _9
            if _12 >= self._7:
                yield (_5.pop(0), _10.pop(0))

    def _4(self, _1):
        return self.process((None for _0 in range(self._7)))

class _11(_15):

    def process(self, _1):
        for _0 in _1:
            yield (0.0 if _0 < 0 else _0)
