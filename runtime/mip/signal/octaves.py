from builtins import abs, int, len
from math import log

class _1:

    def __init__(self, _3):
        self._1 = _3
        self.restart()

    def restart(self):
        self._11 = 0
        self.count = -1
        self._6 = 0
        self._16 = 0.0
        self._0 = False

class _2:

    def __init__(self, _4, _3, _6):
        self._0 = _4
        self.axes = _3
        self._2 = min(_6)
        self.octaves = [_1(_5 in _6) for _5 in range(self._2, max(_6) + 1)]

    def restart(self):
        self._9 = 1 << self._2
        self._6 = 0
        for _3 in self.octaves:
            _3.restart()

    def take(self, _11, _5, _13, _14):
        _6, _3 = (_5 + self._0, self.axes)
        _17 = []
        if self._2:
            _15, _9 = (self._6, self._9)
            while _6 < _13:
                _15 += _11[_6]
                _6 += _3
                _9 -= 1
                if not _9:
                    _17.append(_15)
                    _15 = 0
                    _9 = 1 << self._2
            self._6, self._9 = (_15, _9)
        else:
            _17 = [_11[_7] for _7 in range(_6, _13, _3)]
        _12 = self.octaves[-1]
        for _10 in self.octaves:
            if not _17:
                break
            _4 = _10._11
            if _10._1:
                _8 = _17[0] if _10.count < 0 else _4
                _15 = _10._6
                for _16 in _17:
                    _15 += _16 - _8 if _16 > _8 else _8 - _16
                    _8 = _16
                _10._6 = _15
                _10.count += len(_17)
            _10._11 = _17[-1]
            if _10 is not _12:
                if _10._0:
                    _17.insert(0, _4)
                _10._0 = len(_17) % 2 > 0
                _17 = [_17[_7 - 1] + _17[_7] for _7 in range(1, len(_17), 2)]

class _0:

    def __init__(self, _10, _6, _11):
        self._3 = _10._3 + 1e-30
        self._11 = []
        _3 = len(_6._4)
        for _4 in range(_3):
            if _10._2 >> _4 & 1:
                _8 = [_5 for _5 in _11 if isinstance(_5, _2) and _5._0 == _4]
                if not _8:
                    _9 = (_5 for _5 in _6.sources if _5._5 == _10._5)
                    _8 = [_2(_4, _3, [_5._0 for _5 in _9 if _5._2 >> _4 & 1])]
                    _11 += _8
                _7 = _8[0].octaves[_10._0 - _8[0]._2]
                self._11.append((_7, abs(_6._4[_4]) / (1 << _10._0)))

    def _5(self, _3):
        _6 = self._3
        for _5, _4 in self._11:
            if _5.count > 0:
                _5._16 = _5._6 / _5.count
                _5._6 = _5.count = 0
            _6 += _4 * _5._16
        return (0, log(_6)) if _6 < 1e+30 else None
