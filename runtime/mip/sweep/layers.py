from math import sqrt
from struct import unpack_from
from ..base import _17
from . import _18
_11 = const(0)
_5 = const(1)
_9 = const(2)
_12 = const(3)
_3 = const(4)
_10 = const(5)
_6 = const(2)
_7 = const(3)
_8 = const(20)
_4 = const(3)

class _0(Exception):
    pass

class _2:

    def __init__(self, _22, _23, _24):
        from .choice import _13, _15
        _21 = _22._2
        self._12 = _22
        self.band = _13(_21)
        _26 = _17
        self._10 = _26(_23 + _21)
        self._8 = _26(_23 + _21)
        self._18 = [_26(_23) for _19 in range(_21)]
        self._11 = bytearray(b'\x01' * _23)
        self._15 = _18(_22, 0, _23)
        self._16 = _24
        self._17 = []
        self.dropped = 0
        self._19 = 0
        self.rules = None
        if _22.rules:
            from .rules import _1
            self.rules = _1(_22.rules, _22._1, _16)
        _25 = 4
        self.keys = [-1] * _25
        self._13 = [()] * _25
        for _20 in range(min(_25, _22._13)):
            self._7((_20,), 0, None)
        self._5 = _15(_22)
        if not _22._0._5:
            from .amplitude import _14
            self._14 = _14
    pass
    pass

    def _2(self, _20, _25, _24):
        _21 = self._12._2
        _23 = None if _20 < _25 else self._15.get(_20, self._15[-1])
        _22 = self._7((0,) * (_7 + _21 + _21 * _21), 0, _23)
        for _19 in range(0 if _23 else min(_20, _21)):
            _22 = self._7(_22, 0, None)
        self._17 = [(0.0, 0.0, _22, _24, 0) + (0.0,) * (2 * _21)]

    def _6(self, _32, _25, _26, _33, _28, _29, _30):
        for _23 in range(_29, _29 + self._12._2):
            self._10[_23] = self._8[_23] = 0.0
        _31 = _28
        _20 = 16
        for _22 in range(_28, _29, _20):
            _27 = min(_22 + _20, _29)
            self._1(_32, _25, _26, _22, _27, _29, _30)
            _19, _21 = self._3()
            _24 = 0
            while _27 < _29 and _21 >> _24:
                _24 += 1
            _19 >>= _24
            for _23 in range(_27 - _24 - 1, _31 - 1, -1):
                _33[_23] = _19 & 1
                _19 >>= 1
            _31 = _27 - _24
            if _27 < _29:
                self._9(_24)
        self._17 = []

    def _3(self):
        _19 = min(self._17)[_3]
        _20 = 0
        for _21 in self._17:
            _20 |= _21[_3] ^ _19
        return (_19, _20)

    def _9(self, _20):
        for _19, _21 in enumerate(self._17):
            self._17[_19] = _21[:_3] + (_21[_3] & (1 << _20) - 1,) + _21[_10:]
    pass

    def _0(self, _20):
        self.dropped += len(_20) - self._16
        _21 = sorted(_20)[self._16 - 1]
        return [_19 for _19 in _20 if not _19 > _21][:self._16]

def _16(_24, _19, _21):
    _20 = min(_24)
    _22 = []
    for _23 in _24:
        if _23 is not _20 and _19(_20, _23, _21):
            continue
        while _22 and _23[_11] < _22[-1][_11] and _19(_23, _22[-1], _21):
            _22.pop()
        _25 = _22[-1] if _22 else _20
        if _23 is _20 or _25 is _20 or _23[_11] < _25[_11] or (not _19(_25, _23, _21)):
            _22.append(_23)
    return _22
from .layers_1 import _1 as piece
_2._1 = piece
from .layers_2 import _4 as piece
_2._4 = piece
from .layers_3 import _7 as piece
_2._7 = piece
