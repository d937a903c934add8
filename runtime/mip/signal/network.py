from builtins import int, len
from array import array
from ..base import _17
from . import _15
_4 = const(128)
_1 = const(4)
_0 = const(32767)

class _10(_15):

    def __init__(self, _3, _8, _5):
        self.classes = _3
        self._7 = _3._7
        _8 = max(min(_8, 4096), -4096) * _4
        self._8 = _4 - int(_8 + (0.5 if _8 > 0 else -0.5))
        self._1 = int(_5 * _4 + 0.5)
        self._3 = _17(len(_3.sources))
        self._12 = 0
        self._23 = _9 = len(_3.sources) + 1
        self._9 = bytearray(_9 * (max(max(_3._3), self._7) + 1))
        self._14 = array('h', [_7 - _6 * _9 for _7, _6 in zip(_3._14, _3._3)])
        self._5 = 0
        self.restart()

    def restart(self):
        self._10 = self._7
        self._6 = True

    def process(self, _11):
        _7, _12 = (self._9, self._23)
        for _6 in _11:
            _3 = self._5
            self._5 = _5 = (_3 + _12) % len(_7)
            if _6:
                self._0(_6)
            else:
                _7[_5:_5 + _12] = _7[_3:_3 + _12]
            _7[_5 + _12 - 1] = _6 is not None
            if _6 and self._6:
                self._6 = False
                for _8 in range(0, len(_7), _12):
                    _7[_8:_8 + _12 - 1] = _7[_5:_5 + _12 - 1]
            if self._10:
                self._10 -= 1
            elif _7[_5 + _12 - 1 - self._7 * _12]:
                yield self._2([_7[_5 + _9] for _9 in self._14])
            else:
                yield ([0] * len(self.classes._2))

    def _4(self, _5):
        return self.process((None for _3 in range(self._7)))

    def _0(self, _14):
        _7, _6, _18 = (self.classes, self._3, self._9)
        _19, _13, _9 = (_7.sources, _7._6, _7._4)
        if self._12 < 1000000:
            self._12 += 1
        _8 = 1 / self._12
        _3 = self._5
        _12 = 0
        for _16 in _7._10:
            _11, _21 = _14[_19[_12]]
            if _11:
                _21 += _11
            if _16 < 1.0:
                _5 = _6[_12]
                _6[_12] = _21 = _5 + (_21 - _5) * (_8 if _16 < _8 else _16)
            _20 = (_21 - _13[_12]) * _9[_12]
            _18[_3 + _12] = 255 if _20 >= 255.0 else int(_20) if _20 > 0.0 else 0
            _12 += 1

    def _2(self, _6):
        _3 = self.classes
        _13 = _2(_6, _3._15, _3._1)
        _13 = [min(_12 >> _1, _0) if _12 > 0 else 0 for _12 in _13]
        _9 = _2(_13, _3._12, _3._2)
        _11 = _3._13
        _5 = max(max(_9) >> _11, 0) - self._1
        _7 = self._8 - max(_5, 0)
        return [_7 + max(_8 >> _11, _5) for _8 in _9]

def _2(_6, _11, _5):
    _8 = []
    _3 = 0
    for _7 in _5:
        for _9 in _6:
            if _9:
                _7 += _9 * _11[_3]
            _3 += 1
        _8.append(_7)
    return _8
