from .joined import ArtifactError
from .joined import len
_5 = const(0)
_10 = const(1)
_9 = const(2)
def _21(self, _0):
    _4 = len(self._10)
    _12 = _4 + 1 - self._14
    self._20 = _13 = self._1 - self._18
    _14 = _4
    _15 = _16 = 0
    for _17 in self._17:
        _18 = _0[_16]
        _18 = self._25 if _18 > self._25 else _18 if _18 > 0.0 else 0
        _16 += 1
        if _16 != self._11:
            _17.append([self._1, 0, self._19, _4])
        for _19 in _17:
            _20, _21, (_24, _25, _19[_9]), _22 = _19
            if (_23 := (_18 + _21 if _21 and self._13 else _18)):
                _19[_10] = _21 = _23 * _24
                _19[_5] = _20 = _20 - _23 * _21
            else:
                _19[_10] = 0
            if _22 <= _12 and _20 < _13:
                _13 = _20
                _14 = _22
                _15 = _16
        self._5(_17, _12)
    self.add(_0, _14, _15)
    self._11 = _15
    if not -32 * self._18 <= _13 <= 0.0:
        if _13 - _13:
            raise ArtifactError('the artifact is invalid: its numbers do not fit together')
        for _17 in self._17:
            for _19 in _17:
                _19[_5] -= _13
        self._20 -= _13
        _13 = 0.0
    self._1 = _13
