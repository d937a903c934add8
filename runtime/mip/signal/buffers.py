from builtins import abs, int, len, type
from ..base import _7, _6, _5, _17

def _10(_12, _3):
    _8 = _12._8
    _2 = len(_8)
    _14 = _17(0)
    _11 = min(_7 / abs(_12._11), float('1e150' if _5 == 'd' else '1e15'))
    for _13 in _0(_3, _2):
        try:
            _4 = _6 if _13 is None else float(_13 + 0)
        except OverflowError:
            _4 = _6
        except TypeError:
            raise ValueError(f'sample {len(_14) // _2} of the buffer holds {_13!r}, not a number')
        if not abs(_4 - _8[len(_14) % _2]) <= _11:
            if not _12._6:
                _9 = len(_14) // _2
                raise ValueError(f'sample {_9} of the buffer is missing or out of range: {_13}; the setting `missing` can allow that')
            _4 = _6
        _14.append(_4)
    if len(_14) % _2:
        raise ValueError(f'a buffer must hold whole samples of {_2} numbers, one for each axis, not {len(_14)}')
    return _14

def _0(_3, _2):
    if hasattr(_3, 'to_numpy'):
        _3 = _3.to_numpy()
    if hasattr(_3, 'tolist'):
        _3 = _3.tolist()
    if isinstance(_3, (bytes, bytearray)):
        raise ValueError(f"a buffer is an array, not {type(_3).__name__}, whose samples have no stated width. For 16 bits, make array('h', bytes(size)) once, and readinto that: it copies nothing. A memoryview of bytes means samples of 8 bits")
    if isinstance(_3, (str, int, float, dict)) or _3 is None:
        raise ValueError(f'a buffer is an array, a list or a memoryview, not {type(_3).__name__}')
    _8 = False
    for _4 in _3 if isinstance(_3, (list, tuple)) else ():
        if _4 is not None:
            _8 = _1(_4)
            break
    for _4 in _3:
        if not (_8 or _1(_4)):
            yield _4
        elif _4 is None or (_1(_4) and len(_4) == _2):
            yield from ((None,) * _2 if _4 is None else _4)
        else:
            raise ValueError(f'a sample must have {_2} number(s), one for each axis, not {_4}')

def _1(_2):
    try:
        return not isinstance(_2, (int, float, str)) and len(_2) >= 0
    except TypeError:
        return False
