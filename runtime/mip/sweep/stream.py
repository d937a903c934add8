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

    def __init__(self, _5, _8, _4, _13):
        _14 = _4 + 1
        self._18 = _2(_5, _14, _13)
        _3 = max(_5._2, _14 // 4)
        self._6 = _14 - _3
        self._1 = max(1, min(_14 // 4, _14 - max(_3, _5._3)))
        self._23 = _17(_14)
        self._16 = _17(_14)
        self._22 = _17(_14)
        self._24 = bytearray(_14)
        self._21 = self._17 = 0
        self.tune(_8, 4, 1e+37)

    def tune(self, _5, _3, _4):
        self._13 = _5
        self._9 = _3 * sqrt(_5)
        self._25 = _4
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
        _4 = [(self._22[_3], self._24[_3]) for _3 in range(self._7, self._5)]
        if self._11:
            self._10(lambda: self._4(_18(self._18._12, self._8, self._11)))
            if self._18.dropped:
                self._21 += self._11
            _4 += [(self._22[_3], self._24[_3]) for _3 in range(self._11)]
        self.restart()
        return _4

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

    def _10(self, _5):
        try:
            _5()
            _8 = sum(self._22)
            if _8 - _8 == 0:
                return
            _4 = None
        except (_0, ArithmeticError, ValueError, MemoryError) as _3:
            _4 = type(_3)
        except BaseException:
            self.restart()
            raise
        self.restart()
        from ..checks import _11
        raise _11(_4, _4 is _0)

    def _15(self, _15):
        _8 = self._18._12._2
        self._18._15 = _15 = _15.copy()
        self._16[:] = self._23
        _13 = self._20[_9]
        _3 = _7 + _8
        for _4 in range(min(_8, self._11)):
            _14 = list(_15[_4])
            for _5 in range(_8 - _4):
                _14[_5] -= _13[_3]
                _3 += 1
            _15[_4] = tuple(_14)
            self._16[_4] -= self._20[_10 + _4]
    pass

    def _4(self, _4):
        _5, _3 = (self._18, self._11)
        self._15(_4)
        _5._4(self._16, self._13, 0, _3)
        _5.dropped = 0
        _5._2(0, 0, self._20[_12])
        _5._6(self._16, self._13, None, self._24, 0, _3, 0)
        _5.band.solve(_5._15, self._16, self._24, self._22, _5._18, 0, _3)
from .stream_1 import _3 as piece
Stream._3 = piece
