from builtins import int, len
from . import _15
_3 = const(1)
_17 = const(8)
_2 = const(64)

class _14(_15):

    def __init__(self, _4, _5):
        self.signal = _4
        self.features = _5
        self._5 = []
        self._1 = []
        for _6 in _5.sources:
            if _6._5 == _17:
                from .octaves import _0
                self._1.append(_0(_6, _5, self._5))
            else:
                from .meter import _1
                _7 = _1(_6, _4._8, _5._4)
                self._1.append(_7)
                self._5.append(_7)
        self.restart()

    def restart(self):
        for _4 in self._5:
            _4.restart()
        self._8 = self.features._8
        self._9 = self.signal._1
        self._2 = 0
        self._3 = False
        self._11 = []

    def process(self, _4):
        _5, _6 = (self.signal, self._5)
        _7, _8 = (self._9, self._2)
        _9 = len(_5._8)
        _10 = len(_4) // _9
        _11 = 0
        while _10:
            _12 = _7 if _7 < _10 else _10
            if _12 > _2:
                _12 = _2
            _13 = _11 + _12 * _9
            if _5._6:
                _8 = self._0(_4[_11:_13], _8)
            else:
                for _16 in _6:
                    _16.take(_4, _11, _13, _8)
                _8 += _12
            _11 = _13
            _10 -= _12
            _7 -= _12
            if not _7:
                yield (self._6(_8) if _8 else None)
                _7 = _5._1
                _8 = 0
        self._9, self._2 = (_7, _8)

    def _0(self, _4, _5):
        _6 = len(self.signal._8)
        _7 = sum(_4)
        _8 = len(_4) if _7 == _7 else _6
        for _9 in range(0, len(_4), _8):
            _10 = _4[_9:_9 + _8]
            if _8 == _6:
                _7 = sum(_10)
            if _7 == _7:
                self._11 = list(_10[_8 - _6:])
                self._3 = True
            else:
                _10 = self._11
            if _10:
                for _11 in self._5:
                    _11.take(_10, 0, _8, _5)
                _5 += _8 // _6
        return _5

    def _6(self, _4):
        _5 = True
        _6 = []
        for _7 in self._1:
            if (_8 := _7._5(_4)):
                _6.append(_8)
            else:
                _5 = False
        if self.signal._6 == _3:
            _5 = _5 and self._3
            self._3 = False
        if self._8:
            self._8 -= 1
            return None
        return _6 if _5 else None
