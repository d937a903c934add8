from builtins import int, iter, len
from math import sqrt
from ..base import _6
from . import _15

class _3(_15):

    def __init__(self, _0):
        self._8 = [_1 if _1 % 1 else int(_1) for _1 in _0._8]
        self._9 = _0._9

    def process(self, _10):
        _2, _4 = (self._8, self._9)
        _0 = len(_2)
        _7 = sqrt
        _1 = 0
        _8 = 0.0
        for _9 in _10:
            _9 -= _2[_1]
            if _4:
                _9 -= _4[_1]
            if _0 == 1:
                yield _9
            else:
                _8 = _8 + _9 * _9 if _1 else _9 * _9
                _1 += 1
                if _1 == _0:
                    _1 = 0
                    yield _7(_8)

class _16(_3):

    def process(self, _2):
        _7, _9, _11 = self._8
        _1 = _7 or _9 or _11
        _0 = sqrt
        _2 = iter(_2)
        for _4 in _2:
            for _8 in _2:
                for _10 in _2:
                    if _1:
                        _4, _8, _10 = (_4 - _7, _8 - _9, _10 - _11)
                    yield _0(_4 * _4 + _8 * _8 + _10 * _10)
                    break
                break

class _5(_15):
    _11 = _6

    def process(self, _2):
        _0 = self._11
        for _1 in _2:
            if _1 == _1:
                _0 = _1
            yield _0
        self._11 = _0

    def restart(self):
        self._11 = _6
