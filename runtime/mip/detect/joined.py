from builtins import abs, int, len
from ..base import ArtifactError, _11
from .history import _1
_5 = const(0)
_10 = const(1)
_9 = const(2)
_3 = const(3)
_6 = const(1)

class _2(_1):

    def __init__(self, _0, _4, _12):
        from .diagram import _7, _8
        super().__init__(_0, _4)
        self._13 = abs(_7(_0)[2])
        self._19 = _8(_0)
        self._7 = _0.signal._7
        self._14 = _0.rules._4 - 1 if _0.rules else 1
        self._17 = [[] for _13 in range(_12)]

    def restart(self, _0):
        self._25 = _11(self._7, _0)
        self._18 = _0 * (self._13 or 1)
        self._1 = 0.0
        self._11 = 0
        self._20 = 0.0
        self.close()
        self._9()
    pass

    def _5(self, _0, _4):
        _12 = len(_0) - 1
        while _12 > 0:
            _13, _14 = (_0[_12 - 1], _0[_12])
            if _13[_5] <= _14[_5]:
                del _0[_12]
            elif _14[_3] <= _4:
                _15 = 2 * self._13 * (_13[_10] - _14[_10])
                _16 = (_13[_9][_6] - _14[_9][_6]) * self._25
                if _13[_5] - _14[_5] >= (_15 + _16) * self._25:
                    del _0[_12 - 1]
            _12 -= 1

    def _23(self, _0, _4):
        return _0[_4 - 1]

    def runs(self):
        for _0 in range(len(self._17)):
            for _4 in self._17[_0]:
                yield (_0 + 1, _4[_3])

    def _15(self, _0):
        for _4 in self._17:
            for _12 in _4:
                if _12[_3] >= -self._14:
                    _12[_3] -= _0

    def _3(self, _0):
        _4 = 0
        for _12 in self._17:
            _4 += 1
            _12[:] = [_13 for _13 in _12 if self._2(_4, _13[_3]) == _0]

    def close(self):
        for _0 in self._17:
            _0.clear()

    def _16(self):
        _0 = [min([_12[_5] for _12 in _4] or [1e+30]) for _4 in self._17]
        return [(self._20 - _13) * 2 / (self._18 or 1) for _13 in [self._20] + _0]
from .joined_1 import _21 as piece
_2._21 = piece
