from struct import unpack_from
_12 = const(3)

class _1:

    def __init__(self, _3, _0, _2):
        self._6 = _3._4
        self._1 = _3._0
        self._0 = _3._7
        self._2 = _0
        self._5 = _2
        self._3 = unpack_from(f'<{2 * self._6}h', _0, _3._2)
        self._4 = unpack_from(f'<{2 * self._6}H', _0, _3._3)

    def _15(self, _3, _5, _2):
        _0 = self._3[2 * (_3 % self._6) + _5]
        if _0 < 0 or self._4[2 * _0] > _2:
            return -1
        if self._1 < 0:
            return _0
        _4 = _3 // self._6 + _5
        if _4 + self._4[2 * _0 + 1] > self._1:
            return -1
        return _0 + self._6 * max(_4, self._1 - _2)

    def _7(self, _0, _2):
        _4 = self._6
        _3 = _0 % _4 * _4 + _2 % _4
        return _0 // _4 <= _2 // _4 and self._2[self._0 + (_3 >> 3)] >> (_3 & 7) & 1 > 0

    def _16(self, _8, _0, _2):
        _3 = {}
        for _7 in _8:
            _3.setdefault(_7[_12], []).append(_7)
        _6 = sorted([min(_4) for _4 in _3.values()])
        _5 = []
        for _10 in sorted(_3):
            _4 = self._5(_3[_10], _0, _2)
            for _9 in _6:
                if _9[_12] == _10:
                    break
                if self._7(_9[_12], _10):
                    _4 = [_7 for _7 in _4 if not _0(_9, _7, _2)]
                    break
            _5 += _4
        return _5
