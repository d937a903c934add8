from builtins import abs, int, len, type
from array import array
from ..base import _7
from . import _15
_18 = const(2)
_19 = const(1)
_17 = const(2)

class _1:

    def __init__(self, _29, _28, _25, _26, _27=0.0):
        self.axes = _22 = len(_29._8)
        self._1 = _7 / max(abs(_29._11), 1) - max(map(abs, _29._8))
        if _29.features and _29.classes:
            from .sources import _14
            self._2 = [_14(_29, _29.features), _20(_29, _29.classes, _25)]
            return
        self._2 = _30 = _21(_29)
        if _29._13:
            from .drift import _13
            _30.append(_13())
        _24 = not _29.features and (_22 > 1 or _29._2 in (_19, _17))
        _23 = abs(_29._11) if _24 else _29._11
        if _29._0 and _28:
            from .drift import _0
            _30.append(_0(_29, _28 ** 0.5, _23))
        else:
            _30.append(_6(_25, _26, _23, _27))
        if _29.features and _29.features._0 and (_27 == _27):
            from .features import _11
            _30.append(_11())

    def _22(self):
        return all([_22._22 for _22 in self._2])

    def _0(self, _25, _24):
        _23 = type(_25)
        _22 = _23 is array or _23 is memoryview
        try:
            if not (_22 or _23 is list) or len(_25) % self.axes:
                return False
            if _24 or not _25 or (_22 and type(_25[0]) is int):
                return True
            _26 = sum(_25, 0.0)
            return type(_26) is float and _26 == _26 and (-self._1 <= min(_25) <= max(_25) <= self._1)
        except (TypeError, NotImplementedError, OverflowError):
            return False

    def process(self, _22):
        _24 = _22
        for _23 in self._2:
            _24 = _23.process(_24)
        return _24

    def _4(self):
        _23 = ()
        for _22 in self._2:
            _23 = _22._4(_23)
        return _23

    def restart(self):
        for _22 in self._2:
            _22.restart()

def _20(_24, _22, _23):
    if _22._11:
        from .network import _10
        return _10(_22, _23, _24._7)
    from .classes import _2
    return _2(_22, _23)

def _21(_22):
    if _22.features:
        from .features import _4
        from .sources import _14
        return [_14(_22, _22.features), _4(_22.features)]
    _23 = []
    if _22._8 != (0,):
        from .samples import _3, _16
        _23.append(_16(_22) if len(_22._8) == 3 and (not _22._9) else _3(_22))
    if _22._6 == _18:
        from .samples import _5
        _23.append(_5())
    if _22._2 == _17:
        from .envelopes import _9
        _23.append(_9(_22))
    elif _22._2:
        from .envelopes import _8
        _23.append(_8(_22._1, _22._2 == _19))
    else:
        _23.append(_12())
    return _23

class _12(_15):
    _22 = True

    def process(self, _23):
        for _22 in _23:
            yield (_22, 0)

class _6(_15):

    def __init__(self, _23, _24, _22, _25):
        self._8 = _23 / _22
        self._10 = _24 if _22 > 0 else -_24
        self._5 = _22
        self._6 = _25
        self._0 = _22 == 1 and (not _24)
        self._22 = self._0 and (not _23)

    def process(self, _26):
        _24, _25 = (self._8, self._0)
        for _22, _23 in _26:
            if _22 != _22:
                yield self._6
            elif _23 or not _25:
                yield ((_22 - _24 + (_23 - self._10)) * self._5)
            else:
                yield (_22 - _24)
