from builtins import abs, int, len
from ..base import _2, _6, _17
from ..signal.chain import _1
_0 = const(20)
_3 = 1.4826

class Calibration:

    def __init__(self, _11, _12, _13):
        self.level = _11
        self.noise = _12
        self.mu = _13

def calibrate(_11, _12, _13, _14):
    if not _14 > 0:
        raise ValueError(f'sigmas must be positive, not {_14}')
    if not _1(_11, 0, 0, 0)._0(_13, False):
        from ..signal.buffers import _10
        _13 = _10(_11, _13)
    if _12 is not None and _4(_11):
        return (Calibration(_11.level, 0.0, _12), _11._4)
    _15 = _5(_11, _13, 0)
    if len(_15) < _0:
        raise ValueError(f'calibration needs {_0} samples after preprocessing, not {len(_15)}')
    _16 = _15[0]
    del _15
    _18, _19 = _9(_5(_11, _13, _16))
    if not _19:
        raise ValueError('the calibration samples are all equal: is the sensor connected?')
    _20 = _16 + _18
    _21 = abs(_11._11)
    _22 = _16 / _21 - _20 / _21 + _18 / _21
    return (Calibration(_20, _19, min((_14 * _19) ** 2, _2)), _22)

def _4(_11):
    _12 = _11.features
    if not _12:
        return False
    _13 = all([_14._8 - _14._10 < 1e+28 for _14 in _12._1])
    return bool(_11.classes or _11._14 or (_12._0 and _13))

def _5(_11, _12, _13):
    _14 = _17(0)
    for _15 in _1(_11, 0, _13, 0, _6).process(_12):
        if _15 == _15:
            _14.append(_15)
    return _14

def _9(_11):
    _12 = _7(_11)
    for _13 in range(len(_11)):
        _11[_13] = abs(_11[_13] - _12)
    return (_12, _3 * (_7(_11) or sum(_11) / len(_11)))

def _7(_11):
    return (_8(_11, len(_11) // 2) + _8(_11, (len(_11) - 1) // 2)) / 2

def _8(_11, _12):
    _13, _14 = (0, len(_11) - 1)
    while _13 < _14:
        _15 = _11[_12]
        _16, _18 = (_13, _14)
        while _16 <= _18:
            while _11[_16] < _15:
                _16 += 1
            while _11[_18] > _15:
                _18 -= 1
            if _16 <= _18:
                _11[_16], _11[_18] = (_11[_18], _11[_16])
                _16 += 1
                _18 -= 1
        if _18 < _12:
            _13 = _16
        if _12 < _16:
            _14 = _18
    return _11[_12]
