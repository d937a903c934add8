from .window import _0
from .window import _1
from .window import _18
from .window import _6
_8 = const(30)
def solve(self, _13, _14, _15, _16, _19, _20, _21=None):
    _22, _23 = (self._2, self._18)
    if _14 != self._1:
        _23._15 = _18(_22, 0, _14)
        self._1 = _14
    _23.dropped = _23._19 = _24 = 0
    _25 = 0.0
    _26 = _8 * _15 ** 0.5
    _27, _28 = _6(_23, _13, _15, _16, _14, _26)
    try:
        for _31, _32 in _27:
            if not (_21 and _21(_31, _32)):
                _23._4(_13, _15, _31, _32)
                _33 = _14 - _22._2
                for _34 in range(_31, _32) if _28 else ():
                    if abs(_13[_34]) > _26:
                        _33 = 0
                _23._2(_31, _33, 0)
                _23._6(_13, _15, _16, _20, _31, _32, _33)
                _23.band.solve(_23._15, _13, _20, _19, _23._18, _31, _32)
            _25 += _1(_13, _19, _20, _24, _31) + self._0(_13, _15, _16, _19, _20, _31, _32)
            _24 = _32
            if self._3:
                self._3(_32)
        _25 += _1(_13, _19, _20, _24, _14)
        if _25 - _25 == 0:
            self._19 = _23._19
            return (_25, _23.dropped)
        _30 = None
    except (_0, ArithmeticError, ValueError, MemoryError) as _29:
        _30 = type(_29)
    _23._17 = []
    from ..checks import _11
    raise _11(_30, _30 is _0)
