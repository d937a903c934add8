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

    def __init__(self, _19, _20, _21):
        from .choice import _13, _15
        _22 = _19._2
        self._12 = _19
        self.band = _13(_22)
        _23 = _17
        self._10 = _23(_20 + _22)
        self._8 = _23(_20 + _22)
        self._18 = [_23(_20) for _24 in range(_22)]
        self._11 = bytearray(b'\x01' * _20)
        self._15 = _18(_19, 0, _20)
        self._16 = _21
        self._17 = []
        self.dropped = 0
        self._19 = 0
        self.rules = None
        if _19.rules:
            from .rules import _1
            self.rules = _1(_19.rules, _19._1, _16)
        _25 = 4
        self.keys = [-1] * _25
        self._13 = [()] * _25
        for _26 in range(min(_25, _19._13)):
            self._7((_26,), 0, None)
        self._5 = _15(_19)
        if not _19._0._5:
            from .amplitude import _14
            self._14 = _14
    pass
    pass

    def _2(self, _19, _20, _21):
        _22 = self._12._2
        _23 = None if _19 < _20 else self._15.get(_19, self._15[-1])
        _24 = self._7((0,) * (_7 + _22 + _22 * _22), 0, _23)
        for _25 in range(0 if _23 else min(_19, _22)):
            _24 = self._7(_24, 0, None)
        self._17 = [(0.0, 0.0, _24, _21, 0) + (0.0,) * (2 * _22)]

    def _6(self, _19, _20, _21, _22, _23, _24, _25):
        for _26 in range(_24, _24 + self._12._2):
            self._10[_26] = self._8[_26] = 0.0
        _27 = _23
        _28 = 16
        for _29 in range(_23, _24, _28):
            _30 = min(_29 + _28, _24)
            self._1(_19, _20, _21, _29, _30, _24, _25)
            _32, _33 = self._3()
            _31 = 0
            while _30 < _24 and _33 >> _31:
                _31 += 1
            _32 >>= _31
            for _26 in range(_30 - _31 - 1, _27 - 1, -1):
                _22[_26] = _32 & 1
                _32 >>= 1
            _27 = _30 - _31
            if _30 < _24:
                self._9(_31)
        self._17 = []

    def _3(self):
        _19 = min(self._17)[_3]
        _20 = 0
        for _21 in self._17:
            _20 |= _21[_3] ^ _19
        return (_19, _20)

    def _9(self, _19):
        for _20, _21 in enumerate(self._17):
            self._17[_20] = _21[:_3] + (_21[_3] & (1 << _19) - 1,) + _21[_10:]
    pass

    def _0(self, _19):
        self.dropped += len(_19) - self._16
        _20 = sorted(_19)[self._16 - 1]
        return [_21 for _21 in _19 if not _21 > _20][:self._16]

def _16(_19, _20, _21):
    _22 = min(_19)
    _23 = []
    for _24 in _19:
        if _24 is not _22 and _20(_22, _24, _21):
            continue
        while _23 and _24[_11] < _23[-1][_11] and _20(_24, _23[-1], _21):
            _23.pop()
        _25 = _23[-1] if _23 else _22
        if _24 is _22 or _25 is _22 or _24[_11] < _25[_11] or (not _20(_25, _24, _21)):
            _23.append(_24)
    return _23
from .layers_1 import _1 as piece
_2._1 = piece
from .layers_2 import _4 as piece
_2._4 = piece
from .layers_3 import _7 as piece
_2._7 = piece
