from builtins import int, len
from . import _15
_3 = const(1)
_17 = const(8)
_2 = const(64)

class _14(_15):

    def __init__(self, _6, _4):
        self.signal = _6
        self.features = _4
        self._5 = []
        self._1 = []
        for _7 in _4.sources:
            if _7._5 == _17:
                from .octaves import _0
                self._1.append(_0(_7, _4, self._5))
            else:
                from .meter import _1
                _5 = _1(_7, _6._8, _4._4)
                self._1.append(_5)
                self._5.append(_5)
        self.restart()

    def restart(self):
        for _4 in self._5:
            _4.restart()
        self._8 = self.features._8
        self._9 = self.signal._1
        self._2 = 0
        self._3 = False
        self._11 = []

    def process(self, _13):
        _8, _12 = (self.signal, self._5)
        _7, _10 = (self._9, self._2)
        _4 = len(_8._8)
        _16 = len(_13) // _4
        _6 = 0
        while _16:
            _5 = _7 if _7 < _16 else _16
            if _5 > _2:
                _5 = _2
            _9 = _6 + _5 * _4
            if _8._6:
                _10 = self._0(_13[_6:_9], _10)
            else:
                for _11 in _12:
                    _11.take(_13, _6, _9, _10)
                _10 += _5
            _6 = _9
            _16 -= _5
            _7 -= _5
            if not _7:
                yield (self._6(_10) if _10 else None)
                _7 = _8._1
                _10 = 0
        self._9, self._2 = (_7, _10)

    def _0(self, _7, _9):
        _4 = len(self.signal._8)
        _11 = sum(_7)
        _8 = len(_7) if _11 == _11 else _4
        for _5 in range(0, len(_7), _8):
            _6 = _7[_5:_5 + _8]
            if _8 == _4:
                _11 = sum(_6)
            if _11 == _11:
                self._11 = list(_6[_8 - _4:])
                self._3 = True
            else:
                _6 = self._11
            if _6:
                for _10 in self._5:
                    _10.take(_6, 0, _8, _9)
                _9 += _8 // _4
        return _9

    def _6(self, _8):
        _4 = True
        _7 = []
        for _5 in self._1:
            if (_6 := _5._5(_8)):
                _7.append(_6)
            else:
                _4 = False
        if self.signal._6 == _3:
            _4 = _4 and self._3
            self._3 = False
        if self._8:
            self._8 -= 1
            return None
        return _7 if _4 else None
