from builtins import int, len
from .history import _1
_4 = const(128)
_3 = const(1 << 29)
_2 = const(1 << 20)

class _0(_1):

    def __init__(self, _5, _6, _7):
        super().__init__(_5, _6)
        self._11 = _7._11
        self._5 = _7._5
        self._1 = [_3] * len(_7._2)
        self._7 = [0] * len(_7._2)

    def restart(self, _5):
        self.threshold = min(int(_5 ** 0.5 * _4 + 0.5), _2)
        self._20 = 0
        self.close()
        self._9()

    def _21(self, _5):
        _6, _7, _8, _9 = (self._1, self._7, self._11, self.threshold)
        _10 = _11 = len(self._10)
        _12 = _13 = _14 = _15 = 0
        while _15 < len(_6):
            _14 += 1
            _16 = self._5
            _17 = _10
            _18 = _15 + _8
            while _15 < _18:
                _19 = _6[_15]
                _20 = _7[_15]
                if _16 < _19:
                    _7[_15] = _17
                    _6[_15] = _16 + _9 - _5[_15]
                elif _19 < _3:
                    _6[_15] = _19 + _9 - _5[_15]
                _16 = _19
                _17 = _20
                _15 += 1
            if _6[_15 - 1] < _12:
                _12 = _6[_15 - 1]
                _11 = _7[_15 - 1]
                _13 = _14
        self._20 = -_12
        if _12:
            self._1 = [_16 - _12 if _16 < _3 else _16 for _16 in _6]
        self.add(max(_5), _11, _13)

    def _23(self, _5, _6):
        return _5 / _4

    def runs(self):
        _5, _6 = (self._11, self._7)
        return [(_7 // _5 + 1, _6[_7]) for _7 in range(len(_6)) if self._1[_7] < _3]

    def _15(self, _5):
        self._7 = [_6 - _5 if _6 >= 0 else _6 for _6 in self._7]

    def _3(self, _5):
        for _6 in range(len(self._1)):
            if self._1[_6] < _3 and self._2(_6 // self._11 + 1, self._7[_6]) != _5:
                self._1[_6] = _3

    def close(self):
        self._1 = [_3] * len(self._1)

    def _16(self):
        _5 = [min(self._1[_6:_6 + self._11]) for _6 in range(0, len(self._1), self._11)]
        return [-4 * _7 / _4 for _7 in [self._20] + _5]
