from builtins import int, len
from .history import _1
_4 = const(128)
_3 = const(1 << 29)
_2 = const(1 << 20)

class _0(_1):

    def __init__(self, _6, _7, _5):
        super().__init__(_6, _7)
        self._11 = _5._11
        self._5 = _5._5
        self._1 = [_3] * len(_5._2)
        self._7 = [0] * len(_5._2)

    def restart(self, _5):
        self.threshold = min(int(_5 ** 0.5 * _4 + 0.5), _2)
        self._20 = 0
        self.close()
        self._9()

    def _21(self, _15):
        _8, _17, _14, _20 = (self._1, self._7, self._11, self.threshold)
        _10 = _5 = len(self._10)
        _13 = _6 = _12 = _11 = 0
        while _11 < len(_8):
            _12 += 1
            _7 = self._5
            _16 = _10
            _19 = _11 + _14
            while _11 < _19:
                _18 = _8[_11]
                _9 = _17[_11]
                if _7 < _18:
                    _17[_11] = _16
                    _8[_11] = _7 + _20 - _15[_11]
                elif _18 < _3:
                    _8[_11] = _18 + _20 - _15[_11]
                _7 = _18
                _16 = _9
                _11 += 1
            if _8[_11 - 1] < _13:
                _13 = _8[_11 - 1]
                _5 = _17[_11 - 1]
                _6 = _12
        self._20 = -_13
        if _13:
            self._1 = [_7 - _13 if _7 < _3 else _7 for _7 in _8]
        self.add(max(_15), _5, _6)

    def _23(self, _5, _6):
        return _5 / _4

    def runs(self):
        _6, _7 = (self._11, self._7)
        return [(_5 // _6 + 1, _7[_5]) for _5 in range(len(_7)) if self._1[_5] < _3]

    def _15(self, _5):
        self._7 = [_6 - _5 if _6 >= 0 else _6 for _6 in self._7]

    def _3(self, _6):
        for _5 in range(len(self._1)):
            if self._1[_5] < _3 and self._2(_5 // self._11 + 1, self._7[_5]) != _6:
                self._1[_5] = _3

    def close(self):
        self._1 = [_3] * len(self._1)

    def _16(self):
        _7 = [min(self._1[_6:_6 + self._11]) for _6 in range(0, len(self._1), self._11)]
        return [-4 * _5 / _4 for _5 in [self._20] + _7]
