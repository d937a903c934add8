from .joined import ArtifactError
from .joined import len
_5 = const(0)
_10 = const(1)
_9 = const(2)
def _21(self, _22):
    _14 = len(self._10)
    _21 = _14 + 1 - self._14
    self._20 = _16 = self._1 - self._18
    _4 = _14
    _12 = _15 = 0
    for _19 in self._17:
        _25 = _22[_15]
        _25 = self._25 if _25 > self._25 else _25 if _25 > 0.0 else 0
        _15 += 1
        if _15 != self._11:
            _19.append([self._1, 0, self._19, _14])
        for _18 in _19:
            _13, _17, (_24, _0, _18[_9]), _23 = _18
            if (_20 := (_25 + _17 if _17 and self._13 else _25)):
                _18[_10] = _17 = _20 * _24
                _18[_5] = _13 = _13 - _20 * _17
            else:
                _18[_10] = 0
            if _23 <= _21 and _13 < _16:
                _16 = _13
                _4 = _23
                _12 = _15
        self._5(_19, _21)
    self.add(_22, _4, _12)
    self._11 = _12
    if not -32 * self._18 <= _16 <= 0.0:
        if _16 - _16:
            raise ArtifactError('the artifact is invalid: its numbers do not fit together')
        for _19 in self._17:
            for _18 in _19:
                _18[_5] -= _16
        self._20 -= _16
        _16 = 0.0
    self._1 = _16
