from builtins import int, len
from array import array
from ..base import _17
from . import _15
_4 = const(128)
_1 = const(4)
_0 = const(32767)

class _10(_15):

    def __init__(self, _3, _5, _6):
        self.classes = _3
        self._7 = _3._7
        _5 = max(min(_5, 4096), -4096) * _4
        self._8 = _4 - int(_5 + (0.5 if _5 > 0 else -0.5))
        self._1 = int(_6 * _4 + 0.5)
        self._3 = _17(len(_3.sources))
        self._12 = 0
        self._23 = _7 = len(_3.sources) + 1
        self._9 = bytearray(_7 * (max(max(_3._3), self._7) + 1))
        self._14 = array('h', [_8 - _9 * _7 for _8, _9 in zip(_3._14, _3._3)])
        self._5 = 0
        self.restart()

    def restart(self):
        self._10 = self._7
        self._6 = True

    def process(self, _3):
        _5, _6 = (self._9, self._23)
        for _7 in _3:
            _8 = self._5
            self._5 = _9 = (_8 + _6) % len(_5)
            if _7:
                self._0(_7)
            else:
                _5[_9:_9 + _6] = _5[_8:_8 + _6]
            _5[_9 + _6 - 1] = _7 is not None
            if _7 and self._6:
                self._6 = False
                for _11 in range(0, len(_5), _6):
                    _5[_11:_11 + _6 - 1] = _5[_9:_9 + _6 - 1]
            if self._10:
                self._10 -= 1
            elif _5[_9 + _6 - 1 - self._7 * _6]:
                yield self._2([_5[_9 + _12] for _12 in self._14])
            else:
                yield ([0] * len(self.classes._2))

    def _4(self, _3):
        return self.process((None for _5 in range(self._7)))

    def _0(self, _3):
        _5, _6, _7 = (self.classes, self._3, self._9)
        _8, _9, _11 = (_5.sources, _5._6, _5._4)
        if self._12 < 1000000:
            self._12 += 1
        _12 = 1 / self._12
        _13 = self._5
        _14 = 0
        for _16 in _5._10:
            _19, _20 = _3[_8[_14]]
            if _19:
                _20 += _19
            if _16 < 1.0:
                _21 = _6[_14]
                _6[_14] = _20 = _21 + (_20 - _21) * (_12 if _16 < _12 else _16)
            _18 = (_20 - _9[_14]) * _11[_14]
            _7[_13 + _14] = 255 if _18 >= 255.0 else int(_18) if _18 > 0.0 else 0
            _14 += 1

    def _2(self, _3):
        _5 = self.classes
        _6 = _2(_3, _5._15, _5._1)
        _6 = [min(_7 >> _1, _0) if _7 > 0 else 0 for _7 in _6]
        _8 = _2(_6, _5._12, _5._2)
        _9 = _5._13
        _11 = max(max(_8) >> _9, 0) - self._1
        _12 = self._8 - max(_11, 0)
        return [_12 + max(_13 >> _9, _11) for _13 in _8]

def _2(_3, _5, _6):
    _7 = []
    _8 = 0
    for _9 in _6:
        for _11 in _3:
            if _11:
                _9 += _11 * _5[_8]
            _8 += 1
        _7.append(_9)
    return _7
