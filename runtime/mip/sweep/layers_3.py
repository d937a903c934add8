from .layers import sqrt
from .layers import unpack_from
_6 = const(2)
_7 = const(3)
def _7(self, _19, _20, _21):
    _22 = _19[_20]
    _23 = _22 % len(self.keys)
    if self.keys[_23] != _22:
        _24 = ()
        for format, _25, _26 in self._12.diagram:
            _24 += unpack_from(format, self._12._1, _25 + _22 * _26)
        self.keys[_23], self._13[_23] = (_22, _24)
    if not _21:
        return self._13[_23]
    _27 = len(_21) - 1
    _28 = []
    _29 = _7 + 2 * _27
    for _30 in range(_27):
        for _31 in range(_30, _27):
            _32 = _19[_7 + _30] * _19[_7 + _31] if _20 else 0.0
            if _31 < _27 - 1:
                _32 += _19[_29]
                _29 += 1
            _28.append(_32)
    _33 = 1 / sqrt(_21[0] - _28[0])
    _34 = [_33]
    for _31 in range(1, _27 + 1):
        _34.append((_21[_31] - _28[_31] if _31 < _27 else _21[_31]) * _33)
    return self._13[_23][:_6] + tuple(_34 + _28)
