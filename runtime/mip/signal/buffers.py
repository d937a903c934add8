from builtins import abs, int, len, type
from ..base import _7, _6, _5, _17

def _10(_2, _3):
    _4 = _2._8
    _8 = len(_4)
    _9 = _17(0)
    _11 = min(_7 / abs(_2._11), float('1e150' if _5 == 'd' else '1e15'))
    for _12 in _0(_3, _8):
        try:
            _13 = _6 if _12 is None else float(_12 + 0)
        except OverflowError:
            _13 = _6
        except TypeError:
            raise ValueError(f'sample {len(_9) // _8} of the buffer holds {_12!r}, not a number')
        if not abs(_13 - _4[len(_9) % _8]) <= _11:
            if not _2._6:
                _14 = len(_9) // _8
                raise ValueError(f'sample {_14} of the buffer is missing or out of range: {_12}; the setting `missing` can allow that')
            _13 = _6
        _9.append(_13)
    if len(_9) % _8:
        raise ValueError(f'a buffer must hold whole samples of {_8} numbers, one for each axis, not {len(_9)}')
    return _9

def _0(_2, _3):
    if hasattr(_2, 'to_numpy'):
        _2 = _2.to_numpy()
    if hasattr(_2, 'tolist'):
        _2 = _2.tolist()
    if isinstance(_2, (bytes, bytearray)):
        raise ValueError(f"a buffer is an array, not {type(_2).__name__}, whose samples have no stated width. For 16 bits, make array('h', bytes(size)) once, and readinto that: it copies nothing. A memoryview of bytes means samples of 8 bits")
    if isinstance(_2, (str, int, float, dict)) or _2 is None:
        raise ValueError(f'a buffer is an array, a list or a memoryview, not {type(_2).__name__}')
    _4 = False
    for _8 in _2 if isinstance(_2, (list, tuple)) else ():
        if _8 is not None:
            _4 = _1(_8)
            break
    for _8 in _2:
        if not (_4 or _1(_8)):
            yield _8
        elif _8 is None or (_1(_8) and len(_8) == _3):
            yield from ((None,) * _3 if _8 is None else _8)
        else:
            raise ValueError(f'a sample must have {_3} number(s), one for each axis, not {_8}')

def _1(_2):
    try:
        return not isinstance(_2, (int, float, str)) and len(_2) >= 0
    except TypeError:
        return False
