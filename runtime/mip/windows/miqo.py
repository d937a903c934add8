from struct import unpack_from
from ..base import _2, _7, _5, _17
from ..checks import _10, _8
from ..sweep import _12
from . import Result
_0 = float('1e300' if _5 == 'd' else '1e37')

def solve(_14, _21, _23, _15, _22, _24):
    _18 = _6(_14, _21._16, 'y', len(_23))
    _23 = _3('y', _23, _18, -_7, _7)
    if _14._14 and (not _11(_15)):
        return Result(_22[:_18], _24[:_18], *_21.solve(_23, _18, _8(_15), None, _22, _24))
    _16 = _3('mu', _15 if _11(_15) else [_8(_15)] * _18, _18, 0, _2)
    if _14._14:
        return Result(_22[:_18], _24[:_18], *_21.solve(_23, _18, max(_16), _16, _22, _24))
    _13 = sum((_20 * _20 for _20 in _23))
    _19 = _4(_14, _21, _23, _16, _22, _24)
    _19.objective += _13
    return _19

def solve_miqo(_16, _21, _13, _14, _22, _24):
    _19 = _6(_16, _21._16, 'd', len(_14))
    _23 = _3('d', _14, _19, -_0, _0)
    _18 = _3('c', _13 if _11(_13) else [_13] * _19, _19, -_0, _0)
    for _15 in range(_19):
        _23[_15] = -_23[_15]
        _18[_15] *= 2
    _20 = _4(_16, _21, _23, _18, _22, _24)
    _20.objective /= 2
    return _20

def _6(_13, _16, _15, _14):
    if _14 == _16 or (0 < _14 < _16 and _13._14):
        return _14
    if not _14:
        raise ValueError(f'{_15} is empty')
    if _13._14:
        raise ValueError(f'{_15} has {_14} samples, longer than the {_16} reserved: load(window={_14})')
    raise ValueError(f"{_15} has {_14} entries and the artifact's matrix has {_16}")

def _1(_13, _16):
    if hasattr(_16, 'to_numpy'):
        _16 = _16.to_numpy()
    _15 = _16.shape if hasattr(_16, 'shape') else ()
    if isinstance(_16, (str, dict, set)) or len(_15) > 2 or _15[1:] not in ((), (1,)):
        raise ValueError(f'{_13} must be one column of numbers, not {_15 or type(_16).__name__}')
    _18 = _16.tolist() if _15 else _16
    return [_14[0] for _14 in _18] if _15[1:] else _18

def _9(_16, _18, _20, _15, _13):
    _18 = _1(_16, _18)
    _14 = 0
    try:
        for _19 in _18:
            if not _15 <= float(_19 + 0) <= _13:
                raise ValueError
            _20[_14] = _19
            _14 += 1
    except (TypeError, ValueError, OverflowError):
        pass
    else:
        return
    raise _10(_16, _14, _19, _15, _13)

def _11(_13):
    try:
        return len(_13) >= 0 and (not isinstance(_13, str))
    except TypeError:
        return False

def _3(_18, _19, _16, _15, _14):
    if len(_19) != _16:
        raise ValueError(f'{_18} has {len(_19)} entries where {_16} are needed')
    _13 = _17(_16)
    _9(_18, _19, _13, _15, _14)
    return _13

def _4(_19, _25, _27, _20, _26, _28):
    _21 = len(_27)

    def _24(_15):
        return 1 if _19._14 else unpack_from('<d', _19._1, _19._11 + 8 * _15)[0]
    for _15 in range(_21):
        _27[_15] *= _24(_15)
        if not (abs(_27[_15]) <= _7 and abs(_20[_15]) <= _2):
            raise ValueError(f'entry {_15} is too large: |d| / sqrt(Q_ii) is limited to 1e15, c to 5e29')
    _13, _14 = _25.solve(_27, _21, max(0, max(_20)), _20, _26, _28)
    _22 = 0.0
    for _15 in range(_21):
        if _28[_15]:
            _23 = _12(_19, _15, _21)
            _18 = sum((_23[_16] * _26[_15 + _16] for _16 in range(1, min(len(_23), _21 - _15))))
            _22 += _20[_15] + _26[_15] * (_23[0] * _26[_15] + 2 * (_18 - _27[_15]))
            _26[_15] *= _24(_15)
    return Result(_26[:_21], _28[:_21], _22, _14)
