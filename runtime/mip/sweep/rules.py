from struct import unpack_from
_12 = const(3)

class _1:

    def __init__(self, _0, _2, _3):
        self._6 = _0._4
        self._1 = _0._0
        self._0 = _0._7
        self._2 = _2
        self._5 = _3
        self._3 = unpack_from(f'<{2 * self._6}h', _2, _0._2)
        self._4 = unpack_from(f'<{2 * self._6}H', _2, _0._3)

    def _15(self, _0, _2, _3):
        _4 = self._3[2 * (_0 % self._6) + _2]
        if _4 < 0 or self._4[2 * _4] > _3:
            return -1
        if self._1 < 0:
            return _4
        _5 = _0 // self._6 + _2
        if _5 + self._4[2 * _4 + 1] > self._1:
            return -1
        return _4 + self._6 * max(_5, self._1 - _3)

    def _7(self, _0, _2):
        _3 = self._6
        _4 = _0 % _3 * _3 + _2 % _3
        return _0 // _3 <= _2 // _3 and self._2[self._0 + (_4 >> 3)] >> (_4 & 7) & 1 > 0

    def _16(self, _0, _2, _3):
        _4 = {}
        for _5 in _0:
            _4.setdefault(_5[_12], []).append(_5)
        _6 = sorted([min(_7) for _7 in _4.values()])
        _8 = []
        for _9 in sorted(_4):
            _7 = self._5(_4[_9], _2, _3)
            for _10 in _6:
                if _10[_12] == _9:
                    break
                if self._7(_10[_12], _9):
                    _7 = [_5 for _5 in _7 if not _2(_10, _5, _3)]
                    break
            _8 += _7
        return _8
