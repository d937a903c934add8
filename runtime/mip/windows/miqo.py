from struct import unpack_from
from ..base import _2, _7, _5, _17
from ..checks import _10, _8
from ..sweep import _12
from . import Result
_0 = float('1e300' if _5 == 'd' else '1e37')

def solve(_13, _14, _15, _16, _18, _19):
    _20 = _6(_13, _14._16, 'y', len(_15))
    _15 = _3('y', _15, _20, -_7, _7)
    if _13._14 and (not _11(_16)):
        return Result(_18[:_20], _19[:_20], *_14.solve(_15, _20, _8(_16), None, _18, _19))
    _21 = _3('mu', _16 if _11(_16) else [_8(_16)] * _20, _20, 0, _2)
    if _13._14:
        return Result(_18[:_20], _19[:_20], *_14.solve(_15, _20, max(_21), _21, _18, _19))
    _22 = sum((_23 * _23 for _23 in _15))
    _24 = _4(_13, _14, _15, _21, _18, _19)
    _24.objective += _22
    return _24

def solve_miqo(_13, _14, _15, _16, _18, _19):
    _20 = _6(_13, _14._16, 'd', len(_16))
    _21 = _3('d', _16, _20, -_0, _0)
    _22 = _3('c', _15 if _11(_15) else [_15] * _20, _20, -_0, _0)
    for _23 in range(_20):
        _21[_23] = -_21[_23]
        _22[_23] *= 2
    _24 = _4(_13, _14, _21, _22, _18, _19)
    _24.objective /= 2
    return _24

def _6(_13, _14, _15, _16):
    if _16 == _14 or (0 < _16 < _14 and _13._14):
        return _16
    if not _16:
        raise ValueError(f'{_15} is empty')
    if _13._14:
        raise ValueError(f'{_15} has {_16} samples, longer than the {_14} reserved: load(window={_16})')
    raise ValueError(f"{_15} has {_16} entries and the artifact's matrix has {_14}")

def _1(_13, _14):
    if hasattr(_14, 'to_numpy'):
        _14 = _14.to_numpy()
    _15 = _14.shape if hasattr(_14, 'shape') else ()
    if isinstance(_14, (str, dict, set)) or len(_15) > 2 or _15[1:] not in ((), (1,)):
        raise ValueError(f'{_13} must be one column of numbers, not {_15 or type(_14).__name__}')
    _16 = _14.tolist() if _15 else _14
    return [_18[0] for _18 in _16] if _15[1:] else _16

def _9(_13, _14, _15, _16, _18):
    _14 = _1(_13, _14)
    _19 = 0
    try:
        for _20 in _14:
            if not _16 <= float(_20 + 0) <= _18:
                raise ValueError
            _15[_19] = _20
            _19 += 1
    except (TypeError, ValueError, OverflowError):
        pass
    else:
        return
    raise _10(_13, _19, _20, _16, _18)

def _11(_13):
    try:
        return len(_13) >= 0 and (not isinstance(_13, str))
    except TypeError:
        return False

def _3(_13, _14, _15, _16, _18):
    if len(_14) != _15:
        raise ValueError(f'{_13} has {len(_14)} entries where {_15} are needed')
    _19 = _17(_15)
    _9(_13, _14, _19, _16, _18)
    return _19

def _4(_13, _14, _15, _16, _18, _19):
    _20 = len(_15)

    def _21(_22):
        return 1 if _13._14 else unpack_from('<d', _13._1, _13._11 + 8 * _22)[0]
    for _22 in range(_20):
        _15[_22] *= _21(_22)
        if not (abs(_15[_22]) <= _7 and abs(_16[_22]) <= _2):
            raise ValueError(f'entry {_22} is too large: |d| / sqrt(Q_ii) is limited to 1e15, c to 5e29')
    _23, _24 = _14.solve(_15, _20, max(0, max(_16)), _16, _18, _19)
    _25 = 0.0
    for _22 in range(_20):
        if _19[_22]:
            _26 = _12(_13, _22, _20)
            _27 = sum((_26[_28] * _18[_22 + _28] for _28 in range(1, min(len(_26), _20 - _22))))
            _25 += _16[_22] + _18[_22] * (_26[0] * _18[_22] + 2 * (_27 - _15[_22]))
            _18[_22] *= _21(_22)
    return Result(_18[:_20], _19[:_20], _25, _24)
