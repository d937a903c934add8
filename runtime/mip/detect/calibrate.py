from builtins import abs, int, len
from ..base import _2, _6, _17
from ..signal.chain import _1
_0 = const(20)
_3 = 1.4826

class Calibration:

    def __init__(self, _11, _13, _12):
        self.level = _11
        self.noise = _13
        self.mu = _12

def calibrate(_20, _16, _12, _19):
    if not _19 > 0:
        raise ValueError(f'sigmas must be positive, not {_19}')
    if not _1(_20, 0, 0, 0)._0(_12, False):
        from ..signal.buffers import _10
        _12 = _10(_20, _12)
    if _16 is not None and _4(_20):
        return (Calibration(_20.level, 0.0, _16), _20._4)
    _22 = _5(_20, _12, 0)
    if len(_22) < _0:
        raise ValueError(f'calibration needs {_0} samples after preprocessing, not {len(_22)}')
    _13 = _22[0]
    del _22
    _11, _18 = _9(_5(_20, _12, _13))
    if not _18:
        raise ValueError('the calibration samples are all equal: is the sensor connected?')
    _14 = _13 + _11
    _21 = abs(_20._11)
    _15 = _13 / _21 - _14 / _21 + _11 / _21
    return (Calibration(_14, _18, min((_19 * _18) ** 2, _2)), _15)

def _4(_13):
    _11 = _13.features
    if not _11:
        return False
    _12 = all([_14._8 - _14._10 < 1e+28 for _14 in _11._1])
    return bool(_13.classes or _13._14 or (_11._0 and _12))

def _5(_13, _12, _11):
    _15 = _17(0)
    for _14 in _1(_13, 0, _11, 0, _6).process(_12):
        if _14 == _14:
            _15.append(_14)
    return _15

def _9(_13):
    _12 = _7(_13)
    for _11 in range(len(_13)):
        _13[_11] = abs(_13[_11] - _12)
    return (_12, _3 * (_7(_13) or sum(_13) / len(_13)))

def _7(_11):
    return (_8(_11, len(_11) // 2) + _8(_11, (len(_11) - 1) // 2)) / 2

def _8(_18, _16):
    _14, _11 = (0, len(_18) - 1)
    while _14 < _11:
        _15 = _18[_16]
        _12, _13 = (_14, _11)
        while _12 <= _13:
            while _18[_12] < _15:
                _12 += 1
            while _18[_13] > _15:
                _13 -= 1
            if _12 <= _13:
                _18[_12], _18[_13] = (_18[_13], _18[_12])
                _12 += 1
                _13 -= 1
        if _13 < _16:
            _14 = _12
        if _16 < _12:
            _11 = _13
    return _18[_16]
