from .runs import ArtifactError
from .runs import abs
from .runs import len
_5 = const(0)
_10 = const(1)
_9 = const(2)
_3 = const(3)
_6 = const(1)
def process(self, _2, _13=False):
    _14, _15, _16 = (self._17, self._10, self._9)
    _17, _18, _19 = (self.reach, self._14, self.lag)
    _20, _21 = self._13
    _22, _23 = self._16
    _24, _25 = (self._18, self._19)
    _26, _27 = (self._6, self._23)
    _28, _29, _30, _28 = self._15
    _31 = _30 != 0
    _32, _33 = (len, abs)
    for _34 in _17.process(_2) if _17 and (not _13) else _2:
        if _17 and _17._5 is not self._5:
            self._3(_17._5)
            _26, _27 = (self._6, self._23)
        _35 = _32(_15)
        _15.append(_34)
        _34 = _21 if _34 > _21 else _20 if _34 < _20 else _34
        _36 = _35 - _18
        _37 = None
        for _38 in _14:
            _45, _42, (_52, _28, _49), _46 = _38
            if (_46 == _35 or _46 <= _36) and (_37 is None or _45 <= _37):
                _37 = _45
                _47 = _46
            _41 = _34 + _42 if _46 != _35 and _31 else _34
            _38[_10] = _42 = _41 * _52
            _38[_5] = _45 - _41 * _42
            if not (_49 and _26):
                _48 = _30 * _30 * _52
                _49 = [self._21 / (_29 - _48 / self._21), _48, None]
            _38[_9] = _49
        _37 -= _24
        _16.append(_35 - _47)
        _14.append([_37, 0, _25, _35 + 1])
        if not _22 <= _37 <= _23:
            if _37 - _37:
                raise ArtifactError('the artifact is invalid: its numbers do not fit together')
            for _38 in _14:
                _38[_5] -= _37
        _36 += 1
        _39 = _36 if _47 == _35 or not _18 else _35
        _40 = _32(_14) - 1
        while _40 and _14[_40][_3] > _39:
            _40 -= 1
        while _40:
            _50, _51 = (_14[_40 - 1], _14[_40])
            _43 = _50[_5] - _51[_5]
            _44 = _33(_50[_10] - _51[_10]) * _27
            if _51[_3] <= _36 and _43 >= _44:
                if _43 >= _44 + (_50[_9][_6] - _51[_9][_6]) * self._20:
                    del _14[_40 - 1]
            elif _43 <= -_44:
                del _14[_40]
            _40 -= 1
        if _35 >= _19:
            self._4()
            if len(_15) > _19:
                self._2()
    self._4()
