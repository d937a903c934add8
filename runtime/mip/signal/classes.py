from builtins import int, len
from ..base import _17
from . import _15

class _2(_15):

    def __init__(self, _1, _3):
        self.classes = _1
        self.level = _3
        self._7 = max(_1._0)
        self._3 = _17(len(_1._0))
        self._12 = 0
        self._15 = [bytearray(len(_1._0)) for _0 in range(self._7 + 1)]
        self.restart()

    def restart(self):
        self._5 = []

    def process(self, _5):
        for _3 in _5:
            if _3:
                self._0([_0 + _1 for _0, _1 in _3])
            self._1(len(self._5))
            self._5.append(_3 is not None)
            if len(self._5) > self._7:
                _4 = self._15.pop(0)
                self._15.append(_4)
                yield (self._2(_4) if self._5.pop(0) else _17(len(self.classes._8)))

    def _4(self, _1):
        return self.process((None for _0 in range(self._7)))

    def _0(self, _7):
        _1, _6 = (self._3, self.classes.sources)
        if self._12 < 1000000:
            self._12 += 1
        _3 = 1 / self._12
        _4 = 0
        for _5 in self.classes._10:
            if _5 < _3:
                _5 = _3
            if _5 < 1.0:
                _0 = _1[_4]
                _1[_4] = _0 + (_7[_6[_4]] - _0) * _5
            else:
                _1[_4] = _7[_6[_4]]
            _4 += 1

    def _1(self, _6):
        _5, _3 = (self.classes._6, self.classes._4)
        _1, _7 = (self._3, self._15)
        _4 = 0
        for _0 in self.classes._0:
            if _0 <= _6:
                _8 = (_1[_4] - _5[_4]) * _3[_4]
                _7[_6 - _0][_4] = 255 if _8 >= 255.0 else int(_8) if _8 > 0.0 else 0
            _4 += 1

    def _2(self, _7):
        _13, _5 = (self.classes._15, self.classes._9)
        _3 = len(self.classes._8)
        _9 = list(_5[:_3])
        _0 = 0
        _6 = _3
        for _12 in self.classes._1:
            for _11 in _7:
                _12 += _11 * _13[_0]
                _0 += 1
            if _12 > 0:
                for _4 in range(_3):
                    _9[_4] += _12 * _5[_6 + _4]
            _6 += _3
        _1 = _10 = 0.0
        for _8 in _9:
            if _8 > _1:
                _1, _10 = (_8, _1)
            elif _8 > _10:
                _10 = _8
        _14 = _17(_3)
        for _4 in range(_3):
            _14[_4] = 1 - self.level + (_9[_4] - (_10 if _9[_4] == _1 else _1))
        return _14
