from math import sqrt
from ..base import _17
from . import _18
from .layers import _0, _2
_1 = 1 << 24
_9 = const(2)
_12 = const(3)
_10 = const(5)
_6 = const(2)
_7 = const(3)

class Stream:

    def __init__(self, _3, _4, _5, _8):
        _13 = _5 + 1
        self._18 = _2(_3, _13, _8)
        _14 = max(_3._2, _13 // 4)
        self._6 = _13 - _14
        self._1 = max(1, min(_13 // 4, _13 - max(_14, _3._3)))
        self._23 = _17(_13)
        self._16 = _17(_13)
        self._22 = _17(_13)
        self._24 = bytearray(_13)
        self._21 = self._17 = 0
        self.tune(_4, 4, 1e+37)

    def tune(self, _3, _4, _5):
        self._13 = _3
        self._9 = _4 * sqrt(_3)
        self._25 = _5
        self.restart()

    def counts(self):
        return (self._21, self._17)

    def push(self, _3):
        if abs(_3) > self._0:
            self._17 += 1
        self._23[self._11] = _3
        self._11 += 1
        if self._11 == len(self._23):
            self._10(self._3)
        if self._7 == self._5:
            return None
        self._7 += 1
        return (self._22[self._7 - 1], self._24[self._7 - 1])

    def flush(self):
        _3 = [(self._22[_4], self._24[_4]) for _4 in range(self._7, self._5)]
        if self._11:
            self._10(lambda: self._4(_18(self._18._12, self._8, self._11)))
            if self._18.dropped:
                self._21 += self._11
            _3 += [(self._22[_4], self._24[_4]) for _4 in range(self._11)]
        self.restart()
        return _3

    def restart(self):
        _3 = self._18
        _3._15 = _18(_3._12, 0, _1)
        _3._2(0, 0, 0)
        self._20 = _3._17[0]
        self._8 = -1
        self._12(1)
        self._11 = self._19 = self._7 = self._5 = 0
        self._0 = 1e+37

    def _12(self, _3):
        _4 = self._18._12
        if self._8 < _4._2:
            self._8 = min(self._8 + _3, _4._2)
            self._14 = _18(_4, self._8, _1)
            self._2 = _18(_4, self._8, len(self._23))

    def _10(self, _3):
        try:
            _3()
            _5 = sum(self._22)
            if _5 - _5 == 0:
                return
            _8 = None
        except (_0, ArithmeticError, ValueError, MemoryError) as _4:
            _8 = type(_4)
        except BaseException:
            self.restart()
            raise
        self.restart()
        from ..checks import _11
        raise _11(_8, _8 is _0)

    def _15(self, _3):
        _4 = self._18._12._2
        self._18._15 = _3 = _3.copy()
        self._16[:] = self._23
        _5 = self._20[_9]
        _8 = _7 + _4
        for _13 in range(min(_4, self._11)):
            _14 = list(_3[_13])
            for _15 in range(_4 - _13):
                _14[_15] -= _5[_8]
                _8 += 1
            _3[_13] = tuple(_14)
            self._16[_13] -= self._20[_10 + _13]
    pass

    def _4(self, _3):
        _4, _5 = (self._18, self._11)
        self._15(_3)
        _4._4(self._16, self._13, 0, _5)
        _4.dropped = 0
        _4._2(0, 0, self._20[_12])
        _4._6(self._16, self._13, None, self._24, 0, _5, 0)
        _4.band.solve(_4._15, self._16, self._24, self._22, _4._18, 0, _5)
from .stream_1 import _3 as piece
Stream._3 = piece
