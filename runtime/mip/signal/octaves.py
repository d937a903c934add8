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

    def __init__(self, _3, _4, _5):
        self._0 = _3
        self.axes = _4
        self._2 = min(_5)
        self.octaves = [_1(_6 in _5) for _6 in range(self._2, max(_5) + 1)]

    def restart(self):
        self._9 = 1 << self._2
        self._6 = 0
        for _3 in self.octaves:
            _3.restart()

    def take(self, _3, _4, _5, _6):
        _7, _8 = (_4 + self._0, self.axes)
        _9 = []
        if self._2:
            _10, _11 = (self._6, self._9)
            while _7 < _5:
                _10 += _3[_7]
                _7 += _8
                _11 -= 1
                if not _11:
                    _9.append(_10)
                    _10 = 0
                    _11 = 1 << self._2
            self._6, self._9 = (_10, _11)
        else:
            _9 = [_3[_12] for _12 in range(_7, _5, _8)]
        _13 = self.octaves[-1]
        for _14 in self.octaves:
            if not _9:
                break
            _15 = _14._11
            if _14._1:
                _16 = _9[0] if _14.count < 0 else _15
                _10 = _14._6
                for _17 in _9:
                    _10 += _17 - _16 if _17 > _16 else _16 - _17
                    _16 = _17
                _14._6 = _10
                _14.count += len(_9)
            _14._11 = _9[-1]
            if _14 is not _13:
                if _14._0:
                    _9.insert(0, _15)
                _14._0 = len(_9) % 2 > 0
                _9 = [_9[_12 - 1] + _9[_12] for _12 in range(1, len(_9), 2)]

class _0:

    def __init__(self, _3, _4, _5):
        self._3 = _3._3 + 1e-30
        self._11 = []
        _6 = len(_4._4)
        for _7 in range(_6):
            if _3._2 >> _7 & 1:
                _8 = [_11 for _11 in _5 if isinstance(_11, _2) and _11._0 == _7]
                if not _8:
                    _10 = (_11 for _11 in _4.sources if _11._5 == _3._5)
                    _8 = [_2(_7, _6, [_11._0 for _11 in _10 if _11._2 >> _7 & 1])]
                    _5 += _8
                _9 = _8[0].octaves[_3._0 - _8[0]._2]
                self._11.append((_9, abs(_4._4[_7]) / (1 << _3._0)))

    def _5(self, _3):
        _4 = self._3
        for _5, _6 in self._11:
            if _5.count > 0:
                _5._16 = _5._6 / _5.count
                _5._6 = _5.count = 0
            _4 += _6 * _5._16
        return (0, log(_4)) if _4 < 1e+30 else None
