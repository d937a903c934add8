from .window import _0
from .window import _1
from .window import _18
from .window import _6
_8 = const(30)
def solve(self, _33, _24, _22, _23, _32, _34, _19=None):
    _21, _29 = (self._2, self._18)
    if _24 != self._1:
        _29._15 = _18(_21, 0, _24)
        self._1 = _24
    _29.dropped = _29._19 = _14 = 0
    _31 = 0.0
    _20 = _8 * _22 ** 0.5
    _25, _26 = _6(_29, _33, _22, _23, _24, _20)
    try:
        for _27, _28 in _25:
            if not (_19 and _19(_27, _28)):
                _29._4(_33, _22, _27, _28)
                _30 = _24 - _21._2
                for _16 in range(_27, _28) if _26 else ():
                    if abs(_33[_16]) > _20:
                        _30 = 0
                _29._2(_27, _30, 0)
                _29._6(_33, _22, _23, _34, _27, _28, _30)
                _29.band.solve(_29._15, _33, _34, _32, _29._18, _27, _28)
            _31 += _1(_33, _32, _34, _14, _27) + self._0(_33, _22, _23, _32, _34, _27, _28)
            _14 = _28
            if self._3:
                self._3(_28)
        _31 += _1(_33, _32, _34, _14, _24)
        if _31 - _31 == 0:
            self._19 = _29._19
            return (_31, _29.dropped)
        _15 = None
    except (_0, ArithmeticError, ValueError, MemoryError) as _13:
        _15 = type(_13)
    _29._17 = []
    from ..checks import _11
    raise _11(_15, _15 is _0)
