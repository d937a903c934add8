from builtins import int, len
from ..base import _17
from . import _15

class _2(_15):

    def __init__(self, _0, _1):
        self.classes = _0
        self.level = _1
        self._7 = max(_0._0)
        self._3 = _17(len(_0._0))
        self._12 = 0
        self._15 = [bytearray(len(_0._0)) for _3 in range(self._7 + 1)]
        self.restart()

    def restart(self):
        self._5 = []

    def process(self, _0):
        for _1 in _0:
            if _1:
                self._0([_4 + _5 for _4, _5 in _1])
            self._1(len(self._5))
            self._5.append(_1 is not None)
            if len(self._5) > self._7:
                _3 = self._15.pop(0)
                self._15.append(_3)
                yield (self._2(_3) if self._5.pop(0) else _17(len(self.classes._8)))

    def _4(self, _0):
        return self.process((None for _1 in range(self._7)))

    def _0(self, _0):
        _1, _3 = (self._3, self.classes.sources)
        if self._12 < 1000000:
            self._12 += 1
        _4 = 1 / self._12
        _5 = 0
        for _6 in self.classes._10:
            if _6 < _4:
                _6 = _4
            if _6 < 1.0:
                _7 = _1[_5]
                _1[_5] = _7 + (_0[_3[_5]] - _7) * _6
            else:
                _1[_5] = _0[_3[_5]]
            _5 += 1

    def _1(self, _0):
        _1, _3 = (self.classes._6, self.classes._4)
        _4, _5 = (self._3, self._15)
        _6 = 0
        for _7 in self.classes._0:
            if _7 <= _0:
                _8 = (_4[_6] - _1[_6]) * _3[_6]
                _5[_0 - _7][_6] = 255 if _8 >= 255.0 else int(_8) if _8 > 0.0 else 0
            _6 += 1

    def _2(self, _0):
        _1, _3 = (self.classes._15, self.classes._9)
        _4 = len(self.classes._8)
        _5 = list(_3[:_4])
        _6 = 0
        _7 = _4
        for _8 in self.classes._1:
            for _9 in _0:
                _8 += _9 * _1[_6]
                _6 += 1
            if _8 > 0:
                for _10 in range(_4):
                    _5[_10] += _8 * _3[_7 + _10]
            _7 += _4
        _11 = _12 = 0.0
        for _13 in _5:
            if _13 > _11:
                _11, _12 = (_13, _11)
            elif _13 > _12:
                _12 = _13
        _14 = _17(_4)
        for _10 in range(_4):
            _14[_10] = 1 - self.level + (_5[_10] - (_12 if _5[_10] == _11 else _11))
        return _14
