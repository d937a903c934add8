from builtins import abs, int, len
from ..base import ArtifactError, _11
_5 = const(0)
_10 = const(1)
_9 = const(2)
_3 = const(3)
_6 = const(1)

class _4:
    pass

    def unproven(self):
        return self._8 + (self.reach.unproven if self.reach else 0) + (self.signs.unproven if self.signs else 0)

    def restart(self, _2):
        self.mu = _2
        self._25 = _11(self._7, _2)
        self._13 = (-self._25, self._25)
        self._3(self._25)
        self._18 = _2 * self._21
        self._16 = (-32 * self._18, 32 * self._18)
        self._17 = [[0.0, 0, [self._21 / self._15[0], 0.0, None], 0]]
        del self._10[:], self._9[:]
        for _13 in range(self.lag + 1):
            self._12[_13] = 0
        for _14 in (self.reach, self.signs):
            if _14:
                _14.restart(_2, self._25)

    def _3(self, _2):
        self._5 = _2
        self._23 = 2 * _2 * self._21 if self._15[2] else 0.0
        self._20 = _2 * _2
        self._6 = _2 <= 15 * self.mu ** 0.5
    pass

    def _4(self):
        _2, _13, _14, _15 = (self._17, self._9, self._12, self._11)
        _16 = _17 = len(_13)
        _18 = len(_2)
        for _19, _19, _19, _20 in _2:
            if _20 > 0:
                _14[_20 - 1] += 1
        while _17:
            _17 -= 1
            _15[_17] = not (_21 := _14[_17])
            if _21:
                _14[_17] = 0
                if _21 < _18:
                    _16 = _17
                if (_22 := (_17 - _13[_17])) > 0:
                    _14[_22 - 1] += _21
        if _16:
            self.take(_15[:_16], self._10)
            del self._10[:_16], _13[:_16]
            _23 = -self._14
            for _24 in _2:
                if (_20 := _24[_3]) >= _23:
                    _24[_3] = _20 - _16

    def _2(self):
        _2 = self._1(self._0())
        self._17[:] = [_13 for _13 in self._17 if self._1(_13) == _2]
        self._8 += 1
        self._4()

    def _1(self, _2):
        _13 = _2[_3] - 1
        while _13 > 0:
            _13 -= 1 + self._9[_13]
        return _13 == 0

    def _0(self):
        _2 = []
        for _13 in self._17:
            _14 = 0 < len(self._10) - _13[_3] < self._14
            if not _14 and (not _2 or _13[_5] <= _2[_5]):
                _2 = _13
        return _2

    def finish(self):
        if self.reach:
            self.process(self.reach._10, True)
        for _2 in self._17:
            if (_13 := (self._15[3] - _2[_9][_6] / self._21)) > 0:
                _2[_5] -= self._21 * _2[_10] * _2[_10] / _13
        self._17 = [self._0()]
        self._4()
        if self.signs:
            self.signs.finish()
from .runs_1 import process as piece
_4.process = piece
from .runs_2 import __init__ as piece
_4.__init__ = piece
