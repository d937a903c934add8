from .layers import sqrt
from .layers import unpack_from
_6 = const(2)
_7 = const(3)
def _7(self, _28, _34, _29):
    _25 = _28[_34]
    _30 = _25 % len(self.keys)
    if self.keys[_30] != _25:
        _32 = ()
        for format, _31, _33 in self._12.diagram:
            _32 += unpack_from(format, self._12._1, _31 + _25 * _33)
        self.keys[_30], self._13[_30] = (_25, _32)
    if not _29:
        return self._13[_30]
    _27 = len(_29) - 1
    _19 = []
    _20 = _7 + 2 * _27
    for _24 in range(_27):
        for _26 in range(_24, _27):
            _21 = _28[_7 + _24] * _28[_7 + _26] if _34 else 0.0
            if _26 < _27 - 1:
                _21 += _28[_20]
                _20 += 1
            _19.append(_21)
    _22 = 1 / sqrt(_29[0] - _19[0])
    _23 = [_22]
    for _26 in range(1, _27 + 1):
        _23.append((_29[_26] - _19[_26] if _26 < _27 else _29[_26]) * _22)
    return self._13[_30][:_6] + tuple(_23 + _19)
