from builtins import int, iter, len
from math import sqrt
from ..base import _6
from . import _15

class _3(_15):

    def __init__(self, _0):
        self._8 = [_1 if _1 % 1 else int(_1) for _1 in _0._8]
        self._9 = _0._9

    def process(self, _0):
        _1, _2 = (self._8, self._9)
        _4 = len(_1)
        _7 = sqrt
        _8 = 0
        _9 = 0.0
        for _10 in _0:
            _10 -= _1[_8]
            if _2:
                _10 -= _2[_8]
            if _4 == 1:
                yield _10
            else:
                _9 = _9 + _10 * _10 if _8 else _10 * _10
                _8 += 1
                if _8 == _4:
                    _8 = 0
                    yield _7(_9)

class _16(_3):

    def process(self, _0):
        _1, _2, _4 = self._8
        _7 = _1 or _2 or _4
        _8 = sqrt
        _0 = iter(_0)
        for _9 in _0:
            for _10 in _0:
                for _11 in _0:
                    if _7:
                        _9, _10, _11 = (_9 - _1, _10 - _2, _11 - _4)
                    yield _8(_9 * _9 + _10 * _10 + _11 * _11)
                    break
                break

class _5(_15):
    _11 = _6

    def process(self, _0):
        _1 = self._11
        for _2 in _0:
            if _2 == _2:
                _1 = _2
            yield _1
        self._11 = _1

    def restart(self):
        self._11 = _6
