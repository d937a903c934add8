from builtins import abs, int, len, type
from array import array
from ..base import _7
from . import _15
_18 = const(2)
_19 = const(1)
_17 = const(2)

class _1:

    def __init__(self, _22, _23, _24, _25, _26=0.0):
        self.axes = _27 = len(_22._8)
        self._1 = _7 / max(abs(_22._11), 1) - max(map(abs, _22._8))
        if _22.features and _22.classes:
            from .sources import _14
            self._2 = [_14(_22, _22.features), _20(_22, _22.classes, _24)]
            return
        self._2 = _28 = _21(_22)
        if _22._13:
            from .drift import _13
            _28.append(_13())
        _29 = not _22.features and (_27 > 1 or _22._2 in (_19, _17))
        _30 = abs(_22._11) if _29 else _22._11
        if _22._0 and _23:
            from .drift import _0
            _28.append(_0(_22, _23 ** 0.5, _30))
        else:
            _28.append(_6(_24, _25, _30, _26))
        if _22.features and _22.features._0 and (_26 == _26):
            from .features import _11
            _28.append(_11())

    def _22(self):
        return all([_22._22 for _22 in self._2])

    def _0(self, _22, _23):
        _24 = type(_22)
        _25 = _24 is array or _24 is memoryview
        try:
            if not (_25 or _24 is list) or len(_22) % self.axes:
                return False
            if _23 or not _22 or (_25 and type(_22[0]) is int):
                return True
            _26 = sum(_22, 0.0)
            return type(_26) is float and _26 == _26 and (-self._1 <= min(_22) <= max(_22) <= self._1)
        except (TypeError, NotImplementedError, OverflowError):
            return False

    def process(self, _22):
        _23 = _22
        for _24 in self._2:
            _23 = _24.process(_23)
        return _23

    def _4(self):
        _22 = ()
        for _23 in self._2:
            _22 = _23._4(_22)
        return _22

    def restart(self):
        for _22 in self._2:
            _22.restart()

def _20(_22, _23, _24):
    if _23._11:
        from .network import _10
        return _10(_23, _24, _22._7)
    from .classes import _2
    return _2(_23, _24)

def _21(_22):
    if _22.features:
        from .sources import _14
        _23 = _14(_22, _22.features)
        from .features import _4
        return [_23, _4(_22.features)]
    _24 = []
    if _22._8 != (0,):
        from .samples import _3, _16
        _24.append(_16(_22) if len(_22._8) == 3 and (not _22._9) else _3(_22))
    if _22._6 == _18:
        from .samples import _5
        _24.append(_5())
    if _22._2 == _17:
        from .envelopes import _9
        _24.append(_9(_22))
    elif _22._2:
        from .envelopes import _8
        _24.append(_8(_22._1, _22._2 == _19))
    else:
        _24.append(_12())
    return _24

class _12(_15):
    _22 = True

    def process(self, _22):
        for _23 in _22:
            yield (_23, 0)

class _6(_15):

    def __init__(self, _22, _23, _24, _25):
        self._8 = _22 / _24
        self._10 = _23 if _24 > 0 else -_23
        self._5 = _24
        self._6 = _25
        self._0 = _24 == 1 and (not _23)
        self._22 = self._0 and (not _22)

    def process(self, _22):
        _23, _24 = (self._8, self._0)
        for _25, _26 in _22:
            if _25 != _25:
                yield self._6
            elif _26 or not _24:
                yield ((_25 - _23 + (_26 - self._10)) * self._5)
            else:
                yield (_25 - _23)
