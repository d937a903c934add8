from .runs import ArtifactError
from .runs import abs
from .runs import len
_5 = const(0)
_10 = const(1)
_9 = const(2)
_3 = const(3)
_6 = const(1)
def process(self, _52, _14=False):
    _36, _25, _22 = (self._17, self._10, self._9)
    _38, _42, _28 = (self.reach, self._14, self.lag)
    _23, _31 = self._13
    _16, _44 = self._16
    _37, _40 = (self._18, self._19)
    _17, _48 = (self._6, self._23)
    _13, _21, _32, _13 = self._15
    _20 = _32 != 0
    _19, _43 = (len, abs)
    for _49 in _38.process(_52) if _38 and (not _14) else _52:
        if _38 and _38._5 is not self._5:
            self._3(_38._5)
            _17, _48 = (self._6, self._23)
        _26 = _19(_25)
        _25.append(_49)
        _49 = _31 if _49 > _31 else _23 if _49 < _23 else _49
        _41 = _26 - _42
        _30 = None
        for _35 in _36:
            _18, _34, (_47, _13, _24), _45 = _35
            if (_45 == _26 or _45 <= _41) and (_30 is None or _18 <= _30):
                _30 = _18
                _15 = _45
            _39 = _49 + _34 if _45 != _26 and _20 else _49
            _35[_10] = _34 = _39 * _47
            _35[_5] = _18 - _39 * _34
            if not (_24 and _17):
                _2 = _32 * _32 * _47
                _24 = [self._21 / (_21 - _2 / self._21), _2, None]
            _35[_9] = _24
        _30 -= _37
        _22.append(_26 - _15)
        _36.append([_30, 0, _40, _26 + 1])
        if not _16 <= _30 <= _44:
            if _30 - _30:
                raise ArtifactError('the artifact is invalid: its numbers do not fit together')
            for _35 in _36:
                _35[_5] -= _30
        _41 += 1
        _51 = _41 if _15 == _26 or not _42 else _26
        _27 = _19(_36) - 1
        while _27 and _36[_27][_3] > _51:
            _27 -= 1
        while _27:
            _33, _50 = (_36[_27 - 1], _36[_27])
            _29 = _33[_5] - _50[_5]
            _46 = _43(_33[_10] - _50[_10]) * _48
            if _50[_3] <= _41 and _29 >= _46:
                if _29 >= _46 + (_33[_9][_6] - _50[_9][_6]) * self._20:
                    del _36[_27 - 1]
            elif _29 <= -_46:
                del _36[_27]
            _27 -= 1
        if _26 >= _28:
            self._4()
            if len(_25) > _28:
                self._2()
    self._4()
