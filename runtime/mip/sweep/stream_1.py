from .stream import _1
_9 = const(2)
_12 = const(3)
_10 = const(5)
_6 = const(2)
def _3(self):
    _3, _4, _5 = (self._18, self._23, self._24)
    _8, _13, _14 = (self._11, self._6, self._1)
    self._0 = min(max(4 * max(_4), -4 * min(_4), self._9), self._25)
    self._15(self._14)
    _3._4(self._16, self._13, 0, _8)
    _15 = _3._12._0._3 * self._0
    _16 = _3._12._0._0
    for _19 in range(_8 - 1, self._19 - 1, -1):
        _3._10[_19] -= _15
        _3._8[_19] += _15
        _15 *= _16
    _3.dropped = _3._19 = 0
    _3._1(_4, self._13, None, self._19, _13, _1, _1)
    _20 = _13 - _14
    _21, _22 = _3._3()
    _22 >>= _20
    if _22 or _3.dropped:
        if _22 >> _14 - 1 or _3.dropped:
            self._21 += 1
        self._4(self._2)
        _14 = 1
        _20 = 0
    else:
        _3._9(_20)
        for _19 in range(_8):
            _5[_19] = _21 >> _13 - 1 - _19 & 1 if _19 < _13 else 1
        self._15(self._2)
        _3.band.solve(_3._15, self._16, _5, self._22, _3._18, 0, _8)
    _23 = self._20
    for _19 in range(_14):
        _24 = (_4[_19] - _23[_10]) * _23[_9][_6] if _5[_19] else 0
        _25 = _3.rules._15(_23[_12], _5[_19], _1) if _3.rules else 0
        _26 = _3._7(_23[_9], _5[_19], self._14.get(_19 + 1, self._14[-1]))
        _23 = _3.band.extend(_23, _24, 0.0, _26, _25, 0, None)
    self._20 = _23
    if not _20:
        _3._17 = [_23]
    self._12(_14)
    _4[:_8 - _14] = _4[_14:]
    self._11 = _8 - _14
    self._19 = _20
    self._7 = 0
    self._5 = _14
